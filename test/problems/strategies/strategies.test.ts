import { expect, test } from 'vitest';
import { range, sum } from '../../../src/core/arrays.js';
import { Random } from '../../../src/core/random.js';
import { syntheticMarket } from '../../../src/market/synthetic.js';
import { parseProblem } from '../../../src/problems/parse.js';
import { prepare } from '../../../src/problems/prepare.js';
import { toQubo } from '../../../src/problems/problem.js';
import { pairStrategies, spreadPositions } from '../../../src/problems/strategies/pairs.js';
import { diversification } from '../../../src/problems/strategies/problem.js';
import { adf, engleGranger, halfLife, hurst, varianceRatio } from '../../../src/problems/strategies/statistics.js';
import { tradedReturns } from '../../../src/problems/strategies/strategy.js';
import { trendStrategies } from '../../../src/problems/strategies/trends.js';
import { energy } from '../../../src/qubo/qubo.js';
import { solve } from '../../../src/catalogue/solve.js';
import { allocateStrategies } from '../../../src/study/allocate-strategies.js';
import { bitsOf, header } from '../../support/problems.js';
import { needPython, runPython } from '../../support/python.js';

/** y_t = memory · y_{t−1} + noise */
function autoregressive(days, memory, seed) {
  const random = new Random(seed);
  let level = 0;
  return Float64Array.from(range(days), () => (level = memory * level + random.normal()));
}

function cumulative(changes) {
  let level = 0;
  return changes.map((change) => (level += change));
}

const tableOf = (prices) => ({
  assets: prices.map((_, n) => `A${n}`),
  dates: range(prices[0].length).map(String),
  prices,
  source: 'test',
  synthetic: true,
});

test('ADF, Engle-Granger and the half-life are those of statsmodels', (context) => {
  needPython(context, 'statsmodels');
  const x = autoregressive(200, 1, 1);
  const y = autoregressive(200, 0.8, 2).map((noise, t) => 3 + 2 * x[t] + noise);
  const expected = runPython(
    `import numpy, statsmodels.api as sm
from statsmodels.tsa.stattools import adfuller, coint
x, y = map(numpy.array, data)
a, c = adfuller(x, maxlag=1, autolag=None), coint(y, x, maxlag=1, autolag=None)
result = [a[0], a[4]['5%'], c[0], c[2][1], -numpy.log(2) / sm.OLS(numpy.diff(y), sm.add_constant(y[:-1])).fit().params[1]]`,
    [x, y],
  );
  const [single, pair] = [adf(x), engleGranger(y, x)];
  expect([single.statistic, single.critical, pair.statistic, pair.critical, halfLife(y)]).toEqual(
    expected.map((value) => expect.closeTo(value, 7)),
  );
});

test('Hurst exponents and variance ratios have their closed forms', () => {
  const [walk, noise, trending] = [
    autoregressive(50_000, 1, 1),
    autoregressive(50_000, 0, 2),
    cumulative(autoregressive(50_000, 0.4, 3)),
  ];
  expect([hurst(walk), hurst(noise)]).toEqual([expect.closeTo(0.5, 1), expect.closeTo(0, 1)]);
  // At lag 2 the ratio is 1 + the first autocorrelation of the changes.
  expect([walk, noise, trending].map((series) => varianceRatio(series, 2).ratio)).toEqual(
    [1, 0.5, 1.4].map((ratio) => expect.closeTo(ratio, 1)),
  );
});

test('independent random walks pass the Engle-Granger test one time in twenty', () => {
  const passed = range(2000)
    .map((k) => engleGranger(autoregressive(150, 1, 2 * k), autoregressive(150, 1, 2 * k + 1)))
    .filter(({ statistic, critical }) => statistic < critical);
  expect(Math.abs(passed.length - 100)).toBeLessThan(5 * Math.sqrt(95));
});

