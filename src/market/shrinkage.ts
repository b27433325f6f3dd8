// Past mean returns are mostly noise. Shrinkage pulls each towards their average, the further the noisier it is.
import { dot, quadraticForm, range, sum } from '../core/arrays.js';
import { yearlyMoments, type EstimateOptions } from './estimators.js';
import type { Moments } from './moments.js';
import type { PriceTable } from './prices.js';

/** From this yearly volatility on, an asset counts in full. Shares nearly always do, and most bond funds in part. */
const RISKY_VOLATILITY = 0.1;
/** An asset that counts for less than this is as good as cash: beside shares, its volatility is under 1%. */
const CASH_LIKE = 0.01;

type Estimates = Pick<Moments, 'returns' | 'covariance'>;

interface ShrunkMeans {
  means: number[];
  /** The typical part of the differences in return that was removed: 1 if all were erased, and 0 if none was touched. */
  share: number;
}

/**
 * How far each asset belongs among the risky ones, from 0 to 1. The mean of a deposit is known exactly, and says nothing
 * of what shares earn, so it neither moves towards their average nor enters it.
 */
function memberships(variances: number[]): number[] {
  const full = Math.min(RISKY_VOLATILITY ** 2, variances.reduce((a, b) => Math.max(a, b), 0) / 4);
  return variances.map((variance) => (full > 0 ? Math.min(1, Math.max(0, variance) / full) : 0));
}

const averageOf = (values: ArrayLike<number>, weights: number[]): number => dot(weights, values) / sum(weights);

/** The weighted sum of the squared distances from the weighted average. */
function spreadOf(values: ArrayLike<number>, weights: number[]): number {
  const average = averageOf(values, weights);
  return sum(weights.map((weight, n) => weight * (values[n] - average) ** 2));
}

/**
 * Yearly mean returns, each pulled towards their average. By default the pull follows from the share of their spread
 * that the noise in `years` of returns would give by itself, as in the estimator of James and Stein, and from each
 * asset's own variance, so a constant price earns nothing. A `given` share is the pull of every asset that is not as good as cash.
 */
export function shrunkMeans({ returns, covariance }: Estimates, years: number, given?: number): ShrunkMeans {
  const variances = range(returns.length).map((n) => covariance[n * returns.length + n]);
  const weights = memberships(variances).map((weight) => (given === undefined ? weight : Number(weight >= CASH_LIKE)));
  const spread = spreadOf(returns, weights);
  if (weights.filter(Boolean).length < 2 || !(spread > 0)) return { means: [...returns], share: 0 };

  // What all the assets have in common moves their average, and adds nothing to the spread.
  const noise = (dot(weights, variances) - quadraticForm(covariance, weights) / sum(weights)) / years;
  const common = Math.min(1, Math.max(0, noise / spread));
  const [average, usual] = [averageOf(returns, weights), averageOf(variances, weights)];
  // noise / (noise + signal), where the noise is the asset's own. With the usual variance, that is the common share.
  const pullOf = (n: number): number => (common * variances[n]) / (common * variances[n] + (1 - common) * usual);
  const means = Array.from(returns, (value, n) =>
    weights[n] > 0 ? value + weights[n] * (given ?? pullOf(n)) * (average - value) : value,
  );
  const share = given ?? Math.max(0, 1 - Math.sqrt(spreadOf(means, weights) / spread));
  return { means, share: Number(share.toFixed(9)) };
}

/**
 * Estimates with the covariance of the returns themselves, which is what makes their means noisy. That of Ledoit and
 * Wolf, or the user's own, may give a variance to a price that never moved.
 */
export function withOwnNoise(
  estimates: Estimates,
  table: PriceTable,
  { estimator, covariance, window }: EstimateOptions & { window?: number },
): Estimates {
  if (estimator !== 'ledoit-wolf' && !covariance) return estimates;
  return { ...estimates, covariance: yearlyMoments(table, { estimator: 'sample', window }).covariance };
}
