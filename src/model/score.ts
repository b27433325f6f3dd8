import { addTerms, planCost } from './costs.js';
import { tradedUnits, TURNOVER_NAME, turnoverCap } from './limits/turnover.js';
import { binds, excess, totalUsage } from './limits/usage.js';
import { portfolioBefore, portfolioOf, type TrajectoryProblem } from './trajectory.js';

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
    const traded = problem.turnover ? tradedUnits(portfolioBefore(problem, units, t), portfolio) : 0;
    if (traded > turnoverCap(problem, t))
      found.push({ period, limit: TURNOVER_NAME, value: traded, min: 0, max: problem.turnover!.max });
  });
  return found;
}

/** A limit that a plan stands at, with the periods in which it does. */
export interface Binding {
  limit: string;
  periods: string[];
}

export function bindingLimits(problem: TrajectoryProblem, units: Int32Array): Binding[] {
  const where = (holds: (portfolio: Int32Array, t: number) => boolean): string[] =>
    problem.periods.filter((_, t) => holds(portfolioOf(problem, units, t), t));
  // Moving one more unit from one asset to another would trade two.
  const isAtCap = (portfolio: Int32Array, t: number): boolean =>
    tradedUnits(portfolioBefore(problem, units, t), portfolio) + 2 > turnoverCap(problem, t);
  return [
    ...problem.limits.map((limit) => ({ limit: limit.name, periods: where((portfolio) => binds(limit, portfolio)) })),
    { limit: TURNOVER_NAME, periods: where(isAtCap) },
  ].filter(({ periods }) => periods.length > 0);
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
