// The search for mandates in fine units, on many mandates whose answers HiGHS or their making settles.
import { expect, test } from 'vitest';
import { range } from '../../../src/core/arrays.js';
import { parseProblem, solve } from '../../../src/index.js';
import { brokenRows, fractionalOptimum, leastTurnover, plantedMandate } from '../../support/fine-mandate.js';

/** What whole basis points may cost a small plan, in basis points of the objective. */
const GRID = 0.6;

const searched = (spec, settings?) => solve(parseProblem(spec), { solver: 'pooled-search', bound: false, ...settings });

async function expectPlan(spec, seed) {
  const { status, holdings } = await searched(spec, { seed, options: { rounds: 1 } });
  expect(status, `seed ${seed}`).toBe('feasible');
  expect(brokenRows(spec, holdings)).toEqual([]);
}

test.each([0, 3, 100])('a mandate drawn within %d units of a hidden portfolio gets a plan', async (slack) => {
  for (const seed of range(20))
    await expectPlan(plantedMandate(seed, { slack, assets: 20 + 3 * seed, held: 5 + (seed % 12) }), seed);
});

test('a mandate gets a plan under the lowest cap on turnover that allows one', async () => {
  for (const seed of range(15)) {
    const spec = plantedMandate(seed, { slack: 400, assets: 16 + seed, held: 5 + (seed % 5) });
    await expectPlan({ ...spec, maxTurnover: (await leastTurnover(spec)) + 1e-9 }, seed);
  }
});

test.each([
  ['a count and a minimum weight', { assets: 12, held: 5 }],
  ['cash', { assets: 12, held: 5, cashWeight: { min: 0.02, max: 0.2 } }],
  ['10-5-40', { assets: 20, held: 18, periods: 2, tenFiveForty: true, minWeight: 0.02, maxTurnover: 0.7 }],
])("with %s and no risk, the plan is HiGHS's optimum", async (_, shape) => {
  for (const seed of range(2)) {
    const spec = plantedMandate(seed, { slack: 1000, riskAversion: 0, ...shape });
    const [optimum, { objective, holdings }] = [await fractionalOptimum(spec), await searched(spec)];
    expect(brokenRows(spec, holdings)).toEqual([]);
    expect(1e4 * objective - optimum).toBeGreaterThan(-1e-4);
    expect(1e4 * objective - optimum).toBeLessThan(GRID);
  }
});

test('with risk, the plan is the best of all supports, each solved by HiGHS', async () => {
  for (const seed of range(2)) {
    const spec = plantedMandate(seed, { assets: 6, held: 3, periods: 1, slack: 2500, groups: 2 });
    const costs = [];
    for (const set of range(64).map((bits) => range(6).map((n) => (bits >> n) & 1))) {
      if (set.filter(Boolean).length > 3) continue;
      const rows = set.map((isHeld, n) => (isHeld ? `u0_${n} >= ${100 * spec.minWeight}` : `u0_${n} <= 0`));
      costs.push(await fractionalOptimum({ ...spec, maxAssets: undefined, minWeight: undefined }, rows));
    }
    expect(Math.abs(1e4 * (await searched(spec)).objective - Math.min(...costs))).toBeLessThan(GRID);
  }
});

test('the plan is the same on one thread and on two', async () => {
  const spec = plantedMandate(5, { assets: 80, held: 20, slack: 600 });
  const settings = { options: { rounds: 4 } };
  expect((await searched(spec, { ...settings, threads: 2 })).holdings).toEqual(
    (await searched(spec, settings)).holdings,
  );
});
