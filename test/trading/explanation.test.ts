import { expect, test } from 'vitest';
import { mean, range, sum, variance } from '../../src/core/arrays.js';
import { byName } from '../../src/market/by-asset.js';
import { syntheticMarket } from '../../src/market/synthetic.js';
import { backtestDocument } from '../../src/report/documents/backtest.js';
import { planDocument } from '../../src/report/documents/today.js';
import { toHtml } from '../../src/report/forms/html.js';
import { toMarkdown } from '../../src/report/forms/markdown.js';
import { toText } from '../../src/report/forms/text.js';
import { backtest } from '../../src/trading/backtest.js';
import { planToday } from '../../src/trading/plan-today.js';

const market = syntheticMarket({ assets: 3, years: 1 });
const { assets, prices } = market;
const [a, b, c] = assets;

/** Three independent assets of volatility 20%, without fees. At γ = 10 the best weights are 1/3 + (μ − mean μ) / 0.4. */
const KNOWN = {
  window: 60,
  fee: 0,
  weights: { [c]: 1 },
  expectedReturns: { [a]: 0.14, [b]: 0.06, [c]: 0.04 },
  covariance: { assets, matrix: [0.04, 0, 0, 0, 0.04, 0, 0, 0, 0.04] },
};
const utility = (weights) => sum(weights.map((w, n) => w * KNOWN.expectedReturns[assets[n]] - 5 * 0.04 * w * w));
const FREE = [0.15, -0.05, -0.1].map((tilt) => 1 / 3 + tilt);

test('risk, return, groups and the cost of a limit equal their closed forms', async () => {
  const groups = { [a]: ['first'], [b]: ['rest'], [c]: ['rest'] };
  const model = { ...KNOWN, groups, groupLimit: { first: { max: 0.3 }, rest: { min: 0.1 } } };
  const { explanation } = (await planToday(market, { model })).plan;
  const best = [0.3, 0.375, 0.325];
  expect(explanation.before).toEqual({ return: expect.closeTo(0.04, 9), volatility: expect.closeTo(0.2, 9) });
  expect(explanation.after.return).toBeCloseTo(0.3 * 0.14 + 0.375 * 0.06 + 0.325 * 0.04, 5);
  expect(explanation.after.volatility).toBeCloseTo(0.2 * Math.hypot(...best), 5);
  expect(explanation.groups[0]).toEqual({ name: 'first', before: 0, after: expect.closeTo(0.3, 9), min: 0, max: 0.3 });
  expect(explanation.limitCosts).toEqual([
    { limit: 'group first', words: 'at most 30% in first', cost: expect.closeTo(utility(FREE) - utility(best), 6) },
  ]);
  expect(explanation.estimates[0]).toEqual({
    asset: a,
    return: expect.closeTo(0.14, 9),
    volatility: expect.closeTo(0.2, 9),
  });
});

test('a ceiling and a count are limits that bind, each with its own cost', async () => {
  const { plan } = await planToday(market, { model: { ...KNOWN, ceiling: 0.55, maxAssets: 2 } });
  const cost = (weights) => expect.closeTo(utility(weights) - utility([0.55, 0.45, 0]), 6);
  expect(plan.explanation.limitCosts).toMatchObject([
    { limit: 'number of assets', cost: cost(FREE) },
    { limit: 'ceiling', cost: cost([0.6, 0.4, 0]) },
  ]);
});

test('shrinkage that erases all differences is said above the orders, in every form', async () => {
  // The same returns in another order have the same mean.
  const shifted = (lag) => {
    const series = [100];
    for (let day = 1; day <= 60; day++)
      series.push(series.at(-1) * (1 + 0.01 * Math.sin((day * lag * Math.PI) / 30) + 1e-6 * lag));
    return Float64Array.from(series);
  };
  const alike = { ...market, dates: market.dates.slice(0, 61), prices: [1, 2, 3].map(shifted) };
  const { problem, plan } = await planToday(alike, { model: { window: 60, cash: 1e5 } });
  expect(plan.explanation.shrinkage).toBeCloseTo(1, 6);
  const document = planDocument(problem, plan, true);
  for (const form of [toText(document), toMarkdown(document), toHtml(document, [])]) {
    expect(form.split('no more than noise')).toHaveLength(2);
    expect(form.indexOf('no more than noise')).toBeLessThan(form.indexOf('Orders at'));
  }
  const asked = await planToday(alike, { model: { window: 60, cash: 1e5, shrinkage: 1 } });
  expect(asked.plan.cautions).toEqual([]);
});

test('a conflict shows its limits, and no figure of a plan that breaks them', async () => {
  const { problem, plan } = await planToday(market, { model: { window: 60, minWeight: 0.4, ceiling: 0.35 } });
  const text = toText(planDocument(problem, plan, false));
  expect(plan.conflict).toEqual(['minimum weight', 'ceiling']);
  expect(text).toContain('no plan exists');
  expect(text).not.toMatch(/band|budget|objective|Figures/);
});

const WALK = { window: 60, periodDays: 50 };

test('a benchmark has its own row, and the others their tracking error and information ratio against it', async () => {
  const { portfolios, days } = await backtest(market, { model: { ...WALK, benchmark: { [a]: 3, [b]: 1 } } });
  const index = [1];
  for (let day = 61; day < market.dates.length; day++) {
    const from = day - 1 - ((day - 61) % 50);
    index.push(index[from - 60] * sum([0.75, 0.25].map((w, n) => (w * prices[n][day]) / prices[n][from])));
  }
  expect(portfolios.at(-1)).toMatchObject({
    name: 'benchmark',
    equity: index.map((value) => expect.closeTo(value, 10)),
  });
  const { equity, trackingError, informationRatio } = portfolios[0];
  const active = range(days.length - 1).map((k) => equity[k + 1] / equity[k] - index[k + 1] / index[k]);
  expect(trackingError).toBeCloseTo(Math.sqrt(252 * variance(active)), 8);
  expect(informationRatio).toBeCloseTo((252 * mean(active)) / trackingError, 6);
});

test('buy and hold leaves the holdings alone', async () => {
  const { portfolios } = await backtest(market, { model: { ...WALK, holdings: { [a]: 10, [c]: 70 }, cash: 500 } });
  const value = (day) => 500 + 10 * prices[0][day] + 70 * prices[2][day];
  expect(portfolios[2]).toMatchObject({ name: 'buy and hold', turnover: 0, fees: 0 });
  expect(portfolios[2].equity.at(-1)).toBeCloseTo(value(market.dates.length - 1) / value(60), 10);
});

test.each([
  [{ expectedReturns: KNOWN.expectedReturns }, true],
  [{ covariance: KNOWN.covariance }, true],
  [{ forecasts: { [market.dates[10]]: byName(assets, [0.1, 0.2, 0.3]) } }, false],
])('estimates without a date are called hindsight: %#', async (estimates, isHindsight) => {
  const walked = await backtest(market, { model: { ...WALK, ...estimates } });
  const text = toText(backtestDocument(walked, false));
  expect(walked.notes.some((note) => note.startsWith('Hindsight:'))).toBe(isHindsight);
  expect(text.includes('Caution: Hindsight')).toBe(isHindsight);
  expect(text.includes('Walk-forward')).toBe(!isHindsight);
});
