import { expect, test } from 'vitest';
import { reference } from '../../src/catalogue/reference.js';
import { range } from '../../src/core/arrays.js';
import { parseProblem } from '../../src/problems/parse.js';
import { dynamic, dynamicSpec } from '../support/problems.js';

test('the bound beside an answer is left out where its set-up alone would take far too long', async () => {
  const identity = range(300).map((i) => range(300).map((j) => Number(i === j)));
  const small = parseProblem(dynamicSpec({ assets: 3, periods: 20, bits: 7, budget: 100 }));
  const [assets, returns] = [range(300).map((n) => `A${n}`), range(20).map(() => range(300).map((n) => n / 1e4))];
  const large = parseProblem({ ...small.spec, assets, returns, covariances: range(20).map(() => identity) });
  expect((await reference(small, 0.001)).bound).toBeDefined();
  expect((await reference(large, 0.001)).bound).toBeUndefined();
});

test('under an asset count the tree gives the bound, or the relaxation if the tree has no time', async () => {
  const problem = dynamic({ assets: 12, bits: 10, budget: 1000, maxAssets: 3, riskAversion: 100 });
  const [hurried, full] = [await reference(problem, 1e-9), await reference(problem, 100)];
  expect([hurried.bound.solver, full.bound.solver]).toEqual(['relaxation', 'branch-and-bound']);
  expect(hurried.bound.value).toBeLessThan(full.bound.value);
});
