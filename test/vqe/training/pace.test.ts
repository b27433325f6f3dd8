import { expect, test } from 'vitest';
import { Pace } from '../../../src/vqe/training/pace.js';

/** Walks 100 steps in ten seconds, and gives the steps taken and the time left. */
function walk(secondsOf: (step: number) => number, allowed = 10) {
  const clock = { secondsLeft: allowed };
  const pace = new Pace(100, clock);
  let steps = 0;
  for (; pace.progress < 1; pace.advance()) clock.secondsLeft -= secondsOf(steps++);
  return { steps, hurried: pace.hurried, left: clock.secondsLeft };
}

test('work that fits its time takes every step, even after a slow start', () => {
  expect(walk((step) => (step === 0 ? 1.9 : 0.05))).toMatchObject({ steps: 100, hurried: false });
  expect(walk(() => 1e6, Infinity)).toMatchObject({ steps: 100, hurried: false });
});

test('work that does not fit strides to its end, with time to spare', () => {
  const { steps, hurried, left } = walk(() => 0.4);
  expect([steps, hurried]).toEqual([22, true]);
  expect(left).toBeGreaterThan(1);
  expect(walk(() => 1, -1).steps).toBe(1);
});
