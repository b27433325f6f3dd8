// What `mps` declines, and how it ends when it is stopped. Work is counted, never timed.
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { range } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { leastCouplings } from '../../src/mps/declines.js';
import { mps } from '../../src/mps/mps.js';
import { parseProblem } from '../../src/problems/parse.js';
import { toQubo } from '../../src/problems/problem.js';
import { QuboBuilder } from '../../src/qubo/builder.js';
import { couplingCount, flatQubo } from '../../src/qubo/qubo.js';
import { SparseBuilder } from '../../src/qubo/sparse.js';
import { Run } from '../../src/solver/run.js';
import { declineReason, runSolver } from '../../src/solver/run-solver.js';
import { mandateSpec } from '../support/mandate.js';
import { dynamic, smallProblems } from '../support/problems.js';

/** Three couplings of ±1 for each bit, to bits at most `reach` further round a ring. */
function sparseQubo(bits, reach) {
  const [random, pairs] = [new Random(1), new SparseBuilder()];
  for (const k of range(3 * bits)) pairs.add(k % bits, (k + 1 + random.below(reach)) % bits, 1 - 2 * random.below(2));
  return { kind: 'qubo', qubo: flatQubo(0, new Float64Array(bits), pairs.build(bits)) };
}

/** Makes the clock move by a fixed amount at each look, so that a run is the same on any machine. */
function countedClock(milliseconds) {
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += milliseconds));
  onTestFinished(() => clock.mockRestore());
}

test('it declines 50,000 bits that are coupled at random, and takes as many in a band', () => {
  expect(declineReason(mps, sparseQubo(50_000, 49_999))).toMatch(/GB even at bond dimension 1/);
  expect(declineReason(mps, sparseQubo(50_000, 100))).toBeUndefined();
});

test('it declines linear fees whose channels would not fit in memory', () => {
  const problem = dynamic({ assets: 4, periods: 2, bits: 8, budget: 255, tradeCost: { linear: 0.01 } });
  // Only the sizes are read, so they are set directly.
  const resized = (assets, periods) => ({
    ...problem,
    periods: range(periods).map(String),
    lower: new Int32Array(assets),
    upper: new Int32Array(assets).fill(255),
    costs: { tradeFixed: new Float64Array(assets * periods), tradeLinear: new Float64Array(assets * periods).fill(1) },
  });
  // The 102,000 channels of 400 assets take 2¹⁷ doubles on each bond, so 2 GiB hold 2,048 bonds.
  expect(declineReason(mps, resized(400, 5))).toBeUndefined();
  expect(declineReason(mps, resized(410, 5))).toMatch(/GB even at bond dimension 1.*linear fees/);
});

test('the qubit form counts its couplings without building the QUBO', () => {
  const build = vi.spyOn(QuboBuilder.prototype, 'building');
  onTestFinished(() => build.mockRestore());
  const reasonFor = (periods) =>
    declineReason(mps, dynamic({ assets: 60, periods, bits: 7, budget: 100 }), { form: 'qubit' });
  // Each period has 420 · 419 / 2 pairs, and 60 · 49 more with the one before.
  expect(reasonFor(14)).toBeUndefined();
  expect(reasonFor(15)).toMatch(/at least 1,361,010 pairs of bits/);
  expect(build).not.toHaveBeenCalled();
});

test('that count never passes the true one', () => {
  const mandates = fc.nat().map((seed) => parseProblem(mandateSpec(seed)));
  fc.assert(
    fc.property(fc.oneof(smallProblems, mandates), (problem) => {
      expect(leastCouplings(problem)).toBeLessThanOrEqual(couplingCount(toQubo(problem).qubo));
    }),
  );
});

test('a run that is stopped from the outset still gives a feasible start, and says so', async () => {
  const problem = dynamic({ assets: 6, periods: 4, bits: 2, budget: 7 });
  const result = await runSolver(mps, problem, { signal: AbortSignal.abort() });
  expect(result).toMatchObject({ status: 'feasible', stopped: 'aborted', steps: [] });
  expect(result.details).toEqual({
    form: 'budget',
    sites: 24,
    channels: 8,
    bondDimensions: [1],
    anneals: [],
    entanglement: [],
    alternatives: [],
  });
});

test('a start that takes too long to build is given up', async () => {
  countedClock(1);
  const result = await runSolver(mps, sparseQubo(5000, 5), { timeLimit: 0.2 });
  expect(result).toMatchObject({ stopped: 'time limit', objective: null, details: { sites: 5000, anneals: [] } });
  expect(result.notes.join()).toMatch(/before its first state was built/);
  expect(result.seconds).toBeLessThan(1);
});

test('wherever an abort arrives, the run ends within a few looks at the clock', async () => {
  const problem = sparseQubo(40, 5);
  const options = { sweeps: 4, samples: 200 };
  const { shouldStop } = Run.prototype;
  let [looks, abortAt, controller] = [0, Infinity, new AbortController()];
  const spy = vi.spyOn(Run.prototype, 'shouldStop').mockImplementation(function () {
    if (++looks === abortAt) controller.abort();
    return shouldStop.call(this);
  });
  onTestFinished(() => spy.mockRestore());
  expect((await runSolver(mps, problem, { options })).stopped).toBe('done');
  // Each of three anneals looks at every site of every sweep, and of every rebuilding of its environments.
  const total = looks;
  expect(total).toBeGreaterThan(3 * (4 * 40 + 39));
  for (abortAt = 1; abortAt < 0.95 * total; abortAt += 13) {
    [looks, controller] = [0, new AbortController()];
    expect((await runSolver(mps, problem, { options, signal: controller.signal })).stopped).toBe('aborted');
    expect(looks - abortAt).toBeLessThan(6);
  }
});

test('a run says that it was stopped whenever the clock took work away', async () => {
  countedClock(0.01);
  const problem = dynamic({ assets: 4, periods: 10, bits: 2, budget: 5 });
  const options = { bondDimension: 8 };
  const efforts = ({ details }) => details.anneals.map(({ bondDimension, sweeps }) => [bondDimension, sweeps]);
  const full = await runSolver(mps, problem, { options });
  for (const limit of ['cutoff', 'timeLimit']) {
    for (const share of [0.05, 0.2, 0.35, 0.5, 0.7, 0.9]) {
      const result = await runSolver(mps, problem, { options, [limit]: share * full.seconds });
      expect(efforts(result)).not.toEqual(efforts(full));
      expect(result.stopped).toBe('time limit');
    }
    expect(
      (await runSolver(mps, problem, { options, [limit]: 3 * (full.seconds + full.controlSeconds) })).stopped,
    ).toBe('done');
  }
});
