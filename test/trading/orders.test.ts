import { describe, expect, test } from 'vitest';
import { range, sum } from '../../src/core/arrays.js';
import { backtest, parseProblem, planToday, prepare, solve, syntheticMarket } from '../../src/index.js';
import { byName } from '../../src/market/by-asset.js';
import { randomAccount, verdictOn } from '../support/accounts.js';

const whole = syntheticMarket({ assets: 8, years: 1 });
const assets = ['A', 'B', 'C', 'D'];
const LAST_PRICES = [410, 25, 640, 9];
const market = {
  ...whole,
  assets,
  prices: LAST_PRICES.map((last, n) => whole.prices[n + 2].map((price) => last * (price / whole.prices[n + 2].at(-1)))),
};
const { dates } = market;
const today = dates.at(-1);
const each = (value) =>
  byName(
    assets,
    assets.map(() => value),
  );
const holdings = { A: 10, B: 200, D: 100 };
const WEALTH = 10_000;

const planOf = async (model, table = market, settings = {}) =>
  (
    await planToday(table, {
      model: { window: 60, ...(!model.model && { periods: 1 }), ...model },
      bound: false,
      ...settings,
    })
  ).plan;
const sharesPlanOf = (model, table = market) => planOf({ model: 'shares', ...model }, table);
const ordered = ({ orders }) => orders.map(({ asset }) => asset);
const weightOf = (plan, name) => plan.today.find(({ asset }) => asset === name)?.weight ?? 0;
const invested = (plan) => sum(plan.today.map(({ weight }) => weight));
const haltedFrom = (asset, first, last = dates.length - 1) => ({
  ...market,
  gaps: { [asset]: [{ from: dates[first], to: dates[last] }] },
});

describe('limits after the orders', () => {
  test('random accounts get orders that meet them, or a refusal that HiGHS confirms', async () => {
    const verdicts = [];
    for (const seed of range(16)) {
      const account = randomAccount(whole, seed, { assets: 6, most: 1e5 });
      const { plan } = await planToday(account.table, {
        model: account.model,
        solver: 'pooled-search',
        options: { rounds: 1 },
        bound: false,
      });
      verdicts.push(await verdictOn(account, plan));
    }
    expect(new Set(verdicts)).toEqual(new Set(['meet', 'right']));
  });

  test('the weights shown are those that the dated orders give', async () => {
    const plan = await planOf({ cash: 5000, ceiling: 0.3, fee: 0.01 });
    const left = 5000 - sum(plan.orders.map(({ fee }) => fee));
    for (const { date, asset, amount } of plan.orders) {
      expect([date, weightOf(plan, asset)]).toEqual([today, expect.closeTo(amount / left, 12)]);
      expect(amount / left).toBeLessThanOrEqual(0.3);
    }
    expect(invested(plan)).toBeGreaterThan(0.97);
  });

  test('a share that is too dear for its floor and ceiling is named, and there are no orders', async () => {
    const plan = await planOf({ cash: 2000, floor: 0.2, ceiling: 0.3 });
    expect(plan).toMatchObject({ status: 'infeasible', conflict: ['floor of C', 'ceiling of C', 'whole shares'] });
    expect([plan.orders, plan.notes[0]]).toEqual([
      undefined,
      expect.stringContaining('One share of C is 32% of the wealth'),
    ]);
  });

  test('an interrupted plan has no orders, in either model', async () => {
    for (const model of [{ cash: 9000 }, { model: 'shares', cash: 9000 }]) {
      const plan = await planOf(model, market, { signal: AbortSignal.abort() });
      expect([plan.orders, plan.stopped, plan.cautions[0]]).toEqual([
        undefined,
        'aborted',
        expect.stringContaining('interrupted'),
      ]);
    }
  });

  test('a cap on turnover over 200% gets a caution', async () =>
    expect((await planOf({ maxTurnover: 20 })).cautions.join()).toContain('write 20%'));

  test('a cap of 0 gives no orders, and no conflict', async () =>
    expect((await planOf({ holdings: { A: 7, B: 11, D: 13 }, cash: 0, maxTurnover: 0 })).orders).toEqual([]));

  test('a name that may have escaped its group is refused, but a file for a whole market is not', async () => {
    const [groups, groupLimit] = [{ 'A.N': ['Tech'], B: ['Oil'], C: ['Oil'], D: ['Oil'] }, { Tech: { max: 0.3 } }];
    const message = 'A.N is not among the prices, and A is in no group';
    await expect(planOf({ groups, groupLimit })).rejects.toThrow(message);
    expect(() => prepare(market, { size: '4x2x2x4', clusters: 'all', groups, groupLimit })).toThrow(message);
    expect((await planOf({ groups: { ...groups, A: ['Tech'] }, groupLimit })).violations).toEqual([]);
  });
});

