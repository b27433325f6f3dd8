import { expect, test } from 'vitest';
import { sum } from '../../../src/core/arrays.js';
import { syntheticMarket } from '../../../src/market/synthetic.js';
import { selectWindow, sliceDays } from '../../../src/market/window.js';
import { readPrices } from '../../../src/node/read-prices.js';
import { readProblem } from '../../../src/node/read-problem.js';
import { prepare } from '../../../src/problems/prepare.js';
import { qubitCount } from '../../../src/problems/problem.js';
import { needSharedData, sharedData } from '../../support/shared.js';

const market = syntheticMarket();

test("the presets have the qubits of the paper's Table I", () => {
  expect(['XS', 'S', 'M', 'L', 'XL', 'xxl'].map((size) => qubitCount(prepare(market, { size })))).toEqual([
    6, 20, 28, 272, 464, 1272,
  ]);
});

test('without clustering, a return is the log of the price ratio over its period', () => {
  const { spec } = prepare(market, { size: '1x3x2x5', clusters: 'all', periodDays: 10, window: 5, preset: 'stiff' });
  expect(spec.assets).toEqual(market.assets);
  expect(spec.periods).toEqual([5, 15, 25].map((day) => market.dates[day]));
  expect(spec.returns[1][7]).toBeCloseTo(Math.log(market.prices[7][25] / market.prices[7][15]), 12);
  expect(spec).toMatchObject({
    riskAversion: 200,
    tradeCost: { quadratic: expect.closeTo((Math.cbrt(2) * 0.01 * 5) / 3, 12) },
  });
  expect(spec.data).toMatchObject({ synthetic: true, hindsight: true });
});

test('initial weights are folded into the clusters, in units', () => {
  const { members } = prepare(market, { size: 'M' }).spec;
  const { spec } = prepare(market, { size: 'M', weights: { [members[0][0]]: 100, [members[2][0]]: 200 } });
  expect(spec.initial).toEqual([1, 0, 2, 0]);
  expect(() => prepare(market, { weights: { NOPE: 1 } })).toThrow('"NOPE" is named, but has no prices');
});

test('too few days or assets give both numbers', () => {
  expect(() => prepare(sliceDays(market, 0, 100), { size: 'S' })).toThrow(
    'size S needs 126 days of prices, but there are 100',
  );
  expect(() => prepare(syntheticMarket({ assets: 6 }), { size: 'L' })).toThrow(
    '8 clusters cannot be formed from 6 assets',
  );
});

test('the FTSE prices give the reference XXL problem, up to the order of its clusters', async (context) => {
  needSharedData(context);
  const all = await readPrices(sharedData('prices/ftse100-2000-2023.csv.gz'), { from: '2015-06-01', to: '2023-05-31' });
  const { spec } = prepare(selectWindow(all, { assets: all.assets.slice(0, 52) }));
  const reference = (await readProblem(sharedData('dynamic/xxl.json'))).spec;
  expect(spec.periods).toEqual(reference.periods);
  spec.returns.forEach((row, t) => {
    expect(row.toSorted((a, b) => a - b)).toEqual(
      reference.returns[t].toSorted((a, b) => a - b).map((mu) => expect.closeTo(mu, 8)),
    );
    expect(sum(spec.covariances[t].flat())).toBeCloseTo(sum(reference.covariances[t].flat()), 9);
  });
});
