import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { range, sum } from '../../../src/core/arrays.js';
import { Random } from '../../../src/core/random.js';
import { convert, parseProblem, prepare, score, solve, syntheticMarket, toQubo } from '../../../src/index.js';
import { energy } from '../../../src/qubo/qubo.js';
import { findSolver } from '../../../src/solve/catalogue.js';
import { declineReason } from '../../../src/solver/run-solver.js';
import { solveLp } from '../../support/highs.js';
import { dynamicSpec } from '../../support/problems.js';

// The model again, from the manual: in weights, and with nothing from the product.
const TINY = 1e-9;
const traded = (before, after) => sum(after.map((w, n) => Math.abs(w - before[n])));
const initialWeights = ({ initial, budget }) => initial?.map((units) => units / budget);

function allows({ assets, maxAssets = Infinity, minWeight = 0, groups = [] }, weights) {
  const held = weights.filter(Boolean);
  const within = ({ assets: names, min = 0, max = 1 }) => {
    const total = sum(names.map((name) => weights[assets.indexOf(name)]));
    return total > min - TINY && total < max + TINY;
  };
  return held.length <= maxAssets && held.every((w) => w > minWeight - TINY) && groups.every(within);
}

/** The cost of one period with the trades into it; Infinity if it breaks a limit. */
function stepCost(spec, t, before, weights) {
  if (!allows(spec, weights) || (before && traded(before, weights) > (spec.maxTurnover ?? Infinity) + TINY))
    return Infinity;
  const active = weights.map((w, n) => w - (spec.benchmark?.[n] ?? 0));
  const risk = sum(active.flatMap((a, i) => active.map((b, j) => a * b * spec.covariances[t][i][j])));
  const { linear = 0, quadratic = 0 } = spec.tradeCost;
  const fees = before
    ? linear * traded(before, weights) + quadratic * sum(weights.map((w, n) => (w - before[n]) ** 2))
    : 0;
  return (spec.riskAversion / 2) * risk - sum(weights.map((w, n) => w * spec.returns[t][n])) + fees;
}

function planCost(spec, holdings) {
  const weights = holdings.map((row) => row.map((units) => units / spec.budget));
  return sum(weights.map((own, t) => stepCost(spec, t, t > 0 ? weights[t - 1] : initialWeights(spec), own)));
}

function enumerated(spec) {
  const spread = (left, assets) =>
    assets === 0
      ? left === 0
        ? [[]]
        : []
      : range(Math.min(left, 2 ** spec.bits - 1) + 1).flatMap((u) =>
          spread(left - u, assets - 1).map((rest) => [u / spec.budget, ...rest]),
        );
  const portfolios = spread(spec.budget, spec.assets.length).filter((weights) => allows(spec, weights));
  let costs = portfolios.map((weights) => stepCost(spec, 0, initialWeights(spec), weights));
  for (let t = 1; t < spec.periods.length; t++)
    costs = portfolios.map((weights) =>
      Math.min(...portfolios.map((before, k) => costs[k] + stepCost(spec, t, before, weights))),
    );
  return Math.min(...costs);
}

/** A small problem with every limit at once. Some have no plan. */
function mandateSpec(seed, { assets = 5, periods = 3, bits = 3, budget = 10, ...rest } = {}) {
  const random = new Random(seed, 5);
  const any = (values) => values[random.below(values.length)];
  const some = () =>
    random
      .shuffle(range(assets))
      .slice(0, 2)
      .map((n) => `A${n}`);
  const initial = range(assets).map(() => 0);
  for (let half = 0; half < 2 * budget; half++) initial[random.below(3)] += 0.5;
  return dynamicSpec({
    ...{ seed, assets, periods, bits, budget, riskAversion: any([2, 20]) },
    tradeCost: any([{ linear: 0.005 }, { quadratic: 0.02 }]),
    maxAssets: any([2, 3, 4]),
    minWeight: any([0.2, 0.3]),
    groups: [
      { name: 'one', assets: some(), max: any([0.5, 0.7]) },
      { name: 'two', assets: some(), min: any([0, 0.2]), max: 0.8 },
    ],
    maxTurnover: any([0.4, 0.6, 1]),
    benchmark: range(assets).map(() => 1 / assets),
    initial: any([initial, undefined]),
    ...rest,
  });
}

