import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { dot, mean, range, sum, variance } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { planToday, syntheticMarket } from '../../src/index.js';
import { byName } from '../../src/market/by-asset.js';

const market = syntheticMarket({ assets: 12, years: 1 });
const { assets, dates } = market;
const today = dates.at(-1);

const planOf = async (model, table = market, settings = {}) =>
  (await planToday(table, { model, bound: false, ...settings })).plan;
const specOf = async (model) => (await planToday(market, { model, bound: false })).problem.spec;
const each = (draw) => byName(assets, range(12).map(draw));
const traded = ({ today }) => sum(today.map(({ current, target }) => Math.abs(target - current)));
const near = (values) => values.map((value) => expect.closeTo(value, 12));

function someHoldings(seed) {
  const random = new Random(seed);
  return each((n) => (n === seed % 12 || random.uniform() < 0.6 ? 1 + random.below(400) : 0));
}

const SHAPES = [{}, { size: '4x1x3x10' }, { clusters: 5 }];

describe('fees', () => {
  test('at 20% a plan keeps what it holds', async () => {
    const plan = await planOf({ holdings: someHoldings(3), fee: 0.2, linearFees: true });
    expect(traded(plan)).toBeLessThan(0.001);
  });

  test.each(SHAPES)('the optimiser pays what the trades in each asset cost, and that is reported: %j', (shape) =>
    fc.assert(
      fc.asyncProperty(fc.nat(), fc.boolean(), fc.boolean(), async (seed, isHeld, byAsset) => {
        const random = new Random(seed);
        const rates = each(() => (byAsset ? 0.01 * random.uniform() : 0.004));
        const plan = await planOf({
          ...shape,
          periods: 1,
          fee: byAsset ? rates : 0.004,
          ...(isHeld && { holdings: someHoldings(seed) }),
        });
        const cost = sum(plan.today.map(({ asset, current, target }) => rates[asset] * Math.abs(target - current)));
        expect(cost).toBeGreaterThan(0);
        expect([plan.terms.trading, plan.metrics.fees, plan.metrics.turnover]).toEqual(
          near([cost, cost, traded(plan)]),
        );
        expect(sum(plan.today.map(({ target }) => target))).toBeCloseTo(1, 12);
      }),
      { numRuns: 8 },
    ),
  );

  test.each([...SHAPES, { maxAssets: 3, minWeight: 0.1 }])('a higher fee never means more trading: %j', (shape) =>
    fc.assert(
      fc.asyncProperty(fc.nat(), async (seed) => {
        const model = { ...shape, holdings: someHoldings(seed), shrinkage: 0 };
        const amounts = [];
        for (const fee of [0, 0.001, 0.004, 0.02, 0.2]) amounts.push(traded(await planOf({ ...model, fee })));
        amounts.slice(1).forEach((amount, k) => expect(amount).toBeLessThanOrEqual(amounts[k] + 1e-12));
      }),
      { numRuns: 3 },
    ),
  );

  test.each([...SHAPES, { model: 'shares', fixedFee: 3 }])(
    'with cash, the fees reported are those of the orders: %j',
    async (shape) => {
      const [holdings, fee] = [someHoldings(5), { [assets[0]]: 0.01, '*': 0.002 }];
      const { orders, metrics } = await planOf({ ...shape, holdings, cash: 7000, fee });
      const fees = sum(
        orders.map(
          ({ asset, shares, price }) => (fee[asset] ?? 0.002) * Math.abs(shares) * price + (shape.fixedFee ?? 0),
        ),
      );
      const wealth = 7000 + sum(assets.map((asset, n) => holdings[asset] * market.prices[n].at(-1)));
      expect(metrics.fees * (shape.model ? 1 : wealth)).toBeCloseTo(fees, 8);
      expect(metrics.cash).toBeCloseTo(7000 - fees - sum(orders.map(({ shares, price }) => shares * price)), 8);
      expect(orders.map(({ shares }) => Math.abs(shares % 1))).toEqual(orders.map(() => 0));
    },
  );
});

