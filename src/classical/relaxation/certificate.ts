import { holdingCost, tradeCost } from '../../model/costs.js';
import { turnoverCap } from '../../model/limits/turnover.js';
import { usage, usageKinks } from '../../model/limits/usage.js';
import type { TrajectoryProblem } from '../../model/trajectory.js';
import type { Box } from './period-projection.js';

/** The least of f over the whole numbers low … high, where f is a parabola with `curvature` · u² between the kinks. */
function wholeMinimum(f: (u: number) => number, low: number, high: number, kinks: number[], curvature: number): number {
  let least = Math.min(f(low), f(high));
  if (high - low <= 16) {
    for (let u = low + 1; u < high; u++) least = Math.min(least, f(u));
    return least;
  }
  const ends = [low, high, ...kinks.flatMap((kink) => [Math.ceil(kink) - 1, Math.round(kink), Math.floor(kink) + 1])]
    .filter((u) => u >= low && u <= high)
    .sort((a, b) => a - b);
  ends.forEach((end, k) => {
    least = Math.min(least, f(end));
    const start = ends[k - 1] ?? end;
    if (curvature <= 0 || end - start < 2) return;
    const vertex = (start + end) / 2 - (f(end) - f(start)) / (end - start) / (2 * curvature);
    if (vertex > start && vertex < end) least = Math.min(least, f(Math.floor(vertex)), f(Math.ceil(vertex)));
  });
  return least;
}

/** The dual variables of `certify`, in terms of units. Any values give a valid bound, and good ones a tight bound. */
interface Duals {
  /** In each period, uᵀQu ≥ tangent · u − concavity_n · u_n² + a constant; `constant` is their sum. */
  tangent: Float64Array;
  concavity: (period: number, asset: number) => number;
  constant: number;
  /** The price of each trade into period t, for t ≥ 1. */
  linkPrices: Float64Array;
  /** [period][limit]: the price of a limit, positive at its upper end. */
  limitPrices: Float64Array[];
  /** The price of each period's cap on turnover: not negative, and 0 where there is none. */
  turnoverPrices: Float64Array;
}

/**
 * A lower bound on every whole-unit plan in a box, by weak duality. With risk replaced by a tangent and the links and
 * limits priced, each holding and each trade stands alone, and is minimised exactly with all its true costs.
 */
export function certify(problem: TrajectoryProblem, box: Box, duals: Duals): number {
  const { costs, limits, initial } = problem;
  const assets = initial.length;
  const { tangent, linkPrices } = duals;
  let bound = costs.constant + duals.constant;
  duals.limitPrices.forEach((prices, t) => {
    limits.forEach(({ min, max }, k) => (bound -= prices[k] * (prices[k] > 0 ? max : min)));
    const turnoverPrice = duals.turnoverPrices[t];
    if (turnoverPrice > 0) bound -= turnoverPrice * turnoverCap(problem, t);
    for (let n = 0, at = t * assets; n < assets; n++, at++) {
      const slope = tangent[at] + (t > 0 ? linkPrices[at] : 0) - (linkPrices[at + assets] ?? 0);
      const concavity = duals.concavity(t, n);
      const trading = (change: number): number => tradeCost(costs, at, change) + turnoverPrice * Math.abs(change);
      const holding = (u: number): number => {
        let value = (slope - concavity * u) * u + holdingCost(costs, at, u) + (t === 0 ? trading(u - initial[n]) : 0);
        for (let k = 0; k < limits.length; k++) if (prices[k] !== 0) value += prices[k] * usage(limits[k], n, u);
        return value;
      };
      const kinks = [0, initial[n], ...limits.flatMap((limit) => usageKinks(limit, n, box.lower[at], box.upper[at]))];
      bound += wholeMinimum(
        holding,
        box.lower[at],
        box.upper[at],
        kinks,
        (t === 0 ? costs.tradeSquare[at] : 0) - concavity,
      );
      if (t === 0) continue;
      const trade = (change: number): number => trading(change) - linkPrices[at] * change;
      bound += wholeMinimum(
        trade,
        box.lower[at] - box.upper[at - assets],
        box.upper[at] - box.lower[at - assets],
        [0],
        costs.tradeSquare[at],
      );
    }
  });
  return bound;
}
