import { addTerms, type Costs, type Term } from './costs.js';
import type { Limit } from './limits/limit.js';
import { isNet } from './limits/net.js';
import type { Turnover } from './limits/turnover.js';
import { pricesOf } from './limits/usage.js';

/** The content of a problem file for each model, by its name. Each folder of problems/ adds its own entry. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- filled by declaration merging
export interface ModelSpecs {}

/** The content of a problem file, with defaults filled in. */
export type ProblemSpec = ModelSpecs[keyof ModelSpecs];

/**
 * The one model: whole units u[period][asset] within bounds, an objective made of terms, and limits on each period.
 * It is plain data, so it can be sent to another thread.
 */
export interface TrajectoryProblem {
  kind: 'trajectory';
  /** The problem file that this was built from. */
  spec: ProblemSpec;
  assets: string[];
  periods: string[];
  /** Fewest and most units of each asset. */
  lower: Int32Array;
  upper: Int32Array;
  /** Units held before the first period; they may be fractions. */
  initial: Float64Array;
  terms: Term[];
  /** The sum of the terms. */
  costs: Costs;
  limits: Limit[];
  /** The one limit that links the periods. */
  turnover?: Turnover;
  /** A penalty weight for the QUBO, in place of the derived one. */
  penalty?: number;
}

export function trajectoryProblem(parts: Omit<TrajectoryProblem, 'kind' | 'costs'>): TrajectoryProblem {
  return { kind: 'trajectory', ...parts, costs: addTerms(parts.terms, parts.periods.length, parts.assets.length) };
}

/** The units that every period must add up to, if that is the problem's only limit. */
export function fixedBudget({ limits, turnover }: TrajectoryProblem): number | undefined {
  const [limit] = limits;
  return limits.length === 1 && !turnover && isNet(limit) && limit.min === limit.max ? limit.max : undefined;
}

/** The problem's only limit with its prices, if that limit is in money. */
export function cashLimit({ limits }: TrajectoryProblem): { limit: Limit; prices: Float64Array } | undefined {
  const prices = limits.length === 1 ? pricesOf(limits[0]) : undefined;
  return prices && { limit: limits[0], prices };
}

/** The most values that one holding can take. */
export function levelCount({ lower, upper }: Pick<TrajectoryProblem, 'lower' | 'upper'>): number {
  return upper.reduce((most, top, n) => Math.max(most, top - lower[n] + 1), 1);
}

export function portfolioOf(problem: TrajectoryProblem, units: Int32Array, period: number): Int32Array {
  if (problem.periods.length === 1) return units;
  return units.subarray(period * problem.assets.length, (period + 1) * problem.assets.length);
}

/** What is held before the trades of a period. */
export function portfolioBefore(problem: TrajectoryProblem, units: Int32Array, period: number): ArrayLike<number> {
  return period === 0 ? problem.initial : portfolioOf(problem, units, period - 1);
}

/** One portfolio a period, joined into period-major units. */
export function planOf(portfolios: readonly ArrayLike<number>[]): Int32Array {
  const assets = portfolios[0].length;
  const units = new Int32Array(portfolios.length * assets);
  portfolios.forEach((portfolio, t) => units.set(portfolio, t * assets));
  return units;
}

/** One period on its own, blind to trading. Its `spec` is still that of the whole problem. */
export function periodProblem(problem: TrajectoryProblem, period: number): TrajectoryProblem {
  const { costs, assets, periods } = problem;
  const part = (values: Float64Array): Float64Array =>
    values.slice(period * assets.length, (period + 1) * assets.length);
  const term = {
    name: 'period',
    quadratic: [costs.quadratic[period]],
    linear: part(costs.linear),
    absolute: part(costs.absolute),
  };
  return trajectoryProblem({ ...problem, periods: [periods[period]], terms: [term], turnover: undefined });
}

/** A problem cut off after its first periods. */
export function firstPeriods(problem: TrajectoryProblem, count: number): TrajectoryProblem {
  const { constant, quadratic, ...flat } = problem.costs;
  const parts = Object.entries(flat).map(([name, values]) => [name, values.slice(0, count * problem.assets.length)]);
  const term = { name: 'all', constant, quadratic: quadratic.slice(0, count), ...Object.fromEntries(parts) };
  return trajectoryProblem({ ...problem, periods: problem.periods.slice(0, count), terms: [term] });
}
