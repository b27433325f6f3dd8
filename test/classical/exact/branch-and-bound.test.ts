import fc from 'fast-check';
import { expect, test } from 'vitest';
import { branchAndBound } from '../../../src/classical/exact/branch-and-bound.js';
import { exact } from '../../../src/classical/exact/exact.js';
import { range } from '../../../src/core/arrays.js';
import { convert } from '../../../src/formats/convert.js';
import { runSolver } from '../../../src/solver/run-solver.js';
import { solveLp } from '../../support/highs.js';
import { bruteForce, dynamic, frictions, smallProblems } from '../../support/problems.js';

const lpText = (problem) => [...convert(problem, 'lp')].join('');
const slack = (value) => 1e-9 * (1 + Math.abs(value));

test('an indefinite matrix cannot make the proof wrong', async () => {
  const covariances = [
    [
      [1, 3, 0],
      [3, 1, -2],
      [0, -2, 1],
    ].map((row) => row.map((value) => value / 100)),
  ];
  for (const seed of range(10)) {
    const problem = dynamic({ seed, periods: 1, bits: 2, budget: 4, covariances });
    expect(await runSolver(branchAndBound, problem)).toMatchObject({
      status: 'optimal',
      objective: expect.closeTo(bruteForce(problem), 10),
    });
  }
});

test('branch and bound proves what enumeration finds', () =>
  fc.assert(
    fc.asyncProperty(smallProblems, async (problem) => {
      const result = await runSolver(branchAndBound, problem);
      expect(result.status).toBe('optimal');
      expect(Math.abs(result.objective - bruteForce(problem))).toBeLessThan(slack(result.objective));
    }),
  ));

test('cut short, it brackets the optimum', async () => {
  const problem = dynamic({ assets: 6, periods: 12, bits: 2, budget: 7, fee: 0.3, riskAversion: 100 });
  const [{ objective: optimum }, result] = [
    await runSolver(exact, problem),
    await runSolver(branchAndBound, problem, { options: { nodes: 5 } }),
  ];
  expect(result.status).toBe('feasible');
  expect(result.bound).toBeLessThan(optimum);
  expect(result.objective).toBeGreaterThanOrEqual(optimum - 1e-12);
});

test.each([1, 2, 3])('at risk 0 it agrees with HiGHS, where the limits are of odd parity: seed %i', async (seed) => {
  const problem = frictions({ seed, assets: 14, periods: 6, maxUnits: 12, riskWeight: 0, form: 'qoblib' });
  expect(await runSolver(branchAndBound, problem)).toMatchObject({
    status: 'optimal',
    objective: expect.closeTo((await solveLp(lpText(problem))).objective, 4),
  });
});
