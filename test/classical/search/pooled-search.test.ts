import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exact } from '../../../src/classical/exact/exact.js';
import { pooledSearch } from '../../../src/classical/search/pooled-search.js';
import { range } from '../../../src/core/arrays.js';
import { Random } from '../../../src/core/random.js';
import { runSolver } from '../../../src/solver/run-solver.js';
import { lowRank } from '../../support/proof-cases.js';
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
  [
    'hedges among many assets of few factors',
    () => {
      const covariances = range(3).map((t) => lowRank(new Random(t), 30, 12, 3e-4));
      return frictions({ assets: 30, periods: 3, maxUnits: 12, riskWeight: 1e-2, covariances });
    },
  ],
])('the pooled search reaches the proven optimum: %s', async (_, make) => {
  const problem = make();
  expect((await runSolver(pooledSearch, problem)).objective).toBeCloseTo(
    (await runSolver(exact, problem)).objective,
    7,
  );
});
