import { expect, test } from 'vitest';
import { screenAssets } from '../../src/cluster/screening.js';
import { mean, range, variance } from '../../src/core/arrays.js';
import { InputError } from '../../src/core/errors.js';
import { covariance } from '../../src/market/covariance.js';
import { logReturns } from '../../src/market/returns.js';
import { syntheticMarket } from '../../src/market/synthetic.js';

const market = syntheticMarket();
const returns = logReturns(market);
const returnsOf = (asset: string) => returns[market.assets.indexOf(asset)];

test('52 assets on the weekdays of eight years', () => {
  expect(new Set(market.assets).size).toBe(52);
  expect(market.dates.slice(0, 3)).toEqual(['2015-01-01', '2015-01-02', '2015-01-05']);
  expect([market.dates.length, market.dates.at(-1)]).toEqual([2087, '2022-12-30']);
});

test('the seed decides the prices', () => {
  expect(syntheticMarket({ seed: 1 }).prices[51]).toEqual(market.prices[51]);
  expect(syntheticMarket({ seed: 2 }).prices[51]).not.toEqual(market.prices[51]);
});

test('any count of assets is met', () => {
  for (const assets of [1, 2, 3, 7]) expect(syntheticMarket({ assets, years: 0.5 }).prices).toHaveLength(assets);
});

test('screening keeps 20 assets or more', () => {
  for (const seed of range(10))
    expect(screenAssets(logReturns(syntheticMarket({ seed }))).kept.length).toBeGreaterThanOrEqual(20);
});

test.each([
  ['BOND-01', 0.03, 0.07],
  ['EQUITY-01', 0.15, 0.3],
  ['COMMODITY-01', 0.18, 0.35],
])('%s has a yearly volatility between %d and %d', (asset, low, high) => {
  expect(Math.sqrt(261 * variance(returnsOf(asset)))).toSatisfy((value: number) => value > low && value < high);
});

test('correlation falls from sub-group to group to market', () => {
  const correlations = ['EQUITY-02', 'EQUITY-26', 'COMMODITY-01', 'BOND-01'].map((other) => {
    const [first, both, , second] = covariance([returnsOf('EQUITY-01'), returnsOf(other)], 0, 2086);
    return both / Math.sqrt(first * second);
  });
  // The standard error of a correlation is at most about 1/√2086 = 0.022.
  [0.88, 0.5, 0.16, -0.11].forEach((value, i) => expect(Math.abs(correlations[i] - value)).toBeLessThan(5 * 0.022));
});

test('spells of stress fatten the tails', () => {
  const equity = returnsOf('EQUITY-01');
  // A normal sample has kurtosis 3, with standard error √(24/n).
  expect(mean(equity.map((value) => value ** 4)) / variance(equity) ** 2).toBeGreaterThan(3 + 5 * Math.sqrt(24 / 2086));
});

test.each([{ assets: 0 }, { assets: 2.5 }, { assets: 1e6 }, { years: NaN }, { years: 1e9 }])(
  'refuses %o',
  (options) => {
    expect(() => syntheticMarket(options)).toThrow(InputError);
  },
);
