import { expect, test } from 'vitest';
import { range, sum } from '../../../src/core/arrays.js';
import { prepare, solve, syntheticMarket, toQubo } from '../../../src/index.js';
import { objective } from '../../../src/model/score.js';
import { trajectoryProblem } from '../../../src/model/trajectory.js';
import { resultDocument } from '../../../src/report/documents/result.js';
import { dynamic, everyPlan, frictions, isFeasible } from '../../support/problems.js';

const best = (problem, alternatives, settings) =>
  solve(problem, { solver: 'exact', options: { alternatives }, ...settings });

const keepsCap = ({ turnover, initial, periods }, plan, held = [...initial, ...plan]) =>
  !turnover ||
  periods.every(
    (_, t) =>
      sum(initial.map((_, n) => Math.abs(plan[t * initial.length + n] - held[t * initial.length + n]))) <= turnover.max,
  );

function enumerated(problem) {
  const plans = [];
  for (const plan of everyPlan(problem))
    if (isFeasible(problem, plan) && keepsCap(problem, plan))
      plans.push({ key: plan.join(), objective: objective(problem, plan) });
  return plans.sort((a, b) => a.objective - b.objective);
}

/** Only the fees are left, so thousands of plans tie. */
function tied() {
  const problem = dynamic({ assets: 3, periods: 5, bits: 1, budget: 2 });
  const wide = dynamic({ assets: 4, periods: 4, bits: 1, budget: 2 });
  return [problem, wide].map((each) =>
    trajectoryProblem({ ...each, terms: each.terms.filter(({ name }) => name === 'trading') }),
  );
}

const CASES = [
  ...range(4).map((seed) => dynamic({ seed, assets: 4, periods: 4, bits: 1, budget: 2, fee: 0.05 * seed })),
  dynamic({ assets: 3, periods: 3, bits: 2, budget: 4, initial: [1, 0.5, 2], tradeCost: { linear: 0.02 } }),
  { ...dynamic({ assets: 3, periods: 3, bits: 2, budget: 4, initial: [2, 1, 1] }), turnover: { max: 2, first: 0 } },
  dynamic({ assets: 6, periods: 1, bits: 2, budget: 7 }),
  frictions({ assets: 2, periods: 3, maxPerAsset: 2, maxUnits: 2, capital: 1, minNet: -1 }),
  ...tied(),
];

test.each(CASES.map((problem, k) => [k, problem]))(
  'the best plans of problem %i are those of enumeration',
  async (_, problem) => {
    const all = enumerated(problem);
    const objectiveOf = new Map(all.map(({ key, objective: own }) => [key, own]));
    for (const count of [1, 7, 1000]) {
      const { details, status, notes } = await best(problem, count);
      const keys = details.alternatives.map(({ holdings }) => holdings.flat().join());
      const wanted = all.slice(0, count).map((plan) => expect.closeTo(plan.objective, 11));
      expect(status).toBe('optimal');
      expect(new Set(keys).size).toBe(keys.length);
      expect(keys.map((key) => objectiveOf.get(key))).toEqual(wanted);
      expect(details.alternatives.map((plan) => plan.objective)).toEqual(wanted);
      expect(notes.some((note) => note.includes('has only'))).toBe(all.length < count);
      details.shared.flat().forEach((units, at) => {
        const values = new Set(keys.map((key) => Number(key.split(',')[at])));
        expect(units).toBe(values.size === 1 ? [...values][0] : null);
      });
    }
  },
);

test('at L a longer list begins with the shorter one, and the report shows what is firm', async () => {
  const problem = prepare(syntheticMarket(), { size: 'L', preset: 'stiff' });
  const [few, many] = [await best(problem, 30), await best(problem, 2000)];
  expect(many.details.alternatives.slice(0, 30)).toEqual(few.details.alternatives);
  const { summary, tables } = resultDocument(problem, few);
  expect(summary.join()).toMatch(/the best 30 plans. They agree on 1\d\d of the 136 holdings/);
  expect(tables.find(({ id }) => id === 'shared-holdings').rows.flat()).toContainEqual(
    expect.stringMatching(/^\d to \d$/),
  );
});

test('a stop is said, and the trees decline', async () => {
  expect((await best(CASES[0], 5, { signal: AbortSignal.abort() })).notes.join()).toContain('0 of the 5 best plans');
  await expect(solve(CASES[0], { solver: 'exact', options: { alternatives: 5, method: 'trees' } })).rejects.toThrow(
    /need a list/,
  );
});

test.each([
  ['mps', undefined],
  ['vqe', undefined],
  ['annealing', 'unary'],
])("%s's samples are counted among the best 100 plans, each plan once", async (solver, encoding) => {
  const problem = dynamic({ assets: 3, periods: 2, bits: 2, budget: 4 });
  const { details } = await solve(problem, { solver, encoding });
  const { decode } = toQubo(problem, { encoding });
  const drawn = new Set(details.samples.map(({ bits }) => decode(bits).join()));
  const top = enumerated(problem).slice(0, 100);
  expect(details.drawn.ofBest).toEqual({
    plans: 100,
    found: top.filter(({ key }) => drawn.has(key)).length,
    objective: expect.closeTo(top[99].objective, 12),
  });
});
