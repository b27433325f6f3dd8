// The tabu kernel against the same walk in plain TypeScript, which scores every neighbour from scratch.
import { describe, expect, test } from 'vitest';
import { costTable, Tabu, tabuModel } from '../../../src/classical/search/tabu.js';
import { quadraticForm, range, sum } from '../../../src/core/arrays.js';
import { Random } from '../../../src/core/random.js';
import { meetsLimits } from '../../../src/model/limits/usage.js';
import { objective } from '../../../src/model/score.js';
import { planOf } from '../../../src/model/trajectory.js';
import { parseProblem } from '../../../src/problems/parse.js';
import { mandateSpec } from '../../support/mandate.js';
import { dynamic, everyPlan, frictions } from '../../support/problems.js';

const CASES = {
  'a budget and quadratic fees': (seed) => dynamic({ seed, assets: 6, periods: 3, bits: 2, budget: 7 }),
  'a budget and linear fees': (seed) =>
    dynamic({ seed, assets: 5, periods: 3, bits: 3, budget: 9, tradeCost: { linear: 0.01 } }),
  'shorts, under net and gross limits': (seed) =>
    frictions({ seed, assets: 5, maxPerAsset: 2, maxUnits: 5, capital: 2, minNet: -1 }),
  'groups, a count and a minimum weight': (seed) =>
    parseProblem(mandateSpec(seed, { maxTurnover: undefined, maxAssets: 4, minWeight: 0.2 })),
};

/** The middle period of a three-period problem, between two random portfolios. */
function middlePeriod(problem, random) {
  const feasible = [];
  for (const units of everyPlan({ ...problem, periods: ['one'] }))
    if (meetsLimits(problem.limits, units)) feasible.push(units.slice());
  const any = () => feasible[random.below(feasible.length)];
  const [before, after, model] = [any(), any(), tabuModel(problem)];
  const table = costTable(model, 1, { portfolio: before, weight: 1 }, { portfolio: after, weight: 1 });
  const tabu = new Tabu(model);
  return {
    ...{ feasible, any, model, table },
    cost: (units) => objective(problem, planOf([before, units, after])),
    risk: (units) => quadraticForm(problem.costs.quadratic[1], units),
    search: (start, walk) =>
      tabu.search(1, table, start, { kicks: 0, greed: 1, greedySteps: 0, tenure: 1, ...walk }, random),
  };
}

/** A step moves one holding, or two, by a unit. */
const isStep = (change) => change.every((by) => Math.abs(by) <= 1) && [1, 2].includes(sum(change.map(Math.abs)));

/** The best portfolio after each step. At a tenure of 1 nothing is random: a step just cannot be undone by the next. */
function plainWalk({ feasible, cost, risk }, start, { steps, greed, greedySteps }) {
  let [current, best, last] = [start, start, start.map(() => 0)];
  return range(steps).map((step) => {
    const changeTo = (units) => units.map((held, n) => held - current[n]);
    const isOpen = (change) => isStep(change) && change.every((by, n) => by * last[n] >= 0);
    const followed = (units) => risk(units) + (step < greedySteps ? greed : 1) * (cost(units) - risk(units));
    const [next = current] = feasible
      .filter((units) => isOpen(changeTo(units)))
      .sort((a, b) => followed(a) - followed(b));
    [last, current] = [changeTo(next), next];
    return cost(current) < cost(best) ? (best = current) : best;
  });
}

describe.each(Object.entries(CASES))('with %s', (_, make) => {
  const periods = range(5).map((seed) => middlePeriod(make(seed), new Random(seed)));

  test("the table and the matrix give the model's objective, up to a constant", () => {
    for (const { feasible, model, table, cost } of periods) {
      const { lower, levels, scale, matrices } = model;
      const width = matrices[1].length / lower.length;
      const seen = (units) =>
        sum(
          [...units].map(
            (held, n) =>
              table[n * levels + held - lower[n]] +
              (held * sum([...units].map((other, m) => matrices[1][n * width + m] * other))) / 2,
          ),
        );
      const offsets = feasible.map((units) => seen(units) - scale * cost(units));
      expect(Math.max(...offsets) - Math.min(...offsets)).toBeLessThan(1e-5);
    }
  });

  test.each([1, 3])('every step is the one that the plain walk takes, at a greed of %i', (greed) => {
    let improvements = 0;
    for (const period of periods) {
      for (const start of range(3).map(period.any)) {
        const walk = { steps: 10, greed, greedySteps: 4 };
        const expected = plainWalk(period, start, walk);
        expect(range(walk.steps).map((k) => period.search(start, { ...walk, steps: k + 1 }))).toEqual(expected);
        improvements += new Set(expected).size - 1;
      }
    }
    expect(improvements).toBeGreaterThan(3);
  });

  test('walks with kicks keep the limits, and the best of them is the best portfolio that steps can reach', () => {
    for (const { feasible, any, cost, search } of periods) {
      // A minimum weight can leave no way from one feasible portfolio to another.
      const start = any();
      const reachable = new Set([start]);
      for (const from of reachable)
        for (const units of feasible) if (isStep(units.map((held, n) => held - from[n]))) reachable.add(units);
      const found = range(20).map(() => search(start, { kicks: 4, steps: 40, tenure: 4 }));
      expect([...reachable].map(String)).toEqual(expect.arrayContaining(found.map(String)));
      expect(Math.min(...found.map(cost))).toBe(Math.min(...[...reachable].map(cost)));
    }
  });
});
