// What follows from a limit's usage, whatever its kind.
import { range } from '../../core/arrays.js';
import { LIMIT_KINDS } from './kinds.js';
import type { ConvexUsage, Limit } from './limit.js';

/** How much of a limit `units` of one asset take up. */
export function usage(limit: Limit, asset: number, units: number): number {
  return LIMIT_KINDS[limit.kind].usage(limit, asset, units);
}

/** The holdings at which an asset's usage may bend or jump. It is linear between them, within low … high. */
export function usageKinks(limit: Limit, asset: number, low: number, high: number): number[] {
  const kind = LIMIT_KINDS[limit.kind];
  if (kind.slopes) return [0];
  return kind.kinks ? kind.kinks(limit, asset) : range(high - low + 1).map((step) => low + step);
}

/** The least and the most usage over the holdings low … high. */
export function usageRange(limit: Limit, asset: number, low: number, high: number): [least: number, most: number] {
  const atEnds = [usage(limit, asset, low), usage(limit, asset, high)];
  let [least, most] = [Math.min(...atEnds), Math.max(...atEnds)];
  for (const kink of usageKinks(limit, asset, low, high)) {
    for (let step = -1; step <= 1; step++) {
      const value = usage(limit, asset, Math.max(low, Math.min(high, kink + step)));
      [least, most] = [Math.min(least, value), Math.max(most, value)];
    }
  }
  return [least, most];
}

/** How far a sum of usages may lie from the true total. A search may discard only what misses a limit by more. */
export function usageRounding(limit: Limit): number {
  return LIMIT_KINDS[limit.kind].rounding?.(limit) ?? 0;
}

/** A portfolio's usage of a limit. It lies outside the limit exactly when the true total does. */
export function totalUsage(limit: Limit, portfolio: ArrayLike<number>): number {
  let total = 0;
  for (let n = 0; n < portfolio.length; n++) total += usage(limit, n, portfolio[n]);
  const { exactTotal } = LIMIT_KINDS[limit.kind];
  const { min, max } = limit;
  if (!exactTotal || Math.min(Math.abs(total - min), Math.abs(total - max)) > usageRounding(limit)) return total;
  const exact = exactTotal(limit, portfolio);
  // A miss may be too small for floating point to show, and must still count.
  const least = (end: number): number => Math.max(Math.abs(end) * Number.EPSILON, Number.MIN_VALUE);
  if (exact.minus(max).sign > 0) return Math.max(exact.toNumber(), max + least(max));
  return exact.minus(min).sign < 0 ? Math.min(exact.toNumber(), min - least(min)) : exact.toNumber();
}

/**
 * What `totalUsage` would be after adding `step` units of one asset to a portfolio whose usage is `total`. Updating a sum
 * of money rounds it, so near an end of the limit the total is worked out afresh.
 */
export function totalAfterStep(
  limit: Limit,
  portfolio: Int32Array,
  total: number,
  asset: number,
  step: number,
): number {
  const units = portfolio[asset];
  const rough = total + usage(limit, asset, units + step) - usage(limit, asset, units);
  const isClose = Math.min(Math.abs(rough - limit.min), Math.abs(rough - limit.max)) < usageRounding(limit);
  return isClose ? totalUsage(limit, portfolio.with(asset, units + step)) : rough;
}

export function meetsLimits(limits: Limit[], portfolio: ArrayLike<number>): boolean {
  return limits.every((limit) => excess(limit, totalUsage(limit, portfolio)) === 0);
}

/** How far a total lies outside a limit; 0 inside it. */
export function excess(limit: Pick<Limit, 'min' | 'max'>, total: number): number {
  return Math.max(0, limit.min - total, total - limit.max);
}

/** What one unit of each asset costs, if the limit is in money. Every other limit counts whole numbers. */
export function pricesOf(limit: Limit): Float64Array | undefined {
  return LIMIT_KINDS[limit.kind].prices?.(limit);
}

/**
 * Each asset's [a, b] if usage is a · u + b · |u| and overstating |u| can never help to meet the limit. A QUBO or an LP
 * file can then write the limit in u and |u|, and needs no variable for each value of a holding.
 */
export function convexSlopes(limit: Limit, assets: number): (readonly [a: number, b: number])[] | undefined {
  const kind = LIMIT_KINDS[limit.kind];
  if (!kind.slopes) return undefined;
  const slopes = range(assets).map((n) => kind.slopes!(limit, n));
  const isLinear = slopes.every(([, b]) => b === 0);
  return isLinear || (limit.min <= 0 && slopes.every(([a, b]) => Math.abs(a) <= b)) ? slopes : undefined;
}

/** The part of a limit that a continuous method can follow. */
export function convexUsage(limit: Limit, assets: number): ConvexUsage {
  const kind = LIMIT_KINDS[limit.kind];
  if (kind.relaxed) return kind.relaxed(limit, assets);
  const slopes = convexSlopes(limit, assets);
  const [slope, atZero] = [0, 1].map((part) => new Float64Array(assets).map((_, n) => slopes?.[n][part] ?? 0));
  return {
    offset: 0,
    slope,
    atZero,
    atInitial: new Float64Array(assets),
    min: slopes && !atZero.some(Boolean) ? limit.min : -Infinity,
    max: slopes ? limit.max : Infinity,
  };
}

/** Whether nothing is known of a limit but its usage, which may then jump at any holding. */
export function isIrregular(limit: Limit): boolean {
  const { slopes, kinks } = LIMIT_KINDS[limit.kind];
  return !slopes && !kinks;
}

/** Whether a portfolio stands at an end of an inequality. A lower end of 0 that nothing could fall below does not count. */
export function binds(limit: Limit, portfolio: Int32Array): boolean {
  const kind = LIMIT_KINDS[limit.kind];
  if (kind.binds) return kind.binds(limit, portfolio);
  const total = totalUsage(limit, portfolio);
  return limit.min < limit.max && !kind.prices && (total === limit.max || (total === limit.min && total !== 0));
}
