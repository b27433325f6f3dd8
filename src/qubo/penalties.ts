import { largestMagnitude, mean, range, sum } from '../core/arrays.js';
import { isGross } from '../model/limits/gross.js';
import { isNet } from '../model/limits/net.js';
import { fixedBudget, type TrajectoryProblem } from '../model/trajectory.js';
import { portfolioUnit } from './energy-unit.js';

/** A period's QUBO has weight · v² + centre · v added for each limit, v being the units by which the limit is missed. */
export interface Penalty {
  weight: number;
  centre: number;
}

/** Keeps infeasible states strictly above the feasible ones, not tied with them. */
export const MARGIN = 1.02;

/** The most that the trading costs around holding (t, n) can change when it moves by one unit. */
export function tradeSwing({ costs, lower, upper, initial, periods }: TrajectoryProblem, t: number, n: number): number {
  const link = (period: number): number => {
    const at = period * lower.length + n;
    const furthest = period > 0 ? upper[n] - lower[n] : Math.max(upper[n] - initial[n], initial[n] - lower[n]);
    return (
      Math.abs(costs.tradeSquare[at]) * Math.max(1, 2 * furthest - 1) + costs.tradeLinear[at] + costs.tradeFixed[at]
    );
  };
  return link(t) + (t + 1 < periods.length ? link(t + 1) : 0);
}

/**
 * The least of Σ price_m · u_m within the bounds, with the units above the lower bounds adding up to `fewest` … `most`.
 * `order` lists the assets by rising price.
 */
function cheapest(
  { lower, upper }: TrajectoryProblem,
  price: (asset: number) => number,
  order: number[],
  fewest: number,
  most: number,
): number {
  let [total, placed] = [0, 0];
  for (const m of order) {
    const units = Math.max(0, Math.min(upper[m] - lower[m], (price(m) < 0 ? most : fewest) - placed));
    total += price(m) * (lower[m] + units);
    placed += units;
  }
  return total;
}

/**
 * With too many units, taking one from some held asset saves at least `saving`; with too few, adding one to some asset
 * with room costs at most `price`. Centred between the two, the penalty need only cover half their difference. Then one
 * step towards the budget always lowers the energy, so the ground state is feasible.
 */
function budgetPenalty(problem: TrajectoryProblem, t: number, budget: number): Penalty {
  const { costs, lower, upper } = problem;
  const assets = lower.length;
  const free = budget - sum(lower);
  const marginals = range(assets).map((n) => {
    const at = t * assets + n;
    const row = costs.quadratic[t].subarray(n * assets, (n + 1) * assets);
    const swing = tradeSwing(problem, t, n) + Math.abs(costs.absolute[at]);
    const rising = range(assets).sort((a, b) => row[a] - row[b]);
    const leastRisk = cheapest(problem, (m) => row[m], rising, free + 1, Infinity);
    const mostRisk = -cheapest(problem, (m) => -row[m], rising.reverse(), 0, free - 1);
    return {
      room: upper[n] - lower[n],
      saving: costs.linear[at] + 2 * leastRisk - row[n] - swing,
      price: costs.linear[at] + 2 * mostRisk + row[n] + swing,
    };
  });
  // Any portfolio of `unit` units must use some asset at or after the one where filling in ascending order would end.
  const atUnit = (key: 'saving' | 'price', unit: number): number | undefined => {
    let filled = 0;
    return marginals.toSorted((a, b) => a[key] - b[key]).find(({ room }) => (filled += room) >= unit)?.[key];
  };
  const price = atUnit('price', Math.max(1, free)) ?? 0;
  const saving = atUnit('saving', free + 1) ?? price;
  const floor = 1e-3 * largestMagnitude(marginals.flatMap((marginal) => [marginal.price, marginal.saving])) || 1;
  return { weight: Math.max((MARGIN * (price - saving)) / 2, floor), centre: -(price + saving) / 2 };
}

/** Under limits other than net and gross units no single step need help, so the penalty covers changing the whole period. */
export const coversWholePeriod = ({ turnover, limits }: TrajectoryProblem): boolean =>
  turnover !== undefined || !limits.every((limit) => isNet(limit) || isGross(limit));

/**
 * The most that a step towards the limits can change the objective. A step is one unit, unless the net position is
 * fixed: then a long and a short must go together.
 */
function stepPenalty(problem: TrajectoryProblem, t: number): Penalty {
  const { costs, lower, upper } = problem;
  const assets = lower.length;
  const steps = range(assets).map((n) => {
    const at = t * assets + n;
    const row = costs.quadratic[t].subarray(n * assets, (n + 1) * assets);
    const risk = row.reduce((total, value, m) => total + 2 * Math.abs(value) * Math.max(upper[m], -lower[m]), 0);
    return Math.abs(costs.linear[at]) + Math.abs(costs.absolute[at]) + risk + tradeSwing(problem, t, n);
  });
  if (coversWholePeriod(problem))
    return { weight: MARGIN * sum(steps.map((step, n) => step * (upper[n] - lower[n]))) || 1, centre: 0 };
  const unitsInStep = problem.limits.some((limit) => isNet(limit) && limit.min === limit.max) ? 2 : 1;
  return { weight: MARGIN * unitsInStep * largestMagnitude(steps) || 1, centre: 0 };
}

/** A penalty for each period, derived from the coefficients so that the QUBO's ground state is feasible. */
export function derivePenalties(problem: TrajectoryProblem): Penalty[] {
  const { penalty: weight } = problem;
  if (weight !== undefined) return problem.periods.map(() => ({ weight, centre: 0 }));
  const budget = fixedBudget(problem);
  const penalties = problem.periods.map((_, t) =>
    budget === undefined ? stepPenalty(problem, t) : budgetPenalty(problem, t, budget),
  );
  if (!problem.turnover) return penalties;
  // Under a cap on turnover, mending one period may change all the others.
  const wholePlan = sum(penalties.map((penalty) => penalty.weight));
  return penalties.map(() => ({ weight: wholePlan, centre: 0 }));
}

/**
 * The share of the derived penalties that suits a search. One that covers a whole period is hundreds of times a move's
 * gain, and would freeze every bit, so a search starts from a move's gain instead. Otherwise the share is 1.
 */
export function searchPenaltyScale(problem: TrajectoryProblem): number {
  if (problem.penalty !== undefined || !coversWholePeriod(problem)) return 1;
  return Math.min(1, portfolioUnit(problem) / mean(derivePenalties(problem).map(({ weight }) => weight)));
}
