import { mean, variance } from '../core/arrays.js';

export function yearlyVolatility(returns: Float64Array, periodsPerYear: number): number {
  return Math.sqrt(periodsPerYear * variance(returns)) || 0;
}

/** Annualised, over a riskless rate of 0; and 0 for a series that never moves. */
export function sharpeRatio(returns: Float64Array, periodsPerYear: number): number {
  const spread = Math.sqrt(variance(returns));
  return spread > 1e-15 ? (Math.sqrt(periodsPerYear) * mean(returns)) / spread : 0;
}
