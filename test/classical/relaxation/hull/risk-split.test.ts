import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { RiskSplitter } from '../../../../src/classical/relaxation/hull/risk-split.js';
import { range, sum, toRows } from '../../../../src/core/arrays.js';
import { Random } from '../../../../src/core/random.js';
import { Clock } from '../../../../src/core/clock.js';

/** Two factors, and a variance of `own` that is each asset's alone. The first asset is riskless. */
function factorRisk(assets, own) {
  const random = new Random(assets);
  const loads = range(assets).map(() => [1 + random.uniform(), random.normal()]);
  const entry = (i, j) =>
    i * j === 0 ? 0 : loads[i][0] * loads[j][0] + loads[i][1] * loads[j][1] + (i === j ? own : 0);
  return Float64Array.from(range(assets).flatMap((i) => range(assets).map((j) => entry(i, j))));
}

test.each([
  ['a factor model', 12, 0.5, 0.4],
  ['more assets than get a diagonal', 110, 0.5, 0.35],
  ['a singular matrix', 12, 0, -1e-9],
  ['an indefinite matrix', 12, -0.5, -0.8],
])('the parts add up, the rest is convex, and the diagonal is large: %s', async (_, assets, own, wanted) => {
  const [matrix, clock, worth] = [factorRisk(assets, own), new Clock(), new Float64Array(assets).fill(1)];
  const splitter = new RiskSplitter([matrix], assets);
  expect(await splitter.prepare(worth, clock)).toBe(own > 0);
  for (let fit = 0; fit < 3; fit++) await splitter.fit(worth, clock);
  const { diagonal, rest } = await splitter.proven(clock);
  const errors = matrix.map((entry, at) => rest[0][at] + (at % (assets + 1) === 0 ? diagonal[at % assets] : 0) - entry);
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1e-14);
  const { realEigenvalues } = new EigenvalueDecomposition(new Matrix(toRows(rest[0], assets)), {
    assumeSymmetric: true,
  });
  expect(Math.min(...realEigenvalues)).toBeGreaterThanOrEqual(0);
  expect(sum(diagonal) / (assets - 1)).toBeGreaterThan(wanted);
});
