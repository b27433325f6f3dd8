// The 10-5-40 rule: no weight is over 10%, and the weights over 5% total at most 40%.
import { sum } from '../../core/arrays.js';
import { unitsWithin } from '../weights.js';
import type { Limit, LimitKind } from './limit.js';

interface ConcentrationLimit extends Limit {
  /** A holding above this many units counts in full. */
  threshold: number;
}

export const concentration: LimitKind<ConcentrationLimit> = {
  usage: ({ threshold }, _asset, units) => (units > threshold ? units : 0),
  kinks: ({ threshold }) => [threshold],
};

export const TEN_FIVE_FORTY = { ceiling: 0.1, threshold: 0.05, total: 0.4 };

export const CONCENTRATION_NAME = 'weights over 5%';

/**
 * The rule in units of a budget: the limit on large holdings, and the bounds `upper` lowered to 10%. `room` is an upper
 * bound on the units that the assets can then hold. `others` are the weights of holdings that have no units.
 */
export function tenFiveForty(
  budget: number,
  upper: Int32Array,
  others: number[] = [],
): { limit: Limit; upper: Int32Array; room: number } {
  const left = TEN_FIVE_FORTY.total - sum(others.filter((weight) => weight > TEN_FIVE_FORTY.threshold));
  const [ceiling, threshold, max] = [TEN_FIVE_FORTY.ceiling, TEN_FIVE_FORTY.threshold, left].map((weight) =>
    unitsWithin(weight, budget),
  );
  const limit: ConcentrationLimit = { name: CONCENTRATION_NAME, kind: 'concentration', threshold, min: 0, max };
  const lowered = upper.map((top) => Math.min(top, ceiling));
  // An asset above the threshold adds at most the ceiling less the threshold, and its whole holding counts.
  const belowThreshold = sum(lowered.map((top) => Math.min(top, threshold)));
  const aboveThreshold = Math.floor(max * (1 - threshold / Math.max(1, ceiling)) + 1e-9);
  return { limit, upper: lowered, room: Math.min(sum(lowered), belowThreshold + aboveThreshold) };
}
