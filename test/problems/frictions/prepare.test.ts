import { expect, test } from 'vitest';
import { range, variance } from '../../../src/core/arrays.js';
import { syntheticMarket } from '../../../src/market/synthetic.js';
import { selectWindow, sliceDays } from '../../../src/market/window.js';
import { readPrices } from '../../../src/node/read-prices.js';
import { readProblem } from '../../../src/node/read-problem.js';
import { prepare } from '../../../src/problems/prepare.js';
import { needSharedData, sharedData } from '../../support/shared.js';

const market = sliceDays(syntheticMarket({ assets: 10, years: 1 }), 0, 60);
const base = { model: 'frictions', risk: 1e-4 } as const;

test('a plan starts once the window is full, and each covariance ends on its own day', () => {
  const { spec } = prepare(market, { ...base, periods: 3, window: 5, fee: 0.002 });
  expect(spec).toMatchObject({ form: 'paper', maxUnits: 4, fee: 0.002, data: { synthetic: true, hindsight: true } });
  expect(spec.periods).toEqual(market.dates.slice(5, 8));
  const series = market.prices[2];
  expect(spec.prices.map((row) => row[2])).toEqual([...series.subarray(5, 9)]);
  expect(spec.covariances[1][2][2]).toBeCloseTo(variance(range(5).map((d) => series[d + 2] / series[d + 1] - 1)), 15);
});

test('a start on a day without prices moves to the next one', () => {
  expect(prepare(market, { ...base, start: '2015-02-21' }).periods[0]).toBe('2015-02-23');
});

test.each([
  [{ model: 'frictions' }, 'risk: the frictions model needs a risk weight'],
  [{ ...base, size: 'S' }, 'size: this is an option of the dynamic model, not of the frictions model'],
  [{ risk: 1 }, 'Leave it out, or choose --model frictions'],
  [{ model: 'friction' }, 'Write "frictions"'],
  [{ ...base, period: 3 }, 'Write "periods"'],
  [{ ...base, periods: 30 }, 'need 61 days of prices, but there are 60'],
  [{ ...base, start: '2015-01-08' }, 'the window needs 30 days of prices before 2015-01-08'],
  [{ ...base, start: '2030-01-01' }, 'the prices end on'],
  [{ ...base, start: '2015-02-30' }, 'start: this is not a date'],
])('%j is refused', (options, message) => {
  expect(() => prepare(market, options)).toThrow(message);
});

test("the S&P prices give the coefficients of QOBLIB's instance", async (context) => {
  needSharedData(context);
  const all = await readPrices(sharedData('prices/sp500-top400-2024.csv.gz'));
  const prices = selectWindow(all, { assets: all.assets.slice(0, 50) });
  const built = prepare(prices, { ...base, form: 'qoblib', risk: 1e-2, periods: 15, start: '2024-03-28' });
  const shipped = await readProblem(sharedData('qoblib/po_a050_t15_orig'), { risk: 1e-2 });
  expect(built.assets).toEqual(shipped.assets);
  expect(built.limits).toEqual(shipped.limits);
  expect(built.costs).toEqual(shipped.costs);
});
