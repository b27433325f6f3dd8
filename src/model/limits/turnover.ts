/** A limit on trading: Σ_n |u[t][n] − u[t−1][n]| ≤ max in every period from `first` on. */
export interface Turnover {
  max: number;
  /** 0 if the trades from the initial holdings count, and else 1. */
  first: number;
}

export const TURNOVER_NAME = 'turnover';

/** Initial holdings may be fractions, whose sums round. A cap that is met exactly must count as met. */
export const TURNOVER_ROUNDING = 1e-7;

/** The most units that may be traded into a period: Infinity where there is no cap. */
export function turnoverCap({ turnover }: { turnover?: Turnover }, period: number): number {
  return turnover && period >= turnover.first ? turnover.max + TURNOVER_ROUNDING : Infinity;
}

export function tradedUnits(before: ArrayLike<number>, after: ArrayLike<number>): number {
  let total = 0;
  for (let n = 0; n < after.length; n++) total += Math.abs(after[n] - before[n]);
  return total;
}

/** Whether the trades into a period keep the cap. They are the same in either direction. */
export function mayTrade(
  problem: { turnover?: Turnover },
  period: number,
  before: ArrayLike<number>,
  after: ArrayLike<number>,
): boolean {
  return !problem.turnover || tradedUnits(before, after) <= turnoverCap(problem, period);
}
