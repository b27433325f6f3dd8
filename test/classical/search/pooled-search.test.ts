import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exact } from '../../../src/classical/exact/exact.js';
import { pooledSearch } from '../../../src/classical/search/pooled-search.js';
import { runSolver } from '../../../src/solver/run-solver.js';
import { bruteForce, dynamic, frictions, smallProblems } from '../../support/problems.js';

test('the pooled search finds what enumeration finds', () =>
  fc.assert(
    fc.asyncProperty(smallProblems, async (problem) => {
      expect((await runSolver(pooledSearch, problem)).objective).toBeCloseTo(bruteForce(problem), 7);
    }),
  ));

test.each([
  ['dear trades', () => dynamic({ assets: 7, periods: 15, bits: 2, budget: 8, fee: 0.2, riskAversion: 50 })],
  ['frictions', () => frictions({ assets: 9, periods: 8, maxUnits: 5 })],
])('the pooled search reaches the proven optimum: %s', async (_, make) => {
  const problem = make();
  expect((await runSolver(pooledSearch, problem)).objective).toBeCloseTo(
    (await runSolver(exact, problem)).objective,
    7,
  );
});
