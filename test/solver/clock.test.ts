import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { toQubo } from '../../src/problems/problem.js';
import { Clock } from '../../src/core/clock.js';
import { encoderInTime } from '../../src/solver/encode-in-time.js';
import { Run } from '../../src/solver/run.js';
import { dynamic } from '../support/problems.js';

let seconds, secondsPerLook;
beforeEach(() => {
  [seconds, secondsPerLook] = [0, 0];
  vi.spyOn(performance, 'now').mockImplementation(() => 1000 * (seconds += secondsPerLook));
});
afterEach(() => vi.restoreAllMocks());

test('a share of a clock runs out on its own, and a deadline carries over to another clock', async () => {
  const clock = new Clock({ cutoff: 10 });
  seconds = 2;
  const [share, elsewhere] = [clock.share(0.25), Clock.until(clock.deadline)];
  seconds = 4.5;
  expect([await share.shouldStop(), await clock.shouldStop()]).toEqual([true, false]);
  expect([share.stopped, clock.stopped]).toEqual(['time limit', 'done']);
  expect(elsewhere.secondsLeft).toBeCloseTo(5.5, 5);
  expect(new Clock().share(0).secondsLeft).toBe(Infinity);
});

test('an abort reaches every share, and is not reported as a time limit', () => {
  const clock = new Clock({ cutoff: 0, signal: AbortSignal.abort() }).share(1);
  expect(clock.isOver()).toBe(true);
  clock.cutShort();
  expect(clock.stopped).toBe('aborted');
});

test('threads go to work that is long enough, one for each task', () => {
  const threads = (settings, work) => new Run(dynamic(), { threads: 4, ...settings }).threadsFor(work);
  expect(threads({}, { tasks: 3, seconds: 60 })).toBe(3);
  expect(threads({}, { tasks: 9, seconds: Infinity })).toBe(4);
  expect(threads({}, { tasks: 9, seconds: 0.01 })).toBe(1);
  expect(threads({ timeLimit: 0.05 }, { tasks: 9, seconds: Infinity })).toBe(1);
});

test('a stop ends the building of a QUBO that takes long, but not of one that is quick', async () => {
  const problem = dynamic({ periods: 20 });
  const build = (cutoff) => encoderInTime(problem, new Clock({ cutoff }))(2);
  expect((await build(0)).qubo).toEqual(toQubo(problem, { penaltyScale: 2 }).qubo);
  secondsPerLook = 0.05;
  expect(await build(0.3)).toBeUndefined();
  expect(await build(1000)).toBeDefined();
});