test('an asset in no group beside an unknown name is refused if the names are alike, and else gets a caution', async () => {
  const withName = (name) => planOf({ groups: { [name]: ['Tech'], B: ['Tech'] }, groupLimit: { Tech: { max: 0.3 } } });
  await expect(withName('NYSE:A')).rejects.toThrow('NYSE:A is not among the prices, and A is in no group');
  expect((await withName('US0001')).cautions.join()).toContain(
    'US0001 is not among the prices, and A, C, D are in no group',
  );
});

test('an abort that comes after the search still leaves no orders', async () => {
  const stop = new AbortController();
  const solver = {
    name: 'then-abort',
    summary: 'Offers equal weights, and aborts once its run has ended',
    traits: { fineUnits: true },
    async solve(_problem, run) {
      run.offer([2500, 2500, 2500, 2500]);
      void Promise.resolve()
        .then(() => Promise.resolve())
        .then(() => stop.abort());
    },
  };
  const plan = await planOf({ cash: 9000, ceiling: 0.25 }, market, { solver, signal: stop.signal });
  expect([plan.today.length, plan.orders, plan.stopped]).toEqual([4, undefined, 'aborted']);
});

describe('cash', () => {
  test('a plan that expects a loss says so, and may stay in cash', async () => {
    const model = { cash: 9000, expectedReturns: each(-0.05) };
    expect((await planOf(model)).cautions.join()).toMatch(/expects a loss.*--cash-weight/);
    expect(await planOf({ ...model, cashWeight: { min: 0, max: 1 } })).toMatchObject({ orders: [], cautions: [] });
  });

  test.each(['auto', 'pooled-search', 'myopic', 'relaxation'])(
    'with %s, the share invested is (μ − r) / γσ²',
    async (solver) => {
      const covariance = { assets, matrix: range(16).map((at) => (at % 5 === 0 ? 0.04 : 0)) };
      const model = { covariance, expectedReturns: each(0.09), fee: 0, cashRate: 0.05, cashWeight: { min: 0, max: 1 } };
      const { today, metrics } = await planOf(model, market, { solver });
      expect(today.map(({ target }) => target)).toEqual(assets.map(() => expect.closeTo(0.1, 3)));
      expect(metrics).toMatchObject({ return: expect.closeTo(0.066, 4), sharpe: expect.closeTo(0.4, 3) });
    },
  );

  test('cash counts for no limit on assets, nor for turnover', async () => {
    const limits = { maxAssets: 1, minWeight: 0.3, ceiling: 0.9, maxTurnover: 0.4, cashWeight: { min: 0, max: 1 } };
    const { problem, plan } = await planToday(market, {
      model: { weights: { B: 1 }, expectedReturns: each(-0.5), ...limits, periods: 1 },
    });
    expect(plan.today).toEqual([{ asset: 'B', current: 1, target: 0.6 }]);
    const again = await solve(parseProblem(JSON.parse(JSON.stringify(problem.spec))));
    expect(again.holdings).toEqual(plan.holdings);
  });

  test('a move into cash that takes all of the cap on turnover is found from any weights', async () => {
    for (const held of [301, 302, 303, 304]) {
      const limits = { maxTurnover: 0.3, cashWeight: { min: 0.05, max: 0.5 } };
      const { metrics } = await planOf({
        holdings: { B: held, D: 77 },
        cash: 510,
        expectedReturns: each(-0.5),
        ...limits,
      });
      expect(metrics.turnover).toSatisfy((turnover) => turnover > 0.295 && turnover <= 0.3);
    }
  });

  test('a fixed weight of cash is held at the least, in fractions and in shares', async () => {
    const cashWeight = { min: 0.25, max: 0.25 };
    const cash = 1 - invested(await planOf({ cash: 1e6, cashWeight }));
    expect([cash >= 0.25, cash < 0.2501]).toEqual([true, true]);
    const { weights } = await backtest(market, {
      model: { window: 60, periodDays: 100, periods: 1, cashWeight, fee: 0.01 },
    });
    expect(weights.map(sum)).toEqual([expect.closeTo(0.75, 10), expect.closeTo(0.75, 10)]);
  });

  test("a backtest's cash earns its rate, which is no part of the Sharpe ratio", async () => {
    const { portfolios } = await backtest(market, {
      model: { window: 60, periodDays: 100, cashWeight: { min: 1, max: 1 }, cashRate: 0.04 },
    });
    expect(portfolios[0]).toMatchObject({ return: expect.closeTo(0.04, 10), sharpe: 0 });
  });

  test.each([planOf, sharesPlanOf])('a debt is raised by sales, fees included', async (plan) => {
    const { orders, metrics } = await plan({ holdings, cash: -3000, fee: 0.01 });
    const raised = -sum(orders.map(({ amount, fee }) => amount + fee));
    expect([raised >= 3000, metrics.cash]).toEqual([true, expect.closeTo(raised - 3000, 8)]);
    await expect(plan({ holdings, cash: -WEALTH - 1 })).rejects.toThrow(
      '10,001 cannot be raised from holdings worth 10,000',
    );
  });

  test('a cap on turnover gives way to a debt, with a caution', async () => {
    const { metrics, cautions } = await planOf({ holdings, cash: -3000, maxTurnover: 0.05 });
    expect([metrics.cash >= 0, metrics.turnover < 3.5 / 7, cautions.join()]).toEqual([
      true,
      true,
      expect.stringContaining('to raise the cash'),
    ]);
  });
});