describe('horizons', () => {
  test.each([5, 21, 63])(
    'with periods of %d days, weights and figures are the yearly ones of the formulas',
    async (periodDays) => {
      const table = { ...market, assets: assets.slice(2, 4), prices: market.prices.slice(2, 4) };
      const [a, b] = table.prices.map((prices) => range(252).map((k) => prices.at(-1 - k) / prices.at(-2 - k) - 1));
      const [spread, covariance] = [
        a.map((value, k) => value - b[k]),
        (variance(a.map((value, k) => value + b[k])) - variance(a) - variance(b)) / 2,
      ];
      const best = (mean(spread) / 40 + variance(b) - covariance) / variance(spread);
      const { today, metrics } = await planOf({ periodDays, fee: 0, riskAversion: 40, shrinkage: 0 }, table);
      expect(today[0].target).toBeCloseTo(best, 3);
      const own = a.map((value, k) =>
        dot(
          [value, b[k]],
          today.map(({ target }) => target),
        ),
      );
      expect([metrics.return, metrics.volatility, metrics.sharpe]).toEqual(
        near([252 * mean(own), Math.sqrt(252 * variance(own)), mean(own) * Math.sqrt(252 / variance(own))]),
      );
    },
  );

  test('a forecast fades from its date, and an asset without one expects nothing', async () => {
    const forecasts = {
      [dates.at(-22)]: { [assets[0]]: 0.48, [assets[1]]: 9 },
      [today]: { [assets[1]]: 0.24 },
      '2030-01-01': { [assets[2]]: 1 },
    };
    const { returns } = await specOf({ forecasts, forecastHalfLife: 21 });
    expect(returns.map((row) => row.slice(0, 3))).toEqual([0.02, 0.01, 0.005].map((value) => near([value, value, 0])));
  });

  test('forecasts by horizon hold in turn, and the expected returns fill in for other assets', async () => {
    const forecasts = { [today]: { [assets[0]]: { 7: 0.36, 42: 0.12, 63: -0.24 } } };
    const { returns } = await specOf({ forecasts, periods: 4, expectedReturns: each(() => 0.06) });
    expect(returns.map((row) => row.slice(0, 2))).toEqual(
      [0.2 / 12, 0.01, -0.02, -0.02].map((value) => near([value, 0.005])),
    );
  });

  test('a plan does not pay for a gain that will soon reverse, unless it looks only one period ahead', async () => {
    const forecasts = { [today]: { [assets[1]]: { 21: 0.36, 63: -0.9 } } };
    const model = { forecasts, weights: { [assets[0]]: 1 }, fee: 0.01, riskAversion: 0 };
    expect([traded(await planOf({ ...model, periods: 1 })), traded(await planOf(model))]).toEqual([2, 0]);
  });
});

describe('limits', () => {
  test('the cap on turnover lets cash be invested, and no more', async () => {
    expect(await planOf({ maxTurnover: 0.1 })).toMatchObject({
      status: 'feasible',
      metrics: { turnover: expect.closeTo(1, 9) },
    });
    const plan = await planOf({
      holdings: { [assets[5]]: 100 },
      cash: 100 * market.prices[5].at(-1),
      maxTurnover: 0.1,
    });
    expect(traded(plan)).toBeCloseTo(0.5, 9);
    expect(plan.notes.join()).toContain('cap on turnover was raised');
  });

  test('limits that conflict are named, and give no orders', async () => {
    const plan = await planOf({ holdings: each(() => 10), cash: 0, maxAssets: 2, maxTurnover: 0.1 });
    expect(plan).toMatchObject({ status: 'infeasible', conflict: expect.arrayContaining(['turnover']) });
    expect([plan.orders, plan.today]).toEqual([undefined, undefined]);
  });

  test('with no forecast to follow, a plan is its benchmark', async () => {
    const { today } = await planOf({ benchmark: { [assets[0]]: 1, [assets[5]]: 3 }, shrinkage: 1 });
    expect(today.map(({ asset, target }) => [asset, target])).toEqual([
      [assets[0], 0.25],
      [assets[5], 0.75],
    ]);
  });
});

test('a solver that needs few units gets clusters', async () => {
  const plan = await planOf({}, market, { solver: 'exact' });
  expect([plan.status, plan.assets.length]).toEqual(['optimal', 8]);
});

test('a holding that has stopped is sold, and one that is too new is kept', async () => {
  const listings = {
    [assets[0]]: [{ from: dates[0], to: dates[200] }],
    [assets[1]]: [{ from: dates[200], to: today }],
  };
  const plan = await planOf({ holdings: { [assets[0]]: 50 }, cash: 0 }, { ...market, listings });
  expect(plan.assets).toEqual(assets.slice(2));
  expect([plan.today[0], plan.orders[0]]).toMatchObject([
    { current: 1, target: 0 },
    { asset: assets[0], shares: -50 },
  ]);
  const seasoned = await planOf({ holdings: { [assets[1]]: 5 }, cash: 9000 }, { ...market, listings });
  expect(seasoned.orders.map(({ asset }) => asset)).not.toContain(assets[1]);
  expect([plan.cautions, seasoned.cautions]).toEqual([
    [expect.stringMatching(`sold at their last prices.*${assets[0]}`)],
    [expect.stringMatching(`Kept, with too short a history.*${assets[1]}`)],
  ]);
});

test.each([
  [{ fee: { [assets[0]]: 0.001 } }, `fee: there is no rate for ${assets[1]}`],
  [{ forecasts: { yesterday: {} } }, 'forecasts: "yesterday" is not a date'],
  [{ forecasts: { [today]: { [assets[0]]: { '1m': 0.1 } } } }, '"1m" is not a horizon'],
  [{ forecasts: { [today]: { 'BOND-1': 0.1 } } }, 'no forecast is for an asset that has prices'],
  [{ weights: { [assets[0]]: 1 }, cash: 5 }, 'orders need the shares held'],
  [{ lot: 100 }, 'Add --cash'],
  [{ cash: 0 }, 'neither cash nor a holding'],
  [{ size: 'XS', maxAssets: 2 }, 'Add --clusters all'],
])('%j is refused', (model, message) => expect(planOf(model)).rejects.toThrow(message));
