import { sum } from '../../../core/arrays.js';
import { turnoverCap } from '../../../model/limits/turnover.js';
import type { TrajectoryProblem } from '../../../model/trajectory.js';
import { wholeBox } from '../continuous.js';
import type { Box } from '../period-projection.js';
import type { HullModel, Row } from './model.js';

/** Units are whole, so a bound on them is rounded inwards: but not by a whole unit for a trace of rounding error. */
const SLACK = 1e-6;

/**
 * A box that has every feasible plan, narrowed by what the limits and the turnover allow each holding. The less a path can
 * hold, the more of the count the relaxation must spend on an asset. Every end of a range keeps the minimum weight. If the
 * problem has no plan, a range may be empty.
 */
export function rootBox(problem: TrajectoryProblem, { assets, periods, least, initial, rows }: HullModel): Box {
  const { lower, upper } = wholeBox(problem);
  const isNet = ({ measure, weights }: Row): boolean => measure === 'units' && weights.every((weight) => weight === 1);
  const net = rows.find(isNet) ?? { min: -Infinity, max: Infinity };
  for (let t = 0, first = 0; t < periods; t++, first += assets) {
    // Purchases and sales add up to at most the cap, and differ by the change in the net units.
    const cap = turnoverCap(problem, t);
    const before = t === 0 ? { min: sum(initial), max: sum(initial) } : net;
    const [bought, sold] = [net.max - before.min, before.max - net.min].map((rise) => Math.min(cap, (cap + rise) / 2));
    for (let n = 0, at = first; n < assets; n++, at++) {
      const [low, high] = t === 0 ? [initial[n], initial[n]] : [lower[at - assets], upper[at - assets]];
      lower[at] = Math.max(lower[at], Math.ceil(low - sold - SLACK));
      upper[at] = Math.min(upper[at], Math.floor(high + bought + SLACK));
      if (lower[at] > 0) lower[at] = Math.max(lower[at], least[n]);
    }
    for (const { period, measure, weights, max } of rows) {
      if (period !== t || measure !== 'units' || weights.some((weight) => weight < 0)) continue;
      const spare = max - sum(weights.map((weight, n) => weight * lower[first + n]));
      weights.forEach((weight, n) => {
        const most = lower[first + n] + Math.floor(spare / weight + SLACK);
        if (weight > 0) upper[first + n] = Math.min(upper[first + n], Math.max(-1, most));
      });
    }
    for (let n = 0, at = first; n < assets; n++, at++) if (upper[at] > 0 && upper[at] < least[n]) upper[at] = 0;
  }
  return { lower, upper };
}
