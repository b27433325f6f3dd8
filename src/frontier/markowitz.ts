import { range, sum } from '../core/arrays.js';

/** Model PS of Crama and Schyns: real weights that add up to 1 and earn a target return, at the least variance. */
export interface Markowitz {
  assets: string[];
  returns: Float64Array;
  /** Row-major. */
  covariance: Float64Array;
  floor: Float64Array;
  ceiling: Float64Array;
  /** A weight is 0, or at least this in size. */
  buyIn: number;
  maxAssets: number;
  /** The weights before trading, and the limits on each purchase and sale. */
  initial: Float64Array;
  maxBuy: number;
  maxSell: number;
  minBuy: number;
  minSell: number;
}

export type Interval = [low: number, high: number];

/** A weight within this tolerance of a limit counts as meeting it. */
export const SLACK = 1e-9;

/** What is left of some intervals outside the open range low … high. */
function without(intervals: Interval[], low: number, high: number): Interval[] {
  if (low >= high) return intervals;
  return intervals
    .flatMap(([a, b]): Interval[] => [
      [a, Math.min(b, low)],
      [Math.max(a, high), b],
    ])
    .filter(([a, b]) => a <= b);
}

/** The weights that each asset may take, as ascending intervals, some of them single points. */
export function allowedWeights(model: Markowitz): Interval[][] {
  const { floor, ceiling, buyIn, initial, maxBuy, maxSell, minBuy, minSell } = model;
  return range(floor.length).map((n) => {
    const outer: Interval = [Math.max(floor[n], initial[n] - maxSell), Math.min(ceiling[n], initial[n] + maxBuy)];
    const gaps = [
      [-buyIn, 0],
      [0, buyIn],
      [initial[n] - minSell, initial[n]],
      [initial[n], initial[n] + minBuy],
    ];
    return gaps.reduce((left, [low, high]) => without(left, low, high), outer[0] <= outer[1] ? [outer] : []);
  });
}

export function distanceTo(intervals: Interval[], weight: number): number {
  let least = Infinity;
  for (let k = 0; k < intervals.length; k++) {
    const below = intervals[k][0] - weight;
    const above = weight - intervals[k][1];
    const distance = below > above ? below : above;
    if (distance < least) least = distance;
  }
  return least > SLACK ? least : 0;
}

export function isConvex(model: Markowitz): boolean {
  return model.maxAssets >= model.assets.length && allowedWeights(model).every((intervals) => intervals.length <= 1);
}

/** Whether a portfolio meets every limit, adds up to 1 and earns the target. */
export function meetsLimits(model: Markowitz, target: number, weights: Float64Array): boolean {
  const scale = Math.max(...model.returns.map(Math.abs)) || 1;
  const earned = sum(weights.map((weight, n) => weight * model.returns[n]));
  const within = allowedWeights(model).every((intervals, n) => distanceTo(intervals, weights[n]) === 0);
  return (
    within &&
    weights.filter(Boolean).length <= model.maxAssets &&
    Math.abs(sum(weights) - 1) < 1e-8 &&
    Math.abs(earned - target) < 1e-8 * scale
  );
}

export interface WeightBox {
  lower: Float64Array;
  upper: Float64Array;
}

/** The box around the allowed weights: the convex relaxation. */
export function outerBox(allowed: Interval[][]): WeightBox {
  return {
    lower: Float64Array.from(allowed, (intervals) => intervals[0]?.[0] ?? Infinity),
    upper: Float64Array.from(allowed, (intervals) => intervals.at(-1)?.[1] ?? -Infinity),
  };
}

/** The portfolios of a box with the lowest and the highest return, if its weights can add up to 1. */
export function extremes(returns: Float64Array, { lower, upper }: WeightBox): [Float64Array, Float64Array] | undefined {
  if (lower.some((low, n) => low > upper[n]) || sum(lower) > 1 + SLACK || sum(upper) < 1 - SLACK) return undefined;
  const ascending = range(returns.length).sort((a, b) => returns[a] - returns[b]);
  const fill = (order: number[]): Float64Array => {
    const weights = lower.slice();
    let left = 1 - sum(lower);
    for (const n of order) {
      if (left <= 1e-15) break;
      weights[n] = Math.min(upper[n], lower[n] + left);
      left -= weights[n] - lower[n];
    }
    return weights;
  };
  return [fill(ascending), fill(ascending.toReversed())];
}
