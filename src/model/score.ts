import { addTerms, planCost } from './costs.js';
import { excess, totalUsage } from './limits/usage.js';
import { portfolioOf, type TrajectoryProblem } from './trajectory.js';

/** A bound or a limit that a plan breaks. */
export interface Violation {
  period: string;
  limit: string;
  value: number;
  min: number;
  max: number;
}

export function violations(problem: TrajectoryProblem, units: Int32Array): Violation[] {
  const found: Violation[] = [];
  problem.periods.forEach((period, t) => {
    const portfolio = portfolioOf(problem, units, t);
    portfolio.forEach((value, n) => {
      const [min, max] = [problem.lower[n], problem.upper[n]];
      if (value < min || value > max) found.push({ period, limit: `units of ${problem.assets[n]}`, value, min, max });
    });
    for (const limit of problem.limits) {
      const value = totalUsage(limit, portfolio);
      if (excess(limit, value) > 0) found.push({ period, limit: limit.name, value, min: limit.min, max: limit.max });
    }
  });
  return found;
}

export function objective(problem: TrajectoryProblem, units: Int32Array | Float64Array): number {
  return planCost(problem.costs, problem.initial, units);
}

/** The objective, term by term. */
export function termValues(problem: TrajectoryProblem, units: Int32Array): Record<string, number> {
  const { terms, periods, assets, initial } = problem;
  return Object.fromEntries(
    terms.map((term) => [term.name, planCost(addTerms([term], periods.length, assets.length), initial, units)]),
  );
}
