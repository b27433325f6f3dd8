import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { exact } from '../../src/classical/exact/exact.js';
import { sum } from '../../src/core/arrays.js';
import { grossLimit } from '../../src/model/limits/gross.js';
import { netLimit } from '../../src/model/limits/net.js';
import { objective } from '../../src/model/score.js';
import { trajectoryProblem } from '../../src/model/trajectory.js';
import { chargedChain } from '../../src/mps/charged-chain.js';
import { fitted, scheduleWork } from '../../src/mps/fit-time.js';
import { mps } from '../../src/mps/mps.js';
import { mpsOptions } from '../../src/mps/options.js';
import { schedule } from '../../src/mps/schedule.js';
import { completeSettings } from '../../src/mps/settings.js';
import { parseProblem } from '../../src/problems/parse.js';
import { declineReason, runSolver } from '../../src/solver/run-solver.js';
import {
  bruteForce,
  dynamic,
  frictions,
  isFeasible,
  randomQubo,
  smallDynamic,
  smallFrictions,
} from '../support/problems.js';

test('finds the optimum of small problems', () =>
  fc.assert(
    fc.asyncProperty(smallDynamic(), async (spec) => {
      const problem = parseProblem(spec);
      expect((await runSolver(mps, problem)).objective).toBeCloseTo(bruteForce(problem), 9);
    }),
  ));

test('finds the optimum under net and gross limits, with shorts', () =>
  fc.assert(
    fc.asyncProperty(smallFrictions, async (problem) => {
      const { objective, holdings } = await runSolver(mps, problem);
      expect(isFeasible(problem, holdings.flat())).toBe(true);
      expect(objective).toBeCloseTo(bruteForce(problem), 5);
    }),
    { numRuns: 50 },
  ));

test.each([
  ['a stiff problem', dynamic({ assets: 6, periods: 10, bits: 2, budget: 7, fee: 0.1, riskAversion: 20 })],
  ['40 assets', dynamic({ assets: 40, periods: 4, bits: 2, budget: 3, fee: 0.02 })],
  ['linear fees', dynamic({ assets: 5, periods: 6, bits: 2, budget: 6, tradeCost: { linear: 0.02 } })],
  ['market frictions', frictions({ assets: 6, periods: 5, maxUnits: 4 })],
])('agrees with the exact method on %s', async (_, problem) => {
  const [found, proven] = await Promise.all([mps, exact].map((solver) => runSolver(solver, problem)));
  expect(found.objective / proven.objective).toBeCloseTo(1, 9);
});

test('every read-out and every sample keeps the 10-5-40 rule', async () => {
  const problem = dynamic({ assets: 24, periods: 2, bits: 3, budget: 40, tenFiveForty: true });
  const { details, holdings, steps } = await runSolver(mps, problem, {
    options: { sweeps: 6, bondDimension: 8, driverEnd: 0.05, alternatives: 100 },
  });
  // Only feasible samples are listed, so none of the 100 may be missing.
  expect(sum(details.alternatives.map(({ count }) => count))).toBe(100);
  for (const plan of [holdings, ...details.alternatives.map((each) => each.holdings)])
    expect(isFeasible(problem, plan.flat())).toBe(true);
  expect(steps).toHaveLength(6);
});

test('alternatives are distinct, ranked, and scored by the model', async () => {
  const problem = dynamic({ assets: 4, periods: 3, bits: 2, budget: 5 });
  const { details, objective: best } = await runSolver(mps, problem, { options: { samples: 2000, alternatives: 4 } });
  const { alternatives, entanglement } = details;
  expect(new Set(alternatives.map(({ holdings }) => holdings.join())).size).toBe(4);
  const objectives = alternatives.map(({ holdings }) => objective(problem, Int32Array.from(holdings.flat())));
  expect(alternatives.map((each) => each.objective)).toEqual(objectives.toSorted((a, b) => a - b));
  expect(objectives[0]).toBe(best);
  for (const { count, probability } of alternatives)
    expect(Math.abs(count - 2000 * probability)).toBeLessThan(5 * Math.sqrt(2000 * probability) + 3);
  expect(entanglement).toHaveLength(11);
});

test('controls at lower bond dimensions are shown, and are not the answer', async () => {
  const problem = dynamic({ assets: 6, periods: 6, bits: 2, budget: 7, fee: 0.1 });
  const { details, objective: best } = await runSolver(mps, problem, { options: { bondDimension: 12 } });
  expect(details.anneals.map(({ bondDimension }) => bondDimension)).toEqual([1, 3, 12]);
  expect(details.anneals[0].objective).toBeGreaterThan(best);
  expect(details.anneals[2].objective).toBe(best);
});

test('lists give each sweep its settings, and a short one repeats its last value', async () => {
  const problem = dynamic({ assets: 6, periods: 4, bits: 2, budget: 7, fee: 0.1 });
  const options = { bondDimension: [2, 3, 6], driver: [1, 0.5, 0.2, 0.1, 0], noise: [1e-3, 1e-5], cutoff: [1e-8, 0] };
  const { steps } = await runSolver(mps, problem, { options });
  expect(steps.map(({ driver }) => driver)).toEqual(options.driver);
  expect(steps.slice(0, 4).map(({ bondDimension }) => bondDimension)).toEqual([2, 3, 6, 6]);
});

