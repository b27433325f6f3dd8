import { expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { allocateStrategies, pareto, parseProblem, syntheticMarket } from '../../src/index.js';
import { sharpeDifference } from '../../src/trading/sharpe-interval.js';
import { dynamicSpec } from '../support/problems.js';

test('an allocation beats none of the random mixes that equal it', async () => {
  const random = new Random(5);
  const market = syntheticMarket({ assets: 1, years: 2 });
  const [path] = market.prices;
  const twin = path.map((price) => price * (1 + 0.01 * random.normal()));
  const prices = { ...market, assets: ['A', 'B', 'C'], prices: [path, twin, twin] };
  const { strategies, inSample, outOfSample } = await allocateStrategies(prices, { model: { keep: 2 } });
  expect(strategies.map(({ name }) => name)).toEqual(['pair A / B', 'pair A / C']);
  expect([inSample.beaten, outOfSample.beaten]).toEqual([0, 0]);
});

test('a plan does not dominate one whose figures differ only by rounding', async () => {
  const spec = dynamicSpec({ assets: 2, periods: 1 });
  // 0.1 + 0.2 is a hair over 0.3.
  const returns = [[0.1 + 0.2, 0.3]];
  const covariances = [
    [
      [0.01, 0],
      [0, 0.01],
    ],
  ];
  const problem = parseProblem({ ...spec, returns, covariances, budget: 1, bits: 1 });
  let turn = 0;
  const alternating = {
    name: 'alternating',
    summary: '',
    solve: async (_, run) => void run.offer(turn++ ? Int32Array.of(0, 1) : Int32Array.of(1, 0)),
  };
  const { points } = await pareto(problem, { solver: alternating, risks: [0, 1], bound: false });
  expect(points[0].result.metrics.profit).toBeGreaterThan(points[1].result.metrics.profit);
  expect(points.map(({ dominated }) => dominated)).toEqual([false, false]);
});

test('two series with one Sharpe ratio differ by exactly nothing', () => {
  const random = new Random(1);
  const returns = Float64Array.from({ length: 200 }, () => 0.001 + 0.01 * random.normal());
  const scaled = returns.map((value) => value / 3);
  expect(sharpeDifference(returns, scaled, 252, 1)).toMatchObject({ value: 0, low: 0, high: 0 });
});
