// A problem with an asset count or a minimum weight, as the hull relaxation sees it. Whatever it leaves out of the
// problem, or changes in it, can only lower the optimum.
import { mean, range, sum } from '../../../core/arrays.js';
import type { Limit } from '../../../model/limits/limit.js';
import { isNet } from '../../../model/limits/net.js';
import { turnoverCap } from '../../../model/limits/turnover.js';
import { convexSlopes, convexUsage, usage, usageKinks, usageRounding } from '../../../model/limits/usage.js';
import type { TrajectoryProblem } from '../../../model/trajectory.js';
import { HULL } from '../defaults.js';

/** A limit in one period: min ≤ Σ_n weights[n] · (the measure of asset n) ≤ max. */
export interface Row {
  period: number;
  /** The units held, 1 if any are, or the units traded into the period. */
  measure: 'units' | 'held' | 'traded';
  weights: Float64Array;
  min: number;
  max: number;
  /** The usage of a usual holding. */
  scale: number;
}

/** Plain data, with flat arrays period-major. Holdings are never negative. */
export interface HullModel {
  assets: number;
  periods: number;
  initial: Float64Array;
  /** The fewest units of each asset, if it is held. */
  least: Int32Array;
  constant: number;
  linear: Float64Array;
  /** The costs of |Δ| and of Δ², neither of them negative. */
  fee: Float64Array;
  tradeSquare: Float64Array;
  /** Costs of u² that stand for concave costs of trading. */
  concave: Float64Array;
  rows: Row[];
  /** Whether the rows and `least` stand for every limit in full. */
  hasAllLimits: boolean;
  /** The size of the terms of a usual holding's cost. */
  costScale: number;
}

const isCount = ({ kind }: Limit): boolean => kind === 'assetCount';
const isBuyIn = ({ kind }: Limit): boolean => kind === 'buyIn';

/** Whether the hull relaxation takes a problem, and sees more of it than the plain relaxation does. */
export function suitsHull({ limits, lower, costs, periods }: TrajectoryProblem): boolean {
  return (
    limits.some((limit) => isCount(limit) || isBuyIn(limit)) &&
    lower.length <= HULL.mostAssets &&
    lower.length * periods.length ** 2 <= HULL.mostRuns &&
    [lower, costs.tradeLinear, costs.tradeFixed].every((values) => values.every((value) => value >= 0))
  );
}

/** The least holding of an asset that does not break a minimum weight on its own. */
function leastHeld({ limits, upper }: TrajectoryProblem, n: number): number {
  let least = 1;
  for (const limit of limits.filter(isBuyIn)) {
    const next = Math.min(...usageKinks(limit, n, 0, upper[n]).filter((kink) => kink > 1));
    // Usage is linear between kinks, so what is too much at both ends is too much all the way.
    if (next < Infinity && [1, next - 1].every((units) => usage(limit, n, units) > limit.max))
      least = Math.max(least, next);
  }
  return least;
}

/** The units of a holding, if the budget were shared equally among as many assets as may be held. */
function usualHolding({ limits, upper }: TrajectoryProblem, least: Int32Array): number {
  const budget = Math.min(sum(upper), ...limits.filter(isNet).map(({ max }) => max));
  const count = Math.min(upper.length, HULL.usualCount, ...limits.filter(isCount).map(({ max }) => max));
  return Math.max(mean(least), budget / Math.max(1, count));
}

/** A limit as a row, if it is linear in the units, or in which assets are held. */
function rowOf(limit: Limit, assets: number, holding: number): Omit<Row, 'period'> | undefined {
  if (isCount(limit)) {
    const weights = Float64Array.from(range(assets), (n) => usage(limit, n, 1));
    return { measure: 'held', weights, min: -Infinity, max: limit.max, scale: 1 };
  }
  const { offset, slope, atZero, atInitial, min, max } = convexUsage(limit, assets);
  const weights = slope.map((value, n) => value + atZero[n]);
  if (!weights.some(Boolean)) return undefined;
  return {
    measure: 'units',
    weights,
    // Usage by trading is left out, which understates the total: only the upper end still holds.
    min: atInitial.some(Boolean) ? -Infinity : min - offset - usageRounding(limit),
    max: max - offset + usageRounding(limit),
    scale: holding * mean(weights.filter(Boolean).map(Math.abs)),
  };
}

function rowsOf(problem: TrajectoryProblem, holding: number): Row[] {
  const { limits, upper, initial, periods } = problem;
  const ones = new Float64Array(upper.length).fill(1);
  const shared = limits.flatMap((limit) => rowOf(limit, upper.length, holding) ?? []);
  return range(periods.length).flatMap((period) => {
    const max = turnoverCap(problem, period);
    const turnover = { measure: 'traded' as const, weights: ones, min: -Infinity, max, scale: holding };
    return [...shared, ...(max < Infinity ? [turnover] : [])].map((row) => {
      // An open end is closed where no plan can reach it.
      const reach = sum(row.weights.map((weight, n) => Math.abs(weight) * (1 + upper[n] + Math.abs(initial[n]))));
      return { ...row, period, min: Math.max(row.min, -reach), max: Math.min(row.max, reach) };
    });
  });
}

export function hullModel(problem: TrajectoryProblem): HullModel {
  const { costs, initial, upper } = problem;
  const [assets, periods] = [upper.length, problem.periods.length];
  const least = upper.map((_, n) => leastHeld(problem, n));
  const linear = costs.linear.map((slope, at) => slope + costs.absolute[at]);
  const [fee, concave] = [costs.tradeLinear.slice(), new Float64Array(linear.length)];
  let { constant } = costs;
  costs.tradeSquare.forEach((square, at) => {
    if (square >= 0) return;
    const n = at % assets;
    if (at < assets) {
      concave[at] += square;
      linear[at] -= 2 * square * initial[n];
      constant += square * initial[n] ** 2;
      return;
    }
    // From v to u units, Δ² is at most upper · |Δ|, which the fee takes as far as it can, and at most u² + v².
    const byFee = Math.min(-square, fee[at] / Math.max(1, upper[n]));
    fee[at] = Math.max(0, fee[at] - byFee * upper[n]);
    concave[at] += square + byFee;
    concave[at - assets] += square + byFee;
  });
  const holding = usualHolding(problem, least);
  const sizes = linear.map((slope, at) => {
    const square = costs.quadratic[Math.floor(at / assets)][(at % assets) * (assets + 1)];
    return holding * (Math.abs(slope) + fee[at] + holding * (Math.abs(square) + Math.abs(costs.tradeSquare[at])));
  });
  return {
    ...{ assets, periods, initial, least, constant, linear, fee, concave },
    tradeSquare: costs.tradeSquare.map((square) => Math.max(0, square)),
    rows: rowsOf(problem, holding),
    hasAllLimits: problem.limits.every((limit) => isCount(limit) || isBuyIn(limit) || convexSlopes(limit, assets)),
    costScale: mean(sizes) || 1,
  };
}

/**
 * The units traded from the initial holding, which may be a fraction. Between the whole numbers on either side of it this
 * follows the chord, which is exact for whole units and more than |units − initial|.
 */
export function firstTrade(initial: number, units: number): number {
  const below = Math.floor(initial);
  const fraction = initial - below;
  return units > below && units < below + 1
    ? fraction + (1 - 2 * fraction) * (units - below)
    : Math.abs(units - initial);
}
