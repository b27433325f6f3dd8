import { expect, test } from 'vitest';
import { reference } from '../../src/catalogue/reference.js';
import { range } from '../../src/core/arrays.js';
import { parseProblem } from '../../src/problems/parse.js';
import { dynamicSpec } from '../support/problems.js';

test('the bound beside an answer is left out where its set-up alone would take far too long', async () => {
  const identity = range(300).map((i) => range(300).map((j) => Number(i === j)));
  const small = parseProblem(dynamicSpec({ assets: 3, periods: 20, bits: 7, budget: 100 }));
  const [assets, returns] = [range(300).map((n) => `A${n}`), range(20).map(() => range(300).map((n) => n / 1e4))];
  const large = parseProblem({ ...small.spec, assets, returns, covariances: range(20).map(() => identity) });
  expect((await reference(small, 0.001)).bound).toBeDefined();
  expect((await reference(large, 0.001)).bound).toBeUndefined();
});
