// Seeded problems that are small enough to list, and varied enough to try every part of the trees.
import { range } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { dynamic, frictions } from './problems.js';

/** A covariance of few factors, as a short window gives. `noise` makes it indefinite. */
export function lowRank(random, assets, rank, scale, noise = 0) {
  const loads = range(assets).map(() => range(rank).map((k) => random.normal() + (k === 0 ? 1 : 0)));
  const errors = range(assets).map(() => range(assets).map(() => noise * random.normal()));
  return loads.map((a, i) =>
    loads.map(
      (b, j) =>
        scale * (a.reduce((total, x, k) => total + x * b[k], 0) / rank + (i === j ? 0 : errors[i][j] + errors[j][i])),
    ),
  );
}

export function proofCase(seed) {
  const random = new Random(seed, 18);
  const any = (...values) => values[random.below(values.length)];
  const [assets, periods] = [any(2, 5, 6, 7, 8), any(1, 2, 4, 7)];
  const covariances = (scale, noise) =>
    range(periods).map(() => lowRank(random, assets, any(2, 3, assets), scale, noise));
  if (seed % 2 === 0) {
    // In QOBLIB's form, a small risk weight rounds the matrices to a few units, which leaves them indefinite.
    return frictions({
      ...{ seed, assets, periods, covariances: covariances(2e-4, 0), form: any('qoblib', 'qoblib', 'paper') },
      ...{ riskWeight: any(0, 1e-6, 3e-6, 1e-4, 1e-3, 1e-2), fee: any(0, 0.001, 0.01) },
      ...{ maxUnits: any(3, 4, 5), maxPerAsset: any(1, 3), capital: any(0, 2, 10), minNet: any(0, -1, -5) },
    });
  }
  const bits = any(2, 3);
  const budget = Math.min(any(5, 8), assets * (2 ** bits - 1) - 1);
  return dynamic({
    ...{ seed, assets, periods, bits, budget, covariances: covariances(1e-2, any(0, 0, 0.1)) },
    riskAversion: any(0, 1, 30, 300),
    tradeCost: any({ quadratic: 0 }, { quadratic: 0.03 }, { quadratic: 0.5 }, { linear: 0.005 }, { linear: 0.05 }),
    initial: any(
      undefined,
      range(assets).map(() => random.below(5) / 2),
    ),
    ...any(
      {},
      {},
      { marketImpact: 0.02 },
      { benchmark: range(assets).map(() => 1 / assets) },
      { bands: { min: range(assets).map((n) => (n === 0 ? 0.1 : 0)) } },
      { groups: [{ name: 'pair', assets: ['A0', 'A1'], min: 0.2, max: assets > 2 ? 0.6 : 1 }] },
    ),
  });
}