test('a high spread is sold at its close, and each trade pays the fee', () => {
  const spread = Float64Array.of(0, 1, 0, 1, 5, 4, 0, 0);
  const positions = spreadPositions(spread, 4);
  expect([...positions]).toEqual([0, 0, 0, 0, -1, -1, 0]);
  expect([...tradedReturns(positions, (day) => spread[day + 1] - spread[day], 0.25).subarray(4)]).toEqual([
    0.75, 4, -0.25,
  ]);
});

test('a planted pair and a planted trend are found and earn, and a copy of a column is no pair', () => {
  const base = autoregressive(1000, 1, 1).map((level) => 200 + level);
  const partner = autoregressive(1000, 0.7, 2).map((noise, t) => 2 * base[t] + 3 * noise);
  const trending = cumulative(autoregressive(1000, 0.4, 3)).map((level) => 100 * Math.exp(level / 100));
  const table = tableOf([partner, base, trending, base.slice()]);
  const found = [...pairStrategies(table, 600, 1e-4), ...trendStrategies(table, 600, 1e-4)];
  // One unrelated pair in twenty passes by chance, so the list may hold more.
  const planted = ['pair A0 / A1', 'pair A0 / A3', 'trend A2'].map((name) =>
    found.find((strategy) => strategy.name === name),
  );
  expect(found.map(({ name }) => name)).not.toContain('pair A1 / A3');
  expect(planted[0].figures.hedge).toBeCloseTo(2, 1);
  for (const { returns } of planted) expect(sum(returns.subarray(600))).toBeGreaterThan(0);
});

test('later prices change neither the choice of strategies nor their weights', async () => {
  const prices = syntheticMarket({ assets: 30, years: 2 });
  const cut = Math.round(0.75 * prices.dates.length);
  const altered = {
    ...prices,
    prices: prices.prices.map((series, n) =>
      series.map((price, day) => (day < cut ? price : price * (1 + 0.01 * Math.sin(day * n)))),
    ),
  };
  const [first, second] = [await allocateStrategies(prices), await allocateStrategies(altered)];
  expect(second.inSample).toEqual(first.inSample);
  expect(second.outOfSample.allocation).not.toEqual(first.outOfSample.allocation);
  expect(sum(first.strategies.map(({ weight }) => weight))).toBeCloseTo(1, 12);
  expect(first.inSample.beaten).toBeGreaterThan(0.5);
});

test('the QUBO is the three weighted terms, on every bit string', () => {
  const [sharpes, covariance] = [
    [1.5, 0.7],
    [
      [0.04, 0.01],
      [0.01, 0.02],
    ],
  ];
  const { qubo, decode } = toQubo(
    parseProblem({
      ...header,
      model: 'strategies',
      assets: ['a', 'b'],
      bits: 3,
      sharpeWeight: 2,
      riskAversion: 30,
      budgetWeight: 50,
      sharpes,
      covariance,
    }),
  );
  for (const bits of range(64).map((state) => bitsOf(state, 6))) {
    const [v, w] = [...decode(bits)].map((units) => units / 7);
    expect(energy(qubo, bits)).toBeCloseTo(
      -2 * (1.5 * v + 0.7 * w) + 30 * (0.04 * v * v + 0.02 * v * w + 0.02 * w * w) + 50 * (v + w - 1) ** 2,
      10,
    );
  }
});

test.each(['annealing', 'digital-annealing', 'quantum-annealing', 'bulk-search', 'mps'])(
  '%s allocates with 7 bits a strategy',
  async (solver) => {
    const result = await solve(prepare(syntheticMarket({ years: 2 }), { model: 'strategies', keep: 5 }), { solver });
    expect(sum(result.holdings[0])).toBe(127);
    expect(result.gap).toBeLessThan(0.1);
  },
);

test('diversification is 1 for one strategy, and falls with unlike ones', () => {
  const [alike, unlike] = [0.9, 0].map((value) => [
    [1, value],
    [value, 1],
  ]);
  expect([
    diversification(alike, [1, 0]),
    diversification(unlike, [0.5, 0.5]),
    diversification(alike, [0.5, 0.5]),
  ]).toEqual([1, 0.5, expect.closeTo(0.5 + 0.45 / Math.LN2, 8)]);
});
