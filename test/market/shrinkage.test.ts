import { expect, test } from 'vitest';
import { yearlyMoments } from '../../src/market/estimators.js';
import { shrunkMeans, withOwnNoise } from '../../src/market/shrinkage.js';
import { tableOf, walk } from './fixtures.js';

const near = (values, digits = 12) => values.map((value) => expect.closeTo(value, digits));

// The two means differ by 0.4, and in one year their difference has the variance 0.05 + 0.05 − 2 · 0.01 = 0.08.
const moments = { returns: Float64Array.of(0.3, -0.1), covariance: Float64Array.of(0.05, 0.01, 0.01, 0.05) };

/** Those two assets, and a third that is independent of them. */
const beside = (mean, volatility) => ({
  returns: Float64Array.of(0.3, -0.1, mean),
  covariance: Float64Array.of(0.05, 0.01, 0, 0.01, 0.05, 0, 0, 0, volatility ** 2),
});

const CASES: [years: number, given: number | undefined, means: number[], share: number][] = [
  [1, undefined, [0.2, 0], 0.5],
  [5, undefined, [0.28, -0.08], 0.1],
  [0.1, undefined, [0.1, 0.1], 1],
  [1, 0, [0.3, -0.1], 0],
  [1, 0.25, [0.25, -0.05], 0.25],
  [1, 1, [0.1, 0.1], 1],
];

test.each(CASES)('after %d years, with a share of %s, the means become %j', (years, given, means, share) => {
  expect(shrunkMeans(moments, years, given)).toEqual({ means: near(means), share });
});

test.each(CASES)('a deposit earns nothing, and changes nothing: %d years, share %s', (years, given, means, share) => {
  expect(shrunkMeans(beside(0, 0), years, given)).toEqual({ means: [...near(means), 0], share });
});

test.each(CASES)('a nearly riskless fund keeps its return: %d years, share %s', (years, given, means) => {
  expect(shrunkMeans(beside(0.04, 0.003), years, given).means).toEqual(near([...means, 0.04], 3));
});

test('of two means equally far from the average, the noisier moves further', () => {
  const covariance = Float64Array.of(0.02, 0, 0, 0.06);
  // The noise is half of the spread, so the signal has the usual variance, 0.04. The pulls are 2/6 and 6/10.
  expect(shrunkMeans({ ...moments, covariance }, 1).means).toEqual(near([0.3 - 0.2 / 3, -0.1 + 0.2 * 0.6]));
});

test('one risky asset, or none, has nothing to be pulled to', () => {
  for (const variance of [0.04, 0])
    expect(shrunkMeans({ ...moments, covariance: Float64Array.of(variance, 0, 0, 0) }, 1)).toEqual({
      means: [0.3, -0.1],
      share: 0,
    });
});

test('a constant price earns nothing, though Ledoit and Wolf give it a variance', () => {
  const table = tableOf({ AAA: walk(30, 1), BBB: walk(30, 2), Deposit: new Array(30).fill(1) });
  const options = { estimator: 'ledoit-wolf' } as const;
  const yearly = yearlyMoments(table, options);
  expect(yearly.covariance[8]).toBeGreaterThan(1e-3);
  expect(shrunkMeans(withOwnNoise(yearly, table, options), 0.1).means[2]).toBe(0);
});
