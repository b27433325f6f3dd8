import type { Decimal } from '../../core/decimal.js';

/**
 * A limit that holds in every period: min ≤ Σ_n usage(n, u[n]) ≤ max. It is plain data, so that a problem can go to
 * another thread; `kind` names the entry of kinds.ts that gives its usage.
 */
export interface Limit {
  /** The name that a result shows for a violation. */
  name: string;
  kind: string;
  min: number;
  max: number;
}

/**
 * One kind of limit, whose limits are `Own`. Only `usage` is needed: the scorer, the QUBO, the LP file and the solvers
 * derive the rest from it. The other members tell them of structure that makes their work smaller.
 */
export interface LimitKind<Own extends Limit = Limit> {
  /** How much of the limit `units` of one asset take up. A whole number, unless the kind has `prices`. */
  usage(limit: Own, asset: number, units: number): number;
  /** The numbers a and b, if usage is a · u + b · |u|. */
  slopes?(limit: Own, asset: number): readonly [a: number, b: number];
  /** The holdings at which usage bends or jumps, if it is linear between them. With `slopes` that is 0. */
  kinks?(limit: Own, asset: number): number[];
  /** Whether a portfolio is as far as the limit lets it go. By default, whether its total is at an end. */
  binds?(limit: Own, portfolio: Int32Array): boolean;
  /** A convex limit that every portfolio within this one keeps. By default it follows from `slopes`, or is no limit. */
  relaxed?(limit: Own, assets: number): ConvexUsage;
  /** What one unit of each asset costs, if usage is money. */
  prices?(limit: Own): Float64Array;
  /** If usage is money: how far rounding may take a sum of it, and the true total, which decides the close cases. */
  rounding?(limit: Own): number;
  exactTotal?(limit: Own, portfolio: ArrayLike<number>): Decimal;
}

/** A limit that a continuous method can follow: min ≤ offset + Σ_n (slope · u + atZero · |u| + atInitial · |u − initial|) ≤ max. */
export interface ConvexUsage {
  offset: number;
  slope: Float64Array;
  atZero: Float64Array;
  atInitial: Float64Array;
  min: number;
  max: number;
}
