import { expect, test } from 'vitest';
import { range, sum } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { syntheticMarket } from '../../src/market/synthetic.js';
import { forecastOutlook } from '../../src/trading/outlook.js';
import { rebalancerFor } from '../../src/trading/rebalancer.js';
import { situationOf } from '../../src/trading/situation.js';
import { openAccount } from '../../src/trading/step.js';
import { wholeShareTrades } from '../../src/trading/whole-shares.js';
import { everyTrade, faultsOf, randomAccount } from '../support/accounts.js';

/** The trades for some uncorrelated assets at these prices. */
function choose(prices, targets, { fee = 0, impact = 0, limits = [], lot = 1, shares = prices.map(() => 0), cash }) {
  const quotes = { assets: prices.map((_, n) => 'ABCDEFGHIJKLMNOPQRSTUVWXYZ'[n]), prices, fee, impact, fixedFee: 0 };
  const estimates = {
    returns: prices.map(() => 0),
    covariance: prices.map((_, i) => prices.map((_, j) => Number(i === j))),
  };
  const named = limits.map((limit) => ({ name: limit.kind, words: limit.kind, ...limit }));
  return wholeShareTrades(
    { quotes, shares, cash, lot, limits: named, isKept: prices.map(() => false) },
    targets,
    estimates,
  );
}

const tradesFor = async (...given: Parameters<typeof choose>) => (await choose(...given)).trades;

test.each([
  [100.6, 0, 10],
  [100.59, 0, 9],
  [101.606, 0.01, 10],
  [101.605, 0.01, 9],
  [100.59999999999998, 0, 9],
])('at 10.06 a share, %d with a fee of %d buys %d', async (cash, fee, bought) =>
  expect(await tradesFor([10.06], [1], { cash, fee })).toEqual([bought]),
);

test('market impact comes out of the cash', async () =>
  // 90 shares cost 900 + 81, and 92 cost 920 + 84.64.
  expect(await tradesFor([10], [1], { cash: 1000, impact: 1e-4 })).toEqual([91]));

test('a ceiling is a share of the wealth that the fees leave', async () => {
  const limits = [{ kind: 'weight', assets: [0], min: 0, max: 0.3 }];
  const bought = async (fee) => (await tradesFor([100, 1], [0.3, 0.7], { cash: 1000, fee, limits }))[0];
  expect([await bought(0), await bought(0.0001)]).toEqual([3, 2]);
});

test('a holding that is dropped goes to the last fraction, and one that is only rounded stays', async () => {
  const account = { shares: [1_000_040, 999_957.5, 0], cash: 2.5, lot: 100 };
  expect(await tradesFor([1, 1, 1], [0.5, 0, 0.5], account)).toEqual([0, -999_957.5, 999_900]);
});

test('an order below the minimum is made only to close a holding', async () => {
  const account = { shares: [3, 500, 497], cash: 0, limits: [{ kind: 'minOrder', min: 50 }] };
  expect(await tradesFor([1, 1, 1], [0, 0.49, 0.51], account)).toEqual([-3, 0, 0]);
  expect(await tradesFor([1, 1, 1], [0, 0.455, 0.545], account)).toEqual([-3, -50, 53]);
});

test('where a planned share is too dear for its limits, another asset takes its place, with a caution', async () => {
  const limits = [
    { kind: 'weight', assets: [0, 1], min: 0.2, max: 0.3 },
    { kind: 'count', max: 2 },
  ];
  const { trades, cautions } = await choose([400, 50, 10], [0.25, 0, 0.75], { cash: 1000, limits });
  expect([trades[0], trades[1] >= 4 && trades[1] <= 6, 50 * trades[1] + 10 * trades[2]]).toEqual([0, true, 1000]);
  expect(cautions).toEqual([expect.stringContaining('depart from the targets in A, B')]);
});

test('a search that runs out of time proves nothing', async () => {
  const task = {
    quotes: { assets: ['A'], prices: [7], fee: 0, fixedFee: 0 },
    shares: [0],
    cash: 9,
    lot: 1,
    limits: [],
    isKept: [false],
  };
  expect(await wholeShareTrades(task, [1], { returns: [0], covariance: [[1]] }, AbortSignal.abort())).toEqual({
    cautions: [],
  });
});

test('it ends, and spends the cash, even where one share is lost in the rounding of the count', async () => {
  const prices = [3.07, 11.3, 0.9];
  for (let k = 1; k <= 20; k++) {
    const traded = await tradesFor(prices, [0.2, 0.3, 0.5], { cash: k * 1e20, fee: 0.001 });
    const spent = traded.reduce(
      (total, count, n) => total + BigInt(count) * BigInt(Math.round(100 * prices[n])) * 1001n,
      0n,
    );
    expect(spent).toBeLessThanOrEqual(BigInt(k) * 10n ** 25n);
    expect(Number((spent * 10n ** 15n) / BigInt(k) / 10n ** 25n) / 1e15).toBeCloseTo(1, 8);
  }
});

test('without limits, a large account ends within a few shares of its targets, and no further share fits', async () => {
  for (const seed of range(20)) {
    const random = new Random(seed);
    const prices = range(12).map(() => (100 + random.below(30_000)) / 100);
    const draws = prices.map(() => 1 + random.below(9));
    const targets = draws.map((draw) => draw / sum(draws));
    const traded = await tradesFor(prices, targets, { cash: 1e6, fee: 0.001 });
    const left = 1e6 - 1.001 * sum(traded.map((count, n) => count * prices[n]));
    expect([left >= 0, left < 1.001 * Math.min(...prices)]).toEqual([true, true]);
    traded.forEach((count, n) =>
      expect(Math.abs(count * prices[n] - (targets[n] * 1e6) / 1.001)).toBeLessThan(Math.max(...prices)),
    );
  }
});

const market = syntheticMarket({ assets: 8, years: 1 });

test('from any targets, it finds an account exactly when enumeration does, and else names a least conflict', async () => {
  const outcomes = { found: 0, refused: 0 };
  for (const seed of range(250)) {
    const account = randomAccount(market, seed, { least: 600, most: 4000, assets: 4 });
    const wealth = account.model.cash + sum(account.shares.map((count, n) => count * account.prices[n]));
    if (account.prices.reduce((lists, price) => lists * (2 + wealth / price / account.model.lot), 1) > 20_000) continue;
    const rebalancer = rebalancerFor(account.table, account.model);
    const opened = openAccount(rebalancer, market.dates.length - 1);
    const { situation } = situationOf(rebalancer, opened, forecastOutlook);
    const { limits, estimates } = rebalancer.method.decide(situation, rebalancer.options);
    if (!limits) continue;
    const task = { ...situation, quotes: opened.quotes, lot: account.model.lot, limits };
    const targets = account.prices.map((_, n) => Number(n === seed % 3));
    const { trades, conflict } = await wholeShareTrades(task, targets, estimates);
    outcomes[trades ? 'found' : 'refused']++;
    if (trades) {
      expect(faultsOf(account, trades), `seed ${seed}`).toEqual([]);
      continue;
    }
    const faults = [...everyTrade(account)].map((traded) => faultsOf(account, traded));
    const isMet = (names) => faults.some((own) => !own.some((name) => name === 'budget' || names.includes(name)));
    expect(isMet(conflict.limits), `seed ${seed}`).toBe(false);
    for (const spare of conflict.limits.filter((name) => !['budget', 'whole shares'].includes(name)))
      expect(isMet(conflict.limits.filter((name) => name !== spare)), `seed ${seed} without ${spare}`).toBe(true);
  }
  expect(Math.min(outcomes.found, outcomes.refused)).toBeGreaterThan(15);
});