describe('holdings that are kept', () => {
  const expectedReturns = { ...each(0.05), A: -0.5 };

  test.each([planOf, sharesPlanOf])('are not traded, whether by choice or in a halt', async (plan) => {
    const model = { holdings, cash: 500, expectedReturns };
    expect(ordered(await plan(model))).toContain('A');
    for (const kept of [await plan({ ...model, keep: ['a'] }), await plan(model, haltedFrom('A', dates.length - 2))]) {
      expect(ordered(kept)).not.toContain('A');
      expect([kept.orders[0].date, kept.cautions.join()]).toEqual([
        today,
        expect.stringMatching(/(Kept|Not traded).*: A\./),
      ]);
    }
  });

  test('count for risk', async () => {
    // A and B move together, so the least variance beside 41% of A has none of B.
    const matrix = [1, 1, 0, 0, 1, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1].map((value) => 0.04 * value);
    const plan = await planOf({
      holdings,
      keep: ['A'],
      fee: 0,
      expectedReturns: each(0),
      covariance: { assets, matrix },
    });
    expect(plan.today.map(({ target }) => target)).toEqual(
      [0.41, 0, 0.295, 0.295].map((value) => expect.closeTo(value, 3)),
    );
    expect(plan.metrics.volatility).toBeCloseTo(0.2 * Math.hypot(0.41, 0.295, 0.295), 4);
  });

  test('count for the limits', async () => {
    const model = { holdings, cash: 0, keep: ['A'], expectedReturns: { ...each(0), B: 2 } };
    const plan = await planOf({
      ...model,
      maxAssets: 3,
      groups: { A: ['G'], B: ['G'] },
      groupLimit: { G: { max: 0.6 } },
    });
    expect(plan.today.filter(({ weight }) => weight > 0)).toHaveLength(3);
    expect(weightOf(plan, 'A') + weightOf(plan, 'B')).toSatisfy((weight) => weight > 0.59 && weight <= 0.6);
    expect((await planOf({ ...model, ceiling: 0.35 })).conflict).toEqual(['ceiling', 'keep A']);
  });

  test('block no plan in a halt, even over their own ceiling', async () => {
    const plan = await planOf({ holdings, cash: 0, ceiling: 0.35 }, haltedFrom('A', dates.length - 1));
    expect(plan.today.filter(({ weight }) => weight > 0.35).map(({ asset }) => asset)).toEqual(['A']);
    expect(plan.cautions.join()).toContain('own limits');
  });

  test('may be all there is', async () =>
    expect((await planOf({ holdings, cash: 0, keep: assets })).orders).toEqual([]));

  test('stand apart from their clusters', async () =>
    expect(
      ordered(await planOf({ holdings, cash: 4000, keep: ['A'], expectedReturns, size: '2x1x4x10' })),
    ).not.toContain('A'));

  test('need no prices, if they are named', async () => {
    const model = { holdings: { ...holdings, PRIVATE: 5 }, cash: 0 };
    await expect(planOf(model)).rejects.toThrow('--keep');
    await expect(planOf({ ...model, keep: ['PRIVATE', 'Z'] })).rejects.toThrow(
      '"Z" is not among the prices or the holdings',
    );
    const plan = await planOf({ ...model, keep: ['PRIVATE'] });
    expect(plan.orders).toEqual((await planOf({ holdings, cash: 0 })).orders);
    expect(plan.cautions.join()).toMatch(/left out of the wealth.*PRIVATE/);
  });

  test('no account of a backtest trades in a halt', async () => {
    const frozen = market.prices[1].map((price, day) =>
      day < 150 ? price : day <= 165 ? market.prices[1][149] : 2 * price,
    );
    const table = { ...haltedFrom('B', 150, 165), prices: market.prices.with(1, frozen) };
    const forecasts = { [dates[0]]: { ...each(0.05), B: -1 }, [dates[155]]: { B: 9 } };
    const model = { window: 160, periodDays: 50, periods: 1, cash: 1e5, forecasts };
    const { orders, portfolios } = await backtest(table, { model });
    expect(orders.filter(({ asset }) => asset === 'B').map(({ date }) => date)).toEqual([dates[210]]);
    for (const { equity } of portfolios) expect(equity[6] / equity[5]).toBeLessThan(1.1);
  });
});

