import { covariance, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { range } from '../../../src/core/arrays.js';
import { prepare, score, syntheticMarket } from '../../../src/index.js';

const market = syntheticMarket({ assets: 3, years: 1 });
const OPTIONS = { size: '3x4x2x5', clusters: 'all', periodDays: 30, window: 'period', fee: 0.01 };

test("a period's own covariance and return come from its own rows, from the first price on", () => {
  const { spec } = prepare(market, OPTIONS);
  expect(spec.periods).toEqual([0, 30, 60, 90].map((row) => market.dates[row]));
  const logs = range(30).map((k) => market.prices.map((series) => Math.log(series[61 + k] / series[60 + k])));
  const close = (values) => values.map((value) => expect.closeTo(value, 14));
  expect(spec.covariances[2]).toEqual(covariance(new Matrix(logs)).to2DArray().map(close));
  expect(spec.returns[2]).toEqual(close(market.prices.map((series) => Math.log(series[90] / series[60]))));
});

test('from cash, the first period pays for its purchases', async () => {
  const plan = { holdings: range(4).map(() => [3, 2, 0]) };
  const feesOf = async (fromCash) =>
    (await score(prepare(market, { ...OPTIONS, fromCash }), plan, { bound: false })).terms.trading;
  expect(await feesOf(false)).toBe(0);
  expect(await feesOf(true)).toBeCloseTo(((0.01 * Math.cbrt(2) * 5) / 3) * (0.6 ** 2 + 0.4 ** 2), 14);
});

test.each([
  [{ start: '2015-01-05', window: 20 }, 'the first covariance needs 20 returns before it'],
  [{ start: '2031-01-05' }, 'the prices end on'],
  [{ start: '2015-11-05' }, 'for a start on 2015-11-05'],
  [{ periodDays: 1 }, 'a period of one row has no covariance'],
])('a start or a window that cannot be had is refused: %j', (options, words) => {
  expect(() => prepare(market, { ...OPTIONS, ...options })).toThrow(words);
});