test('a plan that is fitted to less work ends as the full one does', () => {
  const problem = dynamic({ assets: 6, periods: 4, bits: 2, budget: 7 });
  const settings = completeSettings(problem, chargedChain(problem), mpsOptions.parse({}));
  const full = schedule(settings, { bondDimension: 32, sweeps: 40 });
  expect(fitted(full, Infinity)).toEqual(full);
  for (const share of [0.7, 0.2, 0.04]) {
    const plan = fitted(full, share * scheduleWork(full));
    expect(scheduleWork(plan) / scheduleWork(full)).toBeLessThanOrEqual(share);
    expect(scheduleWork(plan) / scheduleWork(full)).toBeGreaterThan(0.7 * share);
    expect(plan.slice(-3).map(({ driver }) => driver)).toEqual(full.slice(-3).map(({ driver }) => driver));
  }
});

test('under a time limit the anneal is shortened, and still ends without a driver', async () => {
  // A clock that moves by a fixed amount at each look makes the run the same on any machine.
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 1));
  onTestFinished(() => clock.mockRestore());
  const problem = dynamic({ assets: 6, periods: 30, bits: 2, budget: 7 });
  const options = { bondDimension: 4 };
  const full = await runSolver(mps, problem, { options });
  const { steps, notes, seconds } = await runSolver(mps, problem, {
    options,
    timeLimit: full.details.anneals.at(-1).seconds / 2,
  });
  expect(steps.length).toBeLessThan(full.steps.length / 2);
  expect(steps.slice(-3).map(({ driver }) => driver)).toEqual(full.steps.slice(-3).map(({ driver }) => driver));
  expect(notes.join()).toMatch(/shortened/);
  expect(seconds).toBeLessThan(full.seconds);
});

test('a second thread changes no answer', async () => {
  const problem = dynamic({ assets: 40, periods: 20, bits: 1, budget: 4 });
  const [one, two] = await Promise.all(
    [1, 2].map((threads) => runSolver(mps, problem, { threads, options: { sweeps: 4, bondDimension: 8 } })),
  );
  expect(two.holdings).toEqual(one.holdings);
  expect(two.details.anneals.map((each) => each.objective)).toEqual(one.details.anneals.map((each) => each.objective));
});

test('reports every sweep, and never claims a proof', async () => {
  const problem = dynamic({ assets: 6, periods: 10, bits: 2, budget: 7, fee: 0.1 });
  const result = await runSolver(mps, problem, { options: { sweeps: 12, bondDimension: 10, driverStart: 1 } });
  expect(result.status).toBe('feasible');
  expect(result.steps).toHaveLength(12);
  expect(result.steps[0]).toMatchObject({ sweep: 1, driver: 1, bondDimension: 5 });
  expect(result.steps[4].bondDimension).toBe(10);
  expect(result.steps[0].entropy).toBeGreaterThan(0.5);
  expect(result.steps[11].driver).toBe(0);
  expect(result.steps[11].energy).toBeCloseTo(result.steps[11].objective, 8);
});

test.each([1, 2, 3])('stays feasible at bond dimension %i, with a budget of many sectors', async (bondDimension) => {
  const result = await runSolver(mps, dynamic({ assets: 6, periods: 3, bits: 5, budget: 70 }), {
    options: { bondDimension },
  });
  expect(result.violations).toEqual([]);
  expect(result.steps.every(({ energy }) => Number.isFinite(energy))).toBe(true);
});

test('a time limit raises the bond dimension, unless one was set', async () => {
  const problem = dynamic({ assets: 6, periods: 2, bits: 2, budget: 8, fee: 0.2 });
  const [first, second] = (await runSolver(mps, problem, { timeLimit: 3600, options: { sweeps: 3 } })).details
    .bondDimensions;
  expect(second).toBe(2 * first);
  expect(
    (await runSolver(mps, problem, { timeLimit: 3600, options: { bondDimension: 4 } })).details.bondDimensions,
  ).toEqual([4]);
});

test('the budget form declines a bare QUBO', () => {
  expect(declineReason(mps, randomQubo(4), { form: 'budget' })).toMatch(/fixed budget/);
});

test('it declines limits whose running totals are too many, and says when no portfolio meets them', async () => {
  const problem = dynamic({ assets: 40, periods: 1, bits: 7, budget: 2000, tenFiveForty: true });
  expect(declineReason(mps, problem)).toMatch(/running totals.*form=qubit/);
  const impossible = trajectoryProblem({ ...dynamic(), limits: [netLimit('budget', 2, 2), grossLimit('few', 1)] });
  expect(await runSolver(mps, impossible)).toMatchObject({
    status: 'infeasible',
    details: {
      form: 'budget',
      sites: 0,
      channels: 0,
      bondDimensions: [],
      anneals: [],
      entanglement: [],
      alternatives: [],
    },
    notes: expect.arrayContaining(['No portfolio meets the limits.']),
  });
});
