import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dot, sum } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { byName } from '../../src/market/by-asset.js';
import { syntheticMarket } from '../../src/market/synthetic.js';
import { sliceDays } from '../../src/market/window.js';
import { Account } from '../../src/trading/account.js';
import { backtest } from '../../src/trading/backtest.js';
import { planToday } from '../../src/trading/plan-today.js';

const market = syntheticMarket({ assets: 10, years: 1 });
const MODELS = [
  { window: 60 },
  { window: 40, size: '4x2x2x6', preset: 'stiff', estimator: 'ewma', periodDays: 30 },
  { window: 60, clusters: 'elbow', size: '3x2x3x6', linearFees: true, estimator: 'ledoit-wolf' },
  { window: 120, model: 'shares', cash: 5000, fixedFee: 2, periodDays: 50 },
];

test('changing later prices changes no earlier decision', () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...MODELS),
      fc.integer({ min: 125, max: 230 }),
      fc.nat(),
      async (model, cut, seed) => {
        const random = new Random(seed);
        const altered = {
          ...market,
          prices: market.prices.map((series) =>
            series.map((price, day) => (day > cut ? price * Math.exp(0.2 * random.normal()) : price)),
          ),
        };
        const [first, second] = [await backtest(market, { model }), await backtest(altered, { model })];
        const decided = first.dates.filter((date) => date <= market.dates[cut]).length;
        expect(decided).toBeGreaterThan(0);
        expect(second.weights.slice(0, decided)).toEqual(first.weights.slice(0, decided));
        expect(second.portfolios[0].equity).not.toEqual(first.portfolios[0].equity);
      },
    ),
    { numRuns: 12 },
  ));

test('an account pays its fees, drifts, and reports figures worked by hand', () => {
  const table = {
    assets: ['a', 'b'],
    dates: ['1', '2', '3'],
    prices: [Float64Array.of(10, 20, 10), Float64Array.of(10, 10, 10)],
  };
  const account = new Account(table, 0, [0, 0], 101, 0.01, 0);
  account.weigh([0.5, 0.5]);
  expect([account.shares[0], account.cash]).toEqual([expect.closeTo(5, 10), expect.closeTo(0, 10)]);
  account.driftTo(2);
  expect(account.equity).toEqual([1, expect.closeTo(150 / 101, 10), expect.closeTo(100 / 101, 10)]);
  expect(account.figures()).toMatchObject({
    drawdown: expect.closeTo(1 / 3, 10),
    fees: expect.closeTo(126 / 101, 8),
    turnover: expect.closeTo(12600 / 101, 8),
    return: expect.closeTo((100 / 101) ** 126 - 1, 8),
  });
});

test("without fees, wealth is the product of each period's weighted price ratios, and hindsight beats the plan", async () => {
  const { dates, weights, portfolios } = await backtest(market, { model: { window: 60, fee: 0 } });
  const days = [...dates.map((date) => market.dates.indexOf(date)), market.dates.length - 1];
  const ratios = (from, to) => market.prices.map((series) => series[to] / series[from]);
  const wealth = weights.reduce((total, row, k) => total * dot(row, ratios(days[k], days[k + 1])), 1);
  expect(portfolios.map(({ name }) => name)).toEqual(['plan', 'equal weight', 'buy and hold', 'hindsight optimum']);
  expect(portfolios[0].equity.at(-1)).toBeCloseTo(wealth, 10);
  expect(portfolios[2].equity.at(-1)).toBeCloseTo(sum(ratios(60, days.at(-1))) / 10, 10);
  expect(portfolios[3].return).toBeGreaterThan(portfolios[0].return);
});

test("today's plan is the backtest's next decision", async () => {
  const model = { window: 60, preset: 'stiff' };
  const { weights } = await backtest(market, { model });
  const drifted = weights[0].map((weight, n) => (weight * market.prices[n][81]) / market.prices[n][60]);
  const { plan } = await planToday(sliceDays(market, 0, 82), {
    model: { ...model, weights: byName(market.assets, drifted) },
  });
  for (const { asset, target } of plan.today) expect(target).toBeCloseTo(weights[1][market.assets.indexOf(asset)], 9);
  expect(sum(plan.today.map(({ current }) => current))).toBeCloseTo(1, 12);
});
