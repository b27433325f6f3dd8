import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { clusterAssets } from '../../src/cluster/clustering.js';
import { fold } from '../../src/cluster/fold.js';
import { range, sum } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { covariance } from '../../src/market/covariance.js';
import { logReturns } from '../../src/market/returns.js';
import { syntheticMarket } from '../../src/market/synthetic.js';
import { selectWindow } from '../../src/market/window.js';
import { readPrices } from '../../src/node/read-prices.js';
import { tableOf } from '../market/fixtures.js';
import { needSharedData, sharedData } from '../support/shared.js';

/** Prices whose 20 log returns are drift ± swing in turn. */
const zigzag = (drift: number, swing: number) => range(21).map((day) => Math.exp(drift * day + swing * (day % 2)));

test('the elbow finds planted groups', () => {
  const random = new Random(5);
  const path = (group: number) =>
    range(300).map((day) => Math.exp(Math.sin(((group + 1) * Math.PI * day) / 300) + 0.01 * random.normal()));
  const table = tableOf(Object.fromEntries(range(12).map((asset) => [`S${asset}`, path(asset % 3)])));
  expect(clusterAssets(table, { screen: false })).toMatchObject({
    elbow: 3,
    members: [
      [0, 3, 6, 9],
      [1, 4, 7, 10],
      [2, 5, 8, 11],
    ],
  });
});

test('the curve is the mean squared distance of a trend from that of its cluster', () => {
  const table = syntheticMarket({ assets: 9, years: 1 });
  for (let clusters = 1; clusters <= 9; clusters++) {
    const { members, trends, curve } = clusterAssets(table, { clusters, screen: false });
    const centres = fold(trends, members);
    const squares = members.flatMap((assets, cluster) =>
      assets.map((asset) => sum(trends[asset].map((value, day) => (value - centres[cluster][day]) ** 2))),
    );
    expect(curve[clusters - 1]).toBeCloseTo(sum(squares) / (9 * table.dates.length), 12);
  }
});

test('screening drops what is low in both mean and variance, and gives back the best when short', () => {
  const table = tableOf({
    flat: zigzag(0, 0),
    dull: zigzag(0.001, 0.01),
    rising: zigzag(0.02, 0),
    wild: zigzag(0, 0.2),
  });
  expect(clusterAssets(table, { clusters: 2 })).toMatchObject({ dropped: [0, 1], members: [[2], [3]] });
  expect(clusterAssets(table, { clusters: 3 })).toMatchObject({ dropped: [0], kept: [1, 2, 3] });
  expect(clusterAssets(table, { screen: false }).dropped).toEqual([]);
});

test('identical, constant and single columns', () => {
  const copies = tableOf(Object.fromEntries(range(7).map((copy) => [`S${copy}`, zigzag(0.013, 0.07)])));
  expect(clusterAssets(copies)).toMatchObject({ members: [range(7)], elbow: 1 });
  expect(clusterAssets(copies, { clusters: 7 }).members).toEqual(range(7).map((copy) => [copy]));
  expect(clusterAssets(tableOf({ A: [1, 1, 1], B: [2, 2, 2] }), { clusters: 2 }).members).toEqual([[0], [1]]);
  expect(clusterAssets(tableOf({ A: [1, 2, 3] }))).toMatchObject({ members: [[0]], merges: [], curve: [0] });
});

test('refuses what cannot be clustered', () => {
  const table = tableOf({ A: [1, 2, 3], B: [3, 2, 1] });
  expect(() => clusterAssets(table, { clusters: 8 })).toThrow('8 clusters cannot be formed from 2 assets');
  expect(() => clusterAssets(table, { clusters: 0 })).toThrow('not a count');
  expect(() => clusterAssets(table, { smoothing: -1 })).toThrow('smoothing');
  expect(() => clusterAssets(tableOf({ A: [1, 2] }))).toThrow('2 days, but clustering needs 3');
  expect(() => clusterAssets(tableOf({ A: [1, NaN, 2] }))).toThrow('A lacks a positive price');
});

test.for(['xs', 'xxl'])('FTSE prices give the returns and covariances of the %s problem', async (size, context) => {
  needSharedData(context);
  const problem = JSON.parse(readFileSync(sharedData(`dynamic/${size}.json`), 'utf8'));
  const all = await readPrices(sharedData('prices/ftse100-2000-2023.csv.gz'), { from: '2015-06-01', to: '2023-05-31' });
  expect(all.assets).toHaveLength(64);
  const table = selectWindow(all, { assets: all.assets.slice(0, 52) });
  const returns = fold(logReturns(table), clusterAssets(table, { clusters: problem.assets.length }).members);
  const near = (values: number[]) => values.map((value) => expect.closeTo(value, 9));
  problem.periods.forEach((date: string, period: number) => {
    const day = 20 + 21 * period;
    expect(table.dates[day]).toBe(date);
    expect(returns.map((series) => sum(series.subarray(day, day + 21)))).toEqual(near(problem.returns[period]));
    expect([...covariance(returns, day - 20, day)]).toEqual(near(problem.covariances[period].flat()));
  });
});

test('the elbow is where asking for it would cut, however many assets come back to fill the clusters', () => {
  const tables = range(6).map((seed) => syntheticMarket({ assets: 12, years: 2, seed }));
  for (const table of tables)
    for (const clusters of [2, 10, 12])
      expect(clusterAssets(table, { clusters }).elbow).toBe(clusterAssets(table).members.length);
  expect(tables.some((table) => clusterAssets(table, { screen: false }).elbow !== clusterAssets(table).elbow)).toBe(
    true,
  );
});
