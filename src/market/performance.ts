import { mean, variance } from '../core/arrays.js';
import { TRADING_DAYS } from './estimators.js';

export function yearlyVolatility(returns: Float64Array): number {
  return Math.sqrt(TRADING_DAYS * variance(returns)) || 0;
}

/** Annualised, over a riskless rate of 0; and 0 for a series that never moves. */
export function sharpeRatio(returns: Float64Array): number {
  const spread = Math.sqrt(variance(returns));
  return spread > 1e-15 ? (Math.sqrt(TRADING_DAYS) * mean(returns)) / spread : 0;
}
