import { mean, range, sum } from '../core/arrays.js';
import type { Moments } from './moments.js';

/**
 * Yearly mean returns, each pulled towards their average by `share` of its distance. By default that is the share of their
 * spread which the noise in `years` of returns would give by itself, as in the estimator of James and Stein.
 */
export function shrunkMeans(
  { returns, covariance }: Pick<Moments, 'returns' | 'covariance'>,
  years: number,
  share?: number,
): number[] {
  const [count, average] = [returns.length, mean(returns)];
  const spread = sum(returns.map((value) => (value - average) ** 2));
  // What all the assets have in common moves their average, and adds nothing to the spread.
  const noise = (sum(range(count).map((n) => covariance[n * count + n])) - sum(covariance) / count) / years;
  const pull = share ?? (noise < spread ? noise / spread : 1);
  return Array.from(returns, (value) => value + pull * (average - value));
}
