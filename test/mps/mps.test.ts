import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mps } from '../../src/mps/mps.js';
import { parseProblem } from '../../src/problems/parse.js';
import { declineReason, runSolver } from '../../src/solver/run-solver.js';
import { bruteForce, dynamic, randomQubo, smallDynamic } from '../support/problems.js';

test('finds the optimum of small problems', () =>
  fc.assert(
    fc.asyncProperty(smallDynamic(), async (spec) => {
      const problem = parseProblem(spec);
      expect((await runSolver(mps, problem)).objective).toBeCloseTo(bruteForce(problem), 9);
    }),
  ));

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
