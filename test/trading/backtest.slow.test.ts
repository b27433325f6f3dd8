import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dot, range, sum } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { byName } from '../../src/market/by-asset.js';
import { syntheticMarket } from '../../src/market/synthetic.js';
import { sliceDays } from '../../src/market/window.js';
import { backtestDocument } from '../../src/report/documents/backtest.js';
import { toText } from '../../src/report/forms/text.js';
import { Account } from '../../src/trading/account.js';
import { backtest } from '../../src/trading/backtest.js';
import { planToday } from '../../src/trading/plan-today.js';

const market = syntheticMarket({ assets: 10, years: 1 });
const { assets, dates } = market;
const LAST = dates.length - 1;

/** The market with some assets trading only on the rows `first` … `last`. */
function listed(spans: Record<number, [first: number, last: number]>, table = market) {
  return {
    ...table,
    prices: table.prices.map((series, n) => {
      const [first, last] = spans[n] ?? [0, LAST];
      return series.map((_, day) => series[Math.max(first, Math.min(last, day))]);
    }),
    listings: Object.fromEntries(
      Object.entries(spans).map(([n, [first, last]]) => [assets[n], [{ from: dates[first], to: dates[last] }]]),
    ),
  };
}

/** Forecasts on every tenth day from `first` on, by horizon for every second asset. */
function forecastsFrom(random: Random, first = 1) {
  const draw = () => 0.3 * random.normal();
  const row = () =>
    byName(
      assets,
      assets.map((_, n) => (n % 2 ? draw() : { 10: draw(), 70: draw() })),
    );
  return Object.fromEntries(dates.filter((_, day) => day >= first && day % 10 === 1).map((date) => [date, row()]));
}

const MODELS = [
  { window: 60, periodDays: 50 },
  { window: 60, periodDays: 40, cash: 1e5, maxAssets: 4, maxTurnover: 0.5, forecastHalfLife: 30 },
  { window: 40, size: '4x2x2x6', preset: 'stiff', estimator: 'ewma', periodDays: 30 },
  { window: 60, clusters: 'elbow', size: '3x2x3x6', periodDays: 40, estimator: 'ledoit-wolf' },
  { window: 120, model: 'shares', cash: 5000, fixedFee: 2, periodDays: 70 },
];

test.each(MODELS)('later prices, forecasts and delistings change no earlier decision: %j', (model) =>
  fc.assert(
    fc.asyncProperty(fc.integer({ min: 125, max: 180 }), fc.nat(), async (cut, seed) => {
      const random = new Random(seed);
      const prices = market.prices.map((series) =>
        series.map((price, day) => (day > cut ? price * Math.exp(0.2 * random.normal()) : price)),
      );
      // The first decisions come before any forecast, and rest on past means.
      const [known, other] = [forecastsFrom(random, 71), forecastsFrom(random, 71)];
      const revised = Object.fromEntries(
        Object.keys(known).map((date) => [date, (date > dates[cut] ? other : known)[date]]),
      );
      const first = await backtest(market, { model: { ...model, forecasts: known } });
      const second = await backtest(listed({ 2: [0, cut], 5: [0, cut + 9] }, { ...market, prices }), {
        model: { ...model, forecasts: revised },
      });
      const decided = first.dates.filter((date) => date <= dates[cut]).length;
      expect(decided).toBeGreaterThan(0);
      expect(second.weights.slice(0, decided)).toEqual(first.weights.slice(0, decided));
      expect(second.weights.slice(decided)).not.toEqual(first.weights.slice(decided));
    }),
    { numRuns: 2 },
  ),
);

test('a forecast is used on its date, and not the day before', async () => {
  const weightWith = async (day) => {
    const forecasts = { [dates[0]]: { [assets[0]]: 1 }, [dates[day]]: { [assets[9]]: 5 } };
    return (await backtest(market, { model: { window: 60, periodDays: 100, forecasts } })).weights.map(
      (row) => row[9] > 0.9,
    );
  };
  expect(await weightWith(160)).toEqual([false, true]);
  expect(await weightWith(161)).toEqual([false, false]);
});

