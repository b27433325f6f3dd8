import { expect, test } from 'vitest';
import { parseProblem, prepare, score, solve, syntheticMarket, toQubo } from '../../../src/index.js';
import { enumerated, mandateSpec, planCost } from '../../support/mandate.js';
import { dynamicSpec } from '../../support/problems.js';

test.each(['exact', 'pooled-search', 'annealing', 'relaxation'])('%s keeps all the limits at once', async (solver) => {
  const spec = mandateSpec(22);
  const { holdings, objective } = await solve(parseProblem(spec), { solver, bound: false });
  expect(planCost(spec, holdings)).toBeCloseTo(objective, 10);
  if (['exact', 'pooled-search'].includes(solver)) expect(objective).toBeCloseTo(enumerated(spec), 10);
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
  [{ maxAssets: 3, bands: { max: 0.3 } }, ['number of assets', 'ceiling']],
  [{ groups: ['A0', 'A1'].map((name) => ({ name, assets: [name], min: 0.6 })) }, ['group A0', 'group A1']],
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
