// The search for mandates in fine units, against HiGHS.
import { expect, test } from 'vitest';
import { loadSupportKernel, solveWeights, supportModel } from '../../../src/classical/search/supports.js';
import { startingPlan } from '../../../src/classical/search/transfers.js';
import { range, sum } from '../../../src/core/arrays.js';
import { parseProblem, solve } from '../../../src/index.js';
import { objective } from '../../../src/model/score.js';
import { Clock } from '../../../src/core/clock.js';
import { brokenRows, fractionalOptimum, plantedMandate } from '../../support/fine-mandate.js';
import { dynamicSpec } from '../../support/problems.js';

const CONVEX = { maxAssets: undefined, minWeight: undefined };

const searched = (spec, settings?) => solve(parseProblem(spec), { solver: 'pooled-search', bound: false, ...settings });

test.each([
  ['linear fees', {}],
  ['impact', { tradeCost: { linear: 0.001, impact: 0.05 } }],
  ['no fees and no cap', { tradeCost: { linear: 0 }, maxTurnover: undefined }],
  ['no risk', { riskAversion: 0 }],
  ['cash', { cashWeight: { min: 0, max: 0.3 }, riskAversion: 200, maxTurnover: 0.5, groups: undefined }],
])("with %s, the best weights are HiGHS's", async (_, settings) => {
  const spec = plantedMandate(1, { assets: 9, held: 5, slack: 300, ...CONVEX, ...settings });
  const problem = parseProblem(spec);
  const model = supportModel(problem);
  const { kernel, units } = loadSupportKernel(model);
  kernel.doubles(units, 27).set(startingPlan(problem));
  kernel.call.begin();
  await solveWeights(kernel.call, model, new Clock());
  expect(1e4 * objective(problem, kernel.doubles(units, 27))).toBeCloseTo(await fractionalOptimum(spec), 1);
});

test('the plan is the same for every seed', async () => {
  const spec = plantedMandate(3, { assets: 12, held: 5, slack: 1000 });
  const results = [];
  for (const seed of [1, 2, 3]) results.push(await searched(spec, { seed }));
  expect(brokenRows(spec, results[0].holdings)).toEqual([]);
  for (const { holdings } of results) expect(holdings).toEqual(results[0].holdings);
});

test('cash is no asset to the count, and its change is no turnover', async () => {
  const spec = dynamicSpec({
    ...{ assets: 3, periods: 2, bits: 14, budget: 10_000, riskAversion: 0, tradeCost: { linear: 0.001 } },
    ...{ returns: range(2).map(() => [-0.05, -0.01, -0.02]), initial: [1500, 4500, 4000] },
    ...{ cashWeight: { min: 0, max: 1 }, maxAssets: 2, maxTurnover: 0.2 },
  });
  expect((await searched(spec)).holdings).toEqual([
    [0, 4500, 3500],
    [0, 4500, 1500],
  ]);
});

test('with cash in few units, the search finds the proven optimum', async () => {
  for (const seed of range(2)) {
    const spec = dynamicSpec({
      ...{ seed, assets: 4, periods: 3, bits: 3, budget: 10, riskAversion: 30, initial: [4, 3.5, 2.5, 0] },
      ...{ cashWeight: { min: 0.1, max: 0.5 }, maxAssets: 3, minWeight: 0.2, maxTurnover: 0.3 },
    });
    expect((await searched(spec)).objective).toBeCloseTo((await searched(spec, { solver: 'exact' })).objective, 10);
  }
});

test('a holding whose floor is its ceiling stays as it is, and takes a place', async () => {
  const fixed = (others) => range(12).map((n) => (n === 5 ? 0.1234 : others));
  const bands = { min: fixed(0), max: fixed(0.5) };
  const { holdings } = await searched(plantedMandate(1, { assets: 12, held: 4, slack: 5000, bands }));
  expect(holdings.map((row) => [row[5], row.filter(Boolean).length <= 4, sum(row)])).toEqual(
    range(3).map(() => [1234, true, 10_000]),
  );
});

test('limits that provably conflict end the search at once, even under a time limit', async () => {
  const result = await searched(plantedMandate(1, { maxTurnover: 0.01 }), { timeLimit: 600 });
  expect([result.status, result.stopped, result.details.rounds]).toEqual(['infeasible', 'done', 1]);
});

test('an abort ends the search with the plan that it has', async () => {
  const [spec, controller] = [plantedMandate(2, { slack: 300 }), new AbortController()];
  const result = await searched(spec, {
    timeLimit: 600,
    signal: controller.signal,
    observer: () => controller.abort(),
  });
  expect([result.stopped, brokenRows(spec, result.holdings)]).toEqual(['aborted', []]);
});