test('an account pays its fees, drifts, and reports figures worked by hand', () => {
  const table = {
    assets: ['a', 'b'],
    dates: ['1', '2', '3'],
    prices: [Float64Array.of(10, 20, 10), Float64Array.of(10, 10, 10)],
  };
  const account = new Account(table, 0, { shares: [0, 0], cash: 101 }, { fee: 0.01, fixedFee: 0 });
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
  const { weights, portfolios, ...walked } = await backtest(market, { model: { window: 60, fee: 0 } });
  const days = [...walked.dates.map((date) => market.dates.indexOf(date)), market.dates.length - 1];
  const ratios = (from, to) => market.prices.map((series) => series[to] / series[from]);
  const wealth = weights.reduce((total, row, k) => total * dot(row, ratios(days[k], days[k + 1])), 1);
  expect(portfolios.map(({ name }) => name)).toEqual(['plan', 'equal weight', 'buy and hold', 'hindsight plan']);
  expect(portfolios[0].equity.at(-1)).toBeCloseTo(wealth, 10);
  expect(portfolios[2].equity.at(-1)).toBeCloseTo(sum(ratios(60, days.at(-1))) / 10, 10);
  expect(portfolios[3].return).toBeGreaterThan(portfolios[0].return);
});

test("today's plan is the backtest's next decision", async () => {
  const model = { window: 60, preset: 'stiff', size: '8x3x2x10' };
  const { weights } = await backtest(market, { model });
  const drifted = weights[0].map((weight, n) => (weight * market.prices[n][81]) / market.prices[n][60]);
  const { plan } = await planToday(sliceDays(market, 0, 82), {
    model: { ...model, weights: byName(market.assets, drifted) },
  });
  for (const { asset, target } of plan.today) expect(target).toBeCloseTo(weights[1][market.assets.indexOf(asset)], 9);
  expect(sum(plan.today.map(({ current }) => current))).toBeCloseTo(1, 12);
});

test('replaying the orders gives the wealth and the fees reported', async () => {
  const fee = { [assets[0]]: 0.02, '*': 0.003 };
  const table = listed({ 0: [0, 150] });
  const { orders, portfolios } = await backtest(table, {
    model: { window: 60, periodDays: 40, cash: 50_000, lot: 5, fee },
  });
  let [cash, paid] = [50_000, 0];
  const shares = assets.map(() => 0);
  const wealthOn = (day) => cash + sum(shares.map((count, n) => count * table.prices[n][day]));
  for (const date of new Set(orders.map((order) => order.date))) {
    const [day, wealth] = [dates.indexOf(date), wealthOn(dates.indexOf(date))];
    for (const order of orders.filter((each) => each.date === date)) {
      const n = assets.indexOf(order.asset);
      const charge = (n === 0 ? 0.02 : 0.003) * Math.abs(order.shares) * table.prices[n][day];
      expect([Math.abs(order.shares % 5), order.fee]).toEqual([0, expect.closeTo(charge, 9)]);
      shares[n] += order.shares;
      cash -= order.shares * table.prices[n][day] + charge;
      paid += charge / wealth;
    }
    expect(cash).toBeGreaterThanOrEqual(0);
  }
  expect(portfolios[0].equity.at(-1)).toBeCloseTo(wealthOn(LAST) / 50_000, 12);
  expect(portfolios[0].fees).toBeCloseTo((paid * 252) / (LAST - 60), 12);
});