const property = (numRuns, check) => fc.assert(fc.asyncProperty(fc.nat(), check), { numRuns });

describe('with all the limits at once', () => {
  test.each([
    ['exact', 150],
    ['auto', 20],
    ['pooled-search', 60],
  ])('%s equals an enumeration, or names limits that cannot be met', (solver, runs) =>
    property(runs, async (seed) => {
      const spec = mandateSpec(seed);
      const [optimum, result] = [enumerated(spec), await solve(parseProblem(spec), { solver, bound: false })];
      if (optimum === Infinity) return expect(result.conflict.length).toBeGreaterThan(0);
      expect(result.objective).toBeCloseTo(optimum, 10);
      expect(planCost(spec, result.holdings)).toBeCloseTo(optimum, 10);
    }),
  );

  test.each(['exhaustive', 'branch-and-bound'])('%s proves the enumerated optimum', (solver) =>
    property(15, async (seed) => {
      const spec = mandateSpec(seed, { assets: 4, periods: 2, budget: 5 });
      const [optimum, result] = [enumerated(spec), await solve(parseProblem(spec), { solver })];
      expect(result.status).toBe(optimum === Infinity ? 'infeasible' : 'optimal');
      if (optimum < Infinity) expect(result.objective).toBeCloseTo(optimum, 10);
    }),
  );

  test("the relaxation's bound is valid, and rises under a cap on turnover", async () => {
    const boundOf = async (spec) =>
      (await solve(parseProblem(spec), { solver: 'relaxation', options: { iterations: 500 } })).bound;
    await property(30, async (seed) => {
      const spec = mandateSpec(seed);
      if (enumerated(spec) < Infinity) expect(await boundOf(spec)).toBeLessThanOrEqual(enumerated(spec) + 1e-12);
    });
    const free = dynamicSpec({ assets: 4, periods: 3, bits: 3, budget: 10, fee: 0, initial: [3, 3, 2, 2] });
    const capped = { ...free, maxTurnover: 0.2 };
    expect(await boundOf(capped)).toBeGreaterThan(enumerated(free) + 0.9 * (enumerated(capped) - enumerated(free)));
  });

  test('HiGHS finds that optimum in the LP file', () =>
    property(15, async (seed) => {
      const spec = mandateSpec(seed, { riskAversion: 0, tradeCost: { linear: 0.005 } });
      const found = await solveLp([...convert(parseProblem(spec), 'lp')].join(''));
      if (enumerated(spec) === Infinity) expect(found.status).toBe('Infeasible');
      else expect(found.objective).toBeCloseTo(enumerated(spec), 8);
    }));

  test("a feasible plan's bits have its objective as their energy", () =>
    property(30, async (seed) => {
      const problem = parseProblem(mandateSpec(seed));
      const { status, holdings, objective } = await solve(problem, { solver: 'exact' });
      if (status === 'infeasible') return;
      const { qubo, bitsOf, decode } = toQubo(problem);
      const bits = bitsOf(Int32Array.from(holdings.flat()));
      expect([...decode(bits)]).toEqual(holdings.flat());
      expect(energy(qubo, bits)).toBeCloseTo(objective, 7);
    }));

  test('mps conserves all but the cap on turnover, which it declines', async () => {
    expect(declineReason(findSolver('mps'), parseProblem(mandateSpec(1)))).toMatch(/turnover/);
    await property(15, async (seed) => {
      const spec = mandateSpec(seed, { maxTurnover: undefined });
      const result = await solve(parseProblem(spec), { solver: 'mps', bound: false });
      expect(result.holdings ? planCost(spec, result.holdings) : Infinity).toBeCloseTo(enumerated(spec), 10);
    });
  });
});

const TWO_BY_TWO = {
  assets: 2,
  periods: 2,
  bits: 2,
  budget: 3,
  fee: 0.001,
  returns: [
    [0.1, 0],
    [0, 0.1],
  ],
};

