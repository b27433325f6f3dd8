// Classical help for shots that miss the budget. It is no part of a circuit's method, and is always shown apart.
import type { BasisState } from '../../circuit/basis.js';
import { sum } from '../../core/arrays.js';
import { holdingCost, tradeCost } from '../../model/costs.js';
import { fixedBudget, type TrajectoryProblem } from '../../model/trajectory.js';
import { isBetter, judge, type Problem, type Verdict } from '../../problems/problem.js';
import { NANOSECONDS } from '../../simulator/defaults.js';
import { visiting, type Work } from '../../core/work.js';
import type { Sampling, Tally } from './tally.js';

export const cannotRepair = (problem: Problem): string | undefined =>
  problem.kind === 'trajectory' && fixedBudget(problem) !== undefined
    ? undefined
    : 'repair mends only a fixed budget, which must be the only limit';

/** The change in the objective if holding n of period t moves by `step`. */
function changeOf(
  { costs, initial, periods }: TrajectoryProblem,
  plan: Int32Array,
  t: number,
  n: number,
  step: number,
): number {
  const [assets, at] = [initial.length, t * initial.length + n];
  const [row, before] = [n * assets, t > 0 ? plan[at - assets] : initial[n]];
  const own = (units: number): number =>
    holdingCost(costs, at, units) +
    tradeCost(costs, at, units - before) +
    (t + 1 < periods.length ? tradeCost(costs, at + assets, plan[at + assets] - units) : 0);
  let pull = 0;
  for (let m = 0; m < assets; m++) pull += costs.quadratic[t][row + m] * plan[t * assets + m];
  return own(plan[at] + step) - own(plan[at]) + 2 * step * pull + costs.quadratic[t][row + n];
}

/** Brings each period to the budget one unit at a time, always where that costs least. A plan that meets it is left as it is. */
function repaired(problem: TrajectoryProblem, answer: Int32Array): Int32Array {
  const { lower, upper, periods } = problem;
  const assets = lower.length;
  const plan = answer.map((units, at) => Math.min(units, upper[at % assets]));
  for (const t of periods.keys()) {
    const miss = fixedBudget(problem)! - sum(plan.subarray(t * assets, (t + 1) * assets));
    for (let [left, step] = [Math.abs(miss), Math.sign(miss)]; left > 0; left--) {
      let [best, least] = [-1, Infinity];
      for (let n = 0; n < assets; n++) {
        const hasRoom = plan[t * assets + n] !== (step > 0 ? upper : lower)[n];
        const change = hasRoom ? changeOf(problem, plan, t, n, step) : Infinity;
        if (change < least) [best, least] = [n, change];
      }
      if (best >= 0) plan[t * assets + best] += step;
    }
  }
  return plan;
}

/** Repairs some shots, and gives their figures and the best plan. */
export function* repairing(tally: Tally, shots: BasisState[]): Work<{ sampling: Sampling; answer: Int32Array }> {
  const problem = tally.problem as TrajectoryProblem;
  let [best, feasible] = [undefined as (Verdict & { answer: Int32Array }) | undefined, 0];
  const work = problem.periods.length * problem.assets.length ** 3 * NANOSECONDS.lookup;
  yield* visiting(shots, work, (state) => {
    const answer = repaired(problem, tally.answerOf(state));
    const verdict = judge(problem, answer);
    feasible += Number(verdict.excess === 0);
    if (!best || isBetter(verdict, best)) best = { ...verdict, answer };
  });
  const [share, objective] = [feasible / shots.length, best!.excess === 0 ? best!.objective : null];
  return {
    sampling: { shots: shots.length, feasibleShare: share, lastFeasibleShare: share, bestProbability: null, objective },
    answer: best!.answer,
  };
}