test('an asset joins with a window of prices, and is sold at its last price when it stops', async () => {
  const table = listed({ 3: [40, LAST], 4: [0, 125] });
  const expectedReturns = {
    ...byName(
      assets,
      assets.map(() => 0),
    ),
    [assets[3]]: 9,
    [assets[4]]: 20,
  };
  const walked = await backtest(table, { model: { window: 60, periodDays: 40, fee: 0.01, expectedReturns } });
  expect(walked.universe).toEqual([9, 10, 9, 9, 9]);
  expect(walked.weights.map((row) => [row[3], row[4]].map(Math.round))).toEqual([
    [0, 1],
    [0, 1],
    [1, 0],
    [1, 0],
    [1, 0],
  ]);
  const [{ equity }, equal] = walked.portfolios;
  const proceeds = (0.99 * market.prices[4][125]) / market.prices[4][60] / 1.01;
  expect([equity[126 - 60], equity[140 - 60]]).toEqual([expect.closeTo(proceeds, 10), expect.closeTo(proceeds, 10)]);
  const early = range(10).filter((n) => n !== 3);
  expect(equal.equity[40]).toBeCloseTo(
    sum(early.map((n) => market.prices[n][100] / market.prices[n][60])) / 9 / 1.01,
    10,
  );
  expect(walked.notes.join()).toMatch(new RegExp(`window of prices: ${assets[3]}.*last one: ${assets[4]}`));
});

test('every limit holds on the assets at every date, as the universe changes', async () => {
  const groups = byName(
    assets,
    assets.map((asset) => [asset.split('-')[0]]),
  );
  const model = {
    ...{ window: 60, periodDays: 40, riskAversion: 2, maxAssets: 4, minWeight: 0.1, maxTurnover: 0.3, groups },
    groupLimit: { BOND: { max: 0.2 }, EQUITY: { min: 0.4 } },
    benchmark: byName(
      assets,
      range(10).map((n) => n + 1),
    ),
    ceiling: { [assets[3]]: 0.3, [assets[4]]: 0.25 },
    forecasts: forecastsFrom(new Random(1)),
  };
  const table = listed({ 3: [40, LAST], 4: [0, 125] });
  const walked = await backtest(table, { model });
  expect(walked.conflicts).toEqual([]);
  walked.weights.forEach((row, k) => {
    const inGroup = (name) => sum(row.filter((_, n) => assets[n].startsWith(name)));
    const held = row.filter(Boolean);
    expect([
      held.length <= 4,
      Math.min(...held) > 0.1 - 1e-9,
      inGroup('BOND') < 0.2 + 1e-9,
      inGroup('EQUITY') > 0.4 - 1e-9,
    ]).not.toContain(false);
    if (k === 0) return;
    const grown = walked.weights[k - 1].map(
      (weight, n) => (weight * table.prices[n][60 + 40 * k]) / table.prices[n][20 + 40 * k],
    );
    const traded = row.map((weight, n) => (n === 4 && k === 2 ? 0 : Math.abs(weight - grown[n] / sum(grown))));
    expect(sum(traded)).toBeLessThan(0.301);
  });
  expect(walked.binding.map(({ limit }) => limit)).toContain('turnover');
  expect(toText(backtestDocument(walked, false))).toMatch(/Limits that bind: .*turnover \(\d of 5 dates\)/);
});

test('where too few assets are trading to meet the limits, the dates and the limits are named', async () => {
  const table = listed({ 0: [30, LAST] });
  const base = { window: 60, periodDays: 100 };
  const grouped = await backtest(table, {
    model: { ...base, groups: { [assets[0]]: ['New'] }, groupLimit: { New: { min: 0.1 } } },
  });
  expect(grouped.conflicts).toEqual([{ limits: ['group New'], dates: [dates[60]] }]);
  expect(grouped.weights.map(sum)).toEqual([0, expect.closeTo(1, 12)]);
  const capped = await backtest(table, { model: { ...base, ceiling: 0.1 } });
  expect(capped.conflicts).toEqual([{ limits: ['ceiling'], dates: [dates[60]] }]);
  const never = await backtest(table, { model: { ...base, ceiling: 0.05 } });
  expect(never.conflicts).toEqual([{ limits: ['ceiling'], dates: never.dates }]);
});