describe('costs and prices', () => {
  test('purchases and sales each pay their own rate, which the plan weighs', async () => {
    const model = { holdings, cash: 0, fee: 0.005, expectedReturns: { ...each(0), C: 1 } };
    const { orders } = await planOf({ ...model, sellFee: { B: 0.002, '*': 0 } });
    expect(orders.map(({ fee }) => fee)).toEqual(
      orders.map(({ asset, amount }) =>
        expect.closeTo(amount > 0 ? 0.005 * amount : asset === 'B' ? -0.002 * amount : 0, 9),
      ),
    );
    expect([orders.length > 1, (await planOf({ ...model, sellFee: 0.5 })).orders]).toEqual([true, []]);
  });

  test('market impact lessens trading, and the account pays it', async () => {
    const model = { holdings, cash: 0, fee: 0, expectedReturns: { ...each(0), C: 0.5 } };
    const [free, dear] = [await planOf(model), await planOf({ ...model, marketImpact: 0.1 })];
    expect(dear.metrics.turnover).toBeLessThan(free.metrics.turnover / 2);
    const impact = sum(dear.orders.map(({ amount }) => (0.1 * amount ** 2) / WEALTH));
    expect([dear.metrics.impact * WEALTH, dear.metrics.cash]).toEqual(
      [impact, -impact - sum(dear.orders.map(({ amount }) => amount))].map((value) => expect.closeTo(value, 8)),
    );
    // Equal weights of w each cost 4 · 0.1 · w², and 4w + 0.4w² = 1.
    const walk = async (marketImpact) =>
      (await backtest(market, { model: { window: 200, periodDays: 99, fee: 0, marketImpact } })).portfolios[1]
        .equity[1];
    expect((await walk(0.1)) / (await walk(0))).toBeCloseTo((4 * (Math.sqrt(17.6) - 4)) / 0.8, 10);
  });

  test('orders are at the quoted closes, and a split does not change the wealth', async () => {
    const closes = { B: market.prices[1].map((price, day) => (day < 220 ? 4 : 2) * price) };
    const table = { ...market, unadjusted: { dates, closes } };
    const model = { cash: 1010, fee: 0, expectedReturns: { ...each(0), B: 9 } };
    for (const plan of [planOf, sharesPlanOf])
      expect((await plan({ ...model, riskAversion: 1 }, table)).orders[0]).toMatchObject({
        asset: 'B',
        price: 50,
        shares: 20,
      });
    const [quoted, adjusted] = await Promise.all(
      [table, market].map((prices) => backtest(prices, { model: { window: 200, periodDays: 30 } })),
    );
    expect(quoted.portfolios[1].equity).toEqual(
      adjusted.portfolios[1].equity.map((value) => expect.closeTo(value, 10)),
    );
  });

  test.each([{ cashWeight: { max: 0.1 } }, { cashRate: 0.02 }, { minOrder: 100 }, { sellFee: 0.01 }])(
    'the whole-shares model refuses %j by name',
    (option) =>
      expect(sharesPlanOf(option)).rejects.toThrow(`${Object.keys(option)[0]}: this is an option of the dynamic model`),
  );

  test.each([
    [{ minOrder: 100 }, 'minOrder: this is for orders'],
    [{ cashWeight: { min: 0.3, max: 0.2 } }, 'cashWeight: its minimum 0.3 is over its maximum 0.2'],
  ])('%j is refused', (model, message) => expect(planOf(model)).rejects.toThrow(message));
});
