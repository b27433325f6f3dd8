// The swaps kernel against the same walk in plain TypeScript, which scores every neighbour from scratch.
import { describe, expect, test } from 'vitest';
import { CoreWalker } from '../../../src/classical/search/core-walk.js';
import { dot, quadraticForm, range, sum } from '../../../src/core/arrays.js';
import { Random } from '../../../src/core/random.js';
import { holdingCost, tradeCost } from '../../../src/model/costs.js';
import { objective } from '../../../src/model/score.js';
import { levelCount } from '../../../src/model/trajectory.js';
import { dynamic, everyPlan, frictions, isFeasible } from '../../support/problems.js';

const withFloors = (problem) => ({ ...problem, lower: problem.lower.map((_, n) => n % 2) });

const CASES = {
  'a budget and linear fees': (seed) =>
    dynamic({ seed, assets: 5, periods: 1, bits: 2, budget: 7, initial: [3, 0, 2, 1, 1], tradeCost: { linear: 0.01 } }),
  'floors above zero': (seed) =>
    withFloors(dynamic({ seed, assets: 6, periods: 1, bits: 2, budget: 9, riskAversion: 50 })),
  'shorts, under net and gross limits': (seed) =>
    frictions({ seed, assets: 5, periods: 1, maxPerAsset: 2, maxUnits: 5, capital: 2, minNet: -1 }),
  'more slots than one vector holds': (seed) =>
    dynamic({ seed, assets: 11, periods: 1, bits: 1, budget: 5, riskAversion: 50 }),
};

/** A one-period problem. Any gradient will do for the fractional optimum's, which only steers the walk. */
function period(problem, random) {
  const { costs, lower, initial } = problem;
  const feasible = [];
  for (const units of everyPlan(problem)) if (isFeasible(problem, units)) feasible.push(units.slice());
  const any = () => feasible[random.below(feasible.length)];
  const [levels, quadratic] = [levelCount(problem), costs.quadratic[0]];
  const table = Float64Array.from(range(lower.length * levels), (at) => {
    const n = Math.floor(at / levels);
    const units = lower[n] + (at % levels);
    return holdingCost(costs, n, units) + tradeCost(costs, n, units - initial[n]);
  });
  const near = any();
  const gradient = Float64Array.from(lower, (_, n) => 2 * dot(near, quadratic.subarray(n * lower.length)));
  const cost = (units) => objective(problem, units);
  const walker = new CoreWalker(problem);
  const search = (start, walk, excess = table.map(() => 0)) =>
    walker
      .search(
        { quadratic, table },
        { gradient, excess },
        start,
        { size: 99, greed: 1, gainTenure: 1, lossTenure: 1, ...walk },
        random,
      )
      .sort((a, b) => cost(a) - cost(b));
  const reduced = (units) => cost(units) - quadraticForm(quadratic, units) + dot(gradient, units);
  return { problem, feasible, any, table, cost, reduced, search };
}

/** The kernel chooses by some 13 bits of each value, so it may order moves differently that are closer than this share. */
const RESOLUTION = 2e-3;

/**
 * The portfolios visited, up to the first choice that is too close to call. A step takes a unit from one holding, or gives
 * one to another, or both. At tenures of 1 nothing is random: a step just cannot be undone by the next.
 */
function plainWalk({ feasible, cost, reduced }, start, greed, steps) {
  const visited = [start];
  const followed = (units) => cost(units) + (greed - 1) * reduced(units);
  const slots = (units) => [...units].flatMap((held) => [Math.max(0, held), Math.max(0, -held)]);
  const change = (from, to) => slots(to).map((units, s) => units - slots(from)[s]);
  while (visited.length <= steps) {
    const current = visited.at(-1);
    const last = change(visited.at(-2) ?? start, current);
    const open = feasible.filter((units) => {
      if (![1, 2].includes(sum(units.map((held, n) => Math.abs(held - current[n]))))) return false;
      const by = change(current, units);
      const changesSide = units.some((held, n) => held * current[n] < 0);
      return Math.abs(sum(by)) <= 1 && !changesSide && by.every((units, s) => units * last[s] >= 0);
    });
    const values = open.sort((a, b) => followed(a) - followed(b)).map(followed);
    if (!(values[1] - values[0] > RESOLUTION * (values.at(-1) - values[0]))) break;
    visited.push(open[0]);
  }
  return visited;
}

describe.each(Object.entries(CASES))('with %s', (_, make) => {
  const periods = range(4).map((seed) => period(make(seed), new Random(seed)));

  test.each([1, 3])('after every step it has kept the best four of the plain walk, at a greed of %i', (greed) => {
    let compared = 0;
    for (const each of periods) {
      for (const start of range(3).map(each.any)) {
        const visited = plainWalk(each, start, greed, 8);
        for (const steps of range(visited.length)) {
          const distinct = [...new Set(visited.slice(0, steps + 1))];
          expect(each.search(start, { steps, greed })).toEqual(
            distinct.sort((a, b) => each.cost(a) - each.cost(b)).slice(0, 4),
          );
          compared++;
        }
      }
    }
    expect(compared).toBeGreaterThan(60);
  });

  test('a long walk keeps the limits, and finds the optimum by enumeration', () => {
    for (const { problem, feasible, any, cost, search } of periods) {
      const kept = search(any(), { steps: 500, gainTenure: 3, lossTenure: 2 });
      expect(kept.map((units) => isFeasible(problem, units))).toEqual([true, true, true, true]);
      expect(cost(kept[0])).toBe(Math.min(...feasible.map(cost)));
    }
  });
});

test('a small core is the holdings of the start, and those of the lowest reduced cost', () => {
  const { feasible, table, cost, search } = period(CASES['more slots than one vector holds'](1), new Random(1));
  const start = Int32Array.of(0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1);
  // The first unit of asset n has a reduced cost of n, so assets 0 and 1 join the core.
  const excess = table.map((_, at) => (at % 2) * (at >> 1));
  const within = feasible.filter((units) => sum(units.subarray(2, 6)) === 0).sort((a, b) => cost(a) - cost(b));
  const kept = search(start, { size: 2, steps: 200, gainTenure: 2, lossTenure: 2 }, excess);
  expect(kept[0]).toEqual(within[0]);
  expect(within).toEqual(expect.arrayContaining(kept));
});
