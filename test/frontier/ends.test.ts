import { expect, test } from 'vitest';
import { range, sum } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { frontier } from '../../src/frontier/frontier.js';
import { bitsOf, randomCovariance } from '../support/problems.js';

const METHODS = ['exact', 'annealing', 'auto'];

function moments(returns, covariance) {
  return {
    source: 'test',
    assets: returns.map((_, n) => `A${n}`),
    returns: Float64Array.from(returns),
    covariance: Float64Array.from(covariance.flat()),
  };
}

test.each(METHODS)('by %s, a frontier with a riskless asset and a buy-in starts in that asset', async (method) => {
  const covariance = [
    [0.09, 0, -0.05],
    [0, 0, 0],
    [-0.05, 0, 0.06],
  ];
  for (const riskless of [-0.2, 0, 0.02]) {
    const { points } = await frontier(moments([0.15, riskless, -0.1], covariance), {
      method,
      minWeight: 0.1,
      points: 3,
    });
    expect(points[0].weights).toEqual([0, expect.closeTo(1, 11), 0]);
    expect(points[0]).toMatchObject({ variance: 0, status: method === 'exact' ? 'optimal' : 'feasible' });
  }
});

test.each(METHODS)('by %s, two assets start at the nearest mix that the buy-in allows', async (method) => {
  // Without the buy-in it would be 10% and 90%.
  const { points } = await frontier(
    moments(
      [0.1, 0.05],
      [
        [0.09, 0],
        [0, 0.01],
      ],
    ),
    { method, minWeight: 0.15, points: 1 },
  );
  expect(points[0].weights).toEqual([expect.closeTo(0.15, 9), expect.closeTo(0.85, 9)]);
});

test.each(range(6))('both ends are the best of every choice of assets, on market %i', async (seed) => {
  const random = new Random(seed);
  const returns = range(6).map(() => 0.05 + 0.03 * random.normal());
  const covariance = randomCovariance(random, 6).map((row, i) => row.map((value, j) => value + (i === j ? 0.004 : 0)));
  const source = moments(returns, covariance);
  const limits = { maxAssets: 3, minWeight: 0.2, ceiling: 0.45 };
  let [least, highest] = [Infinity, -Infinity];
  for (const chosen of range(64)
    .map((state) => bitsOf(state, 6))
    .filter((bits) => sum(bits) === 3)) {
    const bounds = (held) => Object.fromEntries(source.assets.map((asset, n) => [asset, chosen[n] * held]));
    const { points } = await frontier(source, { floor: bounds(0.2), ceiling: bounds(0.45), points: 2 });
    [least, highest] = [Math.min(least, points[0].variance), Math.max(highest, points[1].return)];
  }
  for (const method of ['exact', 'annealing']) {
    const { points } = await frontier(source, { ...limits, method, points: 2 });
    expect(points, method).toMatchObject([
      { variance: expect.closeTo(least, 9) },
      { return: expect.closeTo(highest, 9) },
    ]);
  }
});