test.each([
  { maxAssets: 1, riskAversion: 300 },
  { minWeight: 0.5, riskAversion: 300 },
  { groups: [{ name: 'first', assets: ['A0'], min: 0.3, max: 0.7 }] },
  { maxTurnover: 2 / 3 },
  { maxTurnover: 1, initial: [0.5, 2.5] },
  { maxTurnover: 1, periods: 1, returns: [[0.1, 0]], initial: [0.25, 2.75] },
])("the QUBO's ground state keeps %j, which binds", async (keys) => {
  const spec = dynamicSpec({ ...TWO_BY_TWO, ...keys });
  const { qubo, decode } = toQubo(parseProblem(spec));
  const { bits, objective } = await solve({ kind: 'qubo', qubo }, { solver: 'exhaustive' });
  const free = { ...spec, maxAssets: undefined, minWeight: undefined, groups: undefined, maxTurnover: undefined };
  expect(enumerated(free)).toBeLessThan(enumerated(spec));
  expect(objective).toBeCloseTo(enumerated(spec), 9);
  expect(
    planCost(
      spec,
      spec.periods.map((_, t) => [...decode(bits).slice(2 * t, 2 * t + 2)]),
    ),
  ).toBeCloseTo(enumerated(spec), 10);
});

test('a limit that is met exactly is met, and is said to bind', async () => {
  const spec = dynamicSpec({
    ...{ assets: 3, periods: 1, bits: 7, budget: 100, initial: [40.1, 59.9, 0], maxTurnover: 0.222 },
    ...{ maxAssets: 2, minWeight: 0.29, groups: [{ name: 'second', assets: ['A1'], max: 0.71 }] },
  });
  const { violations, binding } = await score(parseProblem(spec), { holdings: [[29, 71, 0]] }, { bound: false });
  expect(violations).toEqual([]);
  expect(binding.map(({ limit }) => limit)).toEqual(['number of assets', 'minimum weight', 'group second', 'turnover']);
  const broken = await score(parseProblem(spec), { holdings: [[27, 72, 1]] }, { bound: false });
  expect(broken.violations.map(({ limit }) => limit)).toEqual(binding.map(({ limit }) => limit));
});

test.each([
  [{ maxAssets: 3, bands: { max: 0.3 } }, ['budget', 'number of assets']],
  [{ groups: ['A0', 'A1'].map((name) => ({ name, assets: [name], min: 0.6 })) }, ['budget', 'group A0', 'group A1']],
  [{ maxAssets: 10, maxTurnover: 0.5, initial: new Array(40).fill(25) }, ['number of assets', 'turnover']],
])('limits that cannot all be met in fine units are named, and no others: %j', async (keys, conflict) => {
  const spec = dynamicSpec({ assets: 40, periods: 2, bits: 10, budget: 1000, minWeight: 0.01, ...keys });
  expect(await solve(parseProblem(spec))).toMatchObject({ status: 'infeasible', conflict });
});

test('prepare turns its options into the keys of a problem', () => {
  const market = syntheticMarket({ assets: 4, years: 1 });
  const [a, b, c] = market.assets;
  const options = {
    ...{ size: '4x2x3x10', maxAssets: 3, minWeight: 0.2, maxTurnover: 0.4, benchmark: { [a]: 30, [b]: 10 } },
    groups: { [a]: ['Energy', 'UK'], [c]: ['UK'], UNPRICED: ['UK'] },
    groupLimit: { uk: { max: 0.5 } },
  };
  expect(prepare(market, { ...options, clusters: 'all' }).spec).toMatchObject({
    ...{ maxAssets: 3, minWeight: 0.2, maxTurnover: 0.4, benchmark: [0.75, 0.25, 0, 0] },
    groups: [{ name: 'UK', assets: [a, c], max: 0.5 }],
  });
  expect(() => prepare(market, { ...options, clusters: 2 })).toThrow(/maxAssets.*--clusters all/);
  expect(() => prepare(market, { ...options, clusters: 'all', groupLimit: { Enrgy: {} } })).toThrow(/Write "Energy"/);
});
