import { readFileSync } from 'node:fs';
import { inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { dot, range, sum } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { frontier } from '../../src/frontier/frontier.js';
import { syntheticMarket } from '../../src/market/synthetic.js';
import { sliceDays } from '../../src/market/window.js';
import { readOrLibrary } from '../../src/node/read-problem.js';
import { tensorfolio, tensorfolioJson } from '../support/cli.js';
import { bitsOf, randomCovariance } from '../support/problems.js';
import { scratchFile } from '../support/scratch.js';
import { needSharedData, sharedData } from '../support/shared.js';

function moments(size, seed = 1) {
  const random = new Random(seed);
  const covariance = randomCovariance(random, size).map((row, i) =>
    row.map((value, j) => value + (i === j ? 0.004 : 0.002)),
  );
  return {
    source: 'test',
    assets: range(size).map((n) => `A${n}`),
    returns: Float64Array.from(range(size), () => 0.05 + 0.03 * random.normal()),
    covariance: Float64Array.from(covariance.flat()),
  };
}

const variances = async (source, options) => (await frontier(source, options)).points.map(({ variance }) => variance);
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

test("with free shorting it is Merton's parabola", async () => {
  const source = moments(6);
  const precision = inverse(Matrix.from1DArray(6, 6, [...source.covariance]));
  const form = (x, y) => dot(x, precision.mmul(Matrix.columnVector([...y])).to1DArray());
  const ones = new Array(6).fill(1);
  const [a, b, c] = [form(ones, ones), form(ones, source.returns), form(source.returns, source.returns)];
  const targets = [0.02, 0.06, 0.15];
  expect(await variances(source, { short: 50, targets })).toEqual(
    near(
      targets.map((r) => (a * r * r - 2 * b * r + c) / (a * c - b * b)),
      9,
    ),
  );
});

test('with three assets at most and a buy-in, both methods give the best of every choice of assets', async () => {
  const source = moments(7, 2);
  const targets = (await frontier(source, { points: 6 })).points.slice(0, 4).map((point) => point.return);
  const best = targets.map(() => Infinity);
  for (const chosen of range(128)
    .map((state) => bitsOf(state, 7))
    .filter((bits) => sum(bits) <= 3)) {
    const bounds = (held) => Object.fromEntries(source.assets.map((asset, n) => [asset, chosen[n] * held]));
    for (const [k, target] of targets.entries())
      best[k] = Math.min(
        best[k],
        ...(await variances(source, { floor: bounds(0.15), ceiling: bounds(1), targets: [target] })),
      );
  }
  for (const method of ['exact', 'annealing'])
    expect(await variances(source, { maxAssets: 3, minWeight: 0.15, targets, method })).toEqual(near(best, 8));
});

test.each(['none', 'restart', 'best', 'promising'])(
  'annealing with %s intensification keeps every limit, within a hundredth of the exact search',
  async (intensification) => {
    const source = moments(8, 3);
    const weights = Object.fromEntries(source.assets.map((asset, n) => [asset, n < 5 ? 0.2 : 0]));
    const limits = {
      weights,
      maxBuy: 0.25,
      maxSell: 0.3,
      minBuy: 0.05,
      minSell: 0.04,
      ceiling: 0.4,
      short: 0.1,
      maxAssets: 6,
    };
    const targets = (await frontier(source, { ...limits, points: 5, method: 'exact' })).points
      .slice(0, 3)
      .map((point) => point.return);
    const exact = await variances(source, { ...limits, targets, method: 'exact' });
    const { points } = await frontier(source, { ...limits, targets, intensification });
    expect(points.map(({ variance }, k) => variance / exact[k] < 1.01 && variance / exact[k] > 1 - 1e-8)).toEqual([
      true,
      true,
      true,
    ]);
    for (const point of points) {
      const trades = point.weights
        .map((weight, n) => weight - weights[`A${n}`])
        .filter((trade) => Math.abs(trade) > 1e-9);
      expect(
        trades.filter((trade) =>
          trade > 0 ? trade < 0.05 - 1e-9 || trade > 0.25 + 1e-9 : trade > -0.04 + 1e-9 || trade < -0.3 - 1e-9,
        ),
      ).toEqual([]);
      expect([point.weights.filter(Boolean).length <= 6, point.status]).toEqual([true, 'feasible']);
    }
  },
);

test('equal returns, and more assets than days, are no trouble', async () => {
  const level = { ...moments(5), returns: new Float64Array(5).fill(0.05) };
  expect(await variances(level, { points: 1, method: 'annealing' })).toEqual(
    near(await variances(level, { points: 1 }), 8),
  );
  expect(await variances(sliceDays(syntheticMarket(), 0, 12), { points: 9 })).toHaveLength(9);
});

test.each([
  [{ targets: [0.9] }, "impossible under the assets' own returns, which allow"],
  [{ targets: [0.095], ceiling: 0.5 }, 'impossible under the ceilings'],
  [{ ceiling: 0.2 }, 'under the ceilings the weights cannot add up to 1'],
  [{ targets: [0.09], weights: { A0: 1 }, maxSell: 0.1 }, 'the turnover limits'],
  [{ targets: [0.099], minWeight: 0.3 }, 'the buy-in'],
  [{ targets: [0.07], maxAssets: 1 }, 'the maximum number of assets'],
])('an impossible target names its limit: %j', async (options, reason) => {
  const found = await frontier({ ...moments(3), returns: Float64Array.of(0.02, 0.05, 0.1) }, options);
  expect([found.points, found.unreached[0].reason]).toEqual([[], expect.stringContaining(reason)]);
});

test('the published long-only frontiers', async (context) => {
  needSharedData(context);
  for (const k of [1, 2, 3, 4, 5]) {
    const rows = readFileSync(sharedData(`or-library/portef${k}.txt`), 'utf8')
      .trim()
      .split('\n')
      .filter((_, i) => i % 111 === 0)
      .map((line) => line.trim().split(/\s+/).map(Number));
    const found = await variances(await readOrLibrary(sharedData(`or-library/port${k}.txt`)), {
      targets: rows.map(([earned]) => earned),
    });
    expect(found.map((variance, i) => variance / rows[i][1])).toEqual(rows.map(() => expect.closeTo(1, 4)));
  }
});

test('the command reads an OR-Library file, and exits with 3 on an impossible target', async () => {
  const file = scratchFile('port.txt', ' 2\r\n .01 .1\r\n .03 .2\r\n 1 1 1.0\r\n 1 2 0\r\n 2 2 1.0\r\n');
  const { points } = await tensorfolioJson(['frontier', file, '--points', '2']);
  expect(points).toMatchObject([
    { weights: near([0.8, 0.2], 7) },
    { return: expect.closeTo(0.03, 9), variance: expect.closeTo(0.04, 9) },
  ]);
  expect((await tensorfolio(['frontier', file, '--targets', '0.5'])).status).toBe(3);
});
