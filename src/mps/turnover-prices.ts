// A cap on turnover links two periods, so it cannot be a charge. Its Lagrangian is a linear fee, though: each period's
// trades get a price, which rises while the state trades more than the cap allows, and falls while it trades less.
import { mean } from '../core/arrays.js';
import { tradedUnits, turnoverCap } from '../model/limits/turnover.js';
import { portfolioBefore, portfolioOf, type TrajectoryProblem } from '../model/trajectory.js';
import { TURNOVER_PRICE } from './defaults.js';

/** For each period, in typical gains from one move. None is 0 under a cap, so that the MPO keeps its shape. */
export const firstPrices = (problem: TrajectoryProblem): number[] =>
  problem.periods.map((_, t) => (turnoverCap(problem, t) < Infinity ? TURNOVER_PRICE.first : 0));

/** The prices after a sweep whose state gave these plans. `progress` runs from 0 to 1 over the anneal. */
export function nextPrices(
  problem: TrajectoryProblem,
  prices: number[],
  plans: Int32Array[],
  progress: number,
): number[] {
  const { firstStep, lastStep, least } = TURNOVER_PRICE;
  const step = firstStep * (lastStep / firstStep) ** progress;
  return prices.map((price, t) => {
    if (price === 0) return 0;
    const traded = mean(
      plans.map((plan) => tradedUnits(portfolioBefore(problem, plan, t), portfolioOf(problem, plan, t))),
    );
    const cap = turnoverCap(problem, t);
    return Math.max(least, price + step * Math.min(1, (traded - cap) / Math.max(2, cap)));
  });
}
