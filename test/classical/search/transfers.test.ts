// The transfers kernel against plain TypeScript, which scores every whole plan from scratch.
import { describe, expect, test } from 'vitest';
import { startingPlan, transferModel, Transfers } from '../../../src/classical/search/transfers.js';
import { geometric, range, sum, toRows } from '../../../src/core/arrays.js';
import { Random } from '../../../src/core/random.js';
import { excess, totalUsage } from '../../../src/model/limits/usage.js';
import { objective } from '../../../src/model/score.js';
import { parseProblem } from '../../../src/problems/parse.js';
import { Clock } from '../../../src/core/clock.js';
import { enumerated, mandateSpec, planCost } from '../../support/mandate.js';

const NO_LIMITS = { maxAssets: undefined, minWeight: undefined, groups: undefined, maxTurnover: undefined };

const CASES = {
  'quadratic fees': { ...NO_LIMITS, tradeCost: { quadratic: 0.05 } },
  'linear fees': { ...NO_LIMITS, tradeCost: { linear: 0.02 } },
  'a cap on turnover': { ...NO_LIMITS, maxTurnover: 0.4 },
  'every limit at once': {},
};

function loaded(problem) {
  const model = transferModel(problem);
  return { transfers: new Transfers(model), unit: model.unit, model };
}

/** The objective, with a fine for each unit by which a limit or the cap on turnover is missed. */
function finedCost(problem, { turnoverCaps }, units, fine) {
  const rows = toRows(units, problem.assets.length);
  const misses = rows.map((row, t) => {
    const traded = sum(row.map((held, n) => Math.abs(held - (rows[t - 1] ?? problem.initial)[n])));
    return (
      Math.max(0, traded - turnoverCaps[t]) + sum(problem.limits.map((limit) => excess(limit, totalUsage(limit, row))))
    );
  });
  return objective(problem, units) + fine * sum(misses);
}

/** The kernel's last descent: it tries the same transfers in the same order, each in doubling amounts while that gains. */
function plainDescent({ lower, upper, periods, turnover }, start, cost, noise) {
  const assets = lower.length;
  let plan = start;
  const at = (t, n) => plan[t * assets + n];
  const held = periods.map((_, t) => range(assets).filter((n) => at(t, n) > lower[n]));
  const endOfRun = (t, n) => (t + 1 < periods.length && at(t + 1, n) === at(t, n) ? endOfRun(t + 1, n) : t);
  const improve = (from, to, first, last, amount = 1) => {
    const next = plan.slice();
    for (let t = first; t <= last; t++) {
      const moved = Math.min(amount, at(t, from) - lower[from], upper[to] - at(t, to));
      next[t * assets + from] -= moved;
      next[t * assets + to] += moved;
    }
    if (cost(next) - cost(plan) >= -noise) return;
    plan = next;
    // An asset joins a period's list at its end, and the last one takes the place of one that leaves.
    held.forEach((list, t) => {
      if (at(t, to) > lower[to] && !list.includes(to)) list.push(to);
      if (at(t, from) > lower[from] || !list.includes(from)) return;
      list[list.indexOf(from)] = list.at(-1);
      list.pop();
    });
    improve(from, to, first, last, 2 * amount);
  };
  for (let before; before !== plan;) {
    before = plan;
    held.forEach((list, t) => {
      for (let k = list.length - 1; k >= 0; k = Math.min(k, list.length) - 1) {
        const [from, ownEnd] = [list[k], endOfRun(t, list[k])];
        for (const to of range(assets).filter((n) => n !== from)) {
          improve(from, to, t, t);
          if (turnover && ownEnd < periods.length - 1) improve(from, to, t, periods.length - 1);
          if (ownEnd > t) improve(from, to, t, ownEnd);
          const otherEnd = endOfRun(t, to);
          if (otherEnd > t && otherEnd < ownEnd) improve(from, to, t, otherEnd);
        }
      }
    });
  }
  return plan;
}

/** A plan that keeps the budget and the bounds, and holds some portfolios for several periods. */
function randomPlan({ upper, periods, spec }, random) {
  let portfolio;
  const fresh = () => {
    const units = [...upper].flatMap((most, n) => range(most).map(() => n));
    const taken = random.shuffle(units).slice(0, spec.budget);
    return range(upper.length).map((n) => taken.filter((asset) => asset === n).length);
  };
  return Int32Array.from(periods.flatMap(() => (portfolio = portfolio && random.below(2) ? portfolio : fresh())));
}

describe.each(Object.entries(CASES))('with %s', (_, settings) => {
  // At a fine near the gain from a move, a wrong price of a miss changes the outcome as a wrong cost does.
  test.each([0.3, 1000])('a descent ends where the plain one does, at a fine of %d typical gains', async (gains) => {
    for (const seed of range(8)) {
      const problem = parseProblem(mandateSpec(seed, { assets: 6, periods: 4, ...settings }));
      const start = randomPlan(problem, new Random(seed));
      const { transfers, unit, model } = loaded(problem);
      const [fine, noise] = [gains * unit, 1e-6 * unit];
      transfers.begin(start, 0, fine);
      const expected = plainDescent(problem, start, (plan) => finedCost(problem, model, plan, fine), noise);
      expect(expected).not.toEqual(start);
      expect(await transfers.descend({ fine, noise }, new Clock())).toEqual(expected);
    }
  });

  test('an anneal keeps only plans that are feasible and better, and the best of a few is the optimum by enumeration', async () => {
    const STAGES = 150;
    let solvable = 0;
    for (const seed of range(4)) {
      const spec = mandateSpec(seed, { assets: 4, budget: 7, ...settings });
      const [problem, optimum] = [parseProblem(spec), enumerated(spec)];
      if (optimum === Infinity) continue;
      solvable++;
      const costOf = (plan) => planCost(spec, toRows(plan, 4));
      const ends = [];
      for (const walk of range(8)) {
        const { transfers, unit } = loaded(problem);
        transfers.call.seed(seed + 1, 2 * walk);
        transfers.begin(startingPlan(problem), unit, unit);
        // The kernel follows a plan's cost and totals by their changes alone, so an error in any would add up and show.
        let [plan, lowest] = [transfers.plan, Infinity];
        for (const stage of range(STAGES)) {
          transfers.call.stage(100, geometric(10 * unit, 0.01 * unit, stage, STAGES), Number(stage > 0.8 * STAGES));
          if (String(transfers.plan) === String(plan)) continue;
          expect(costOf((plan = transfers.plan))).toBeLessThan(lowest);
          lowest = costOf(plan);
        }
        ends.push(costOf(await transfers.descend({ fine: 1e9 * unit, noise: 1e-9 * unit }, new Clock())));
        expect(ends.at(-1)).toBeLessThanOrEqual(lowest);
      }
      expect(Math.min(...ends)).toBeCloseTo(optimum, 10);
    }
    expect(solvable).toBeGreaterThan(1);
  });
});
