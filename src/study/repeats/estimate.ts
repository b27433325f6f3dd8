import { medianInterval } from '../../statistics/median.js';
import { unitValues, type Observation, type Unit } from './observation.js';

/**
 * A figure's median over the units, with its 95% interval. Under six units the interval is their whole range, which gives
 * less confidence. Null stands for no figure, or for a gap without end.
 */
export interface Estimate {
  median: number | null;
  low: number | null;
  high: number | null;
}

/** A run without a feasible answer has a gap without end. Of any other figure it has none, and does not count. */
export function estimateOf(runs: Observation[], unit: Unit, figure: string): Estimate {
  const values = unitValues(runs, unit, ({ objective, figures }) =>
    figure === 'gap' && objective === Infinity ? Infinity : (figures[figure] ?? null),
  );
  const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);
  const { median, low, high } = medianInterval([...values.values()]);
  return { median: finite(median), low: finite(low), high: finite(high) };
}
