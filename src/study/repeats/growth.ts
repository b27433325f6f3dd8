// How a solver's time to come within a gap grows with the number of qubits.
import { mean, sum } from '../../core/arrays.js';
import { fitSlope } from '../../statistics/slope.js';
import type { Estimate } from './estimate.js';

/** A solver's time to come within the gap at one size. */
export interface GrowthPoint {
  size: string;
  qubits: number;
  runs: number;
  /** How many of the runs got there. */
  reached: number;
  /**
   * The expected time: that of all the runs, each until it got there or else to its end, over the number that got there. If
   * none did, it is all their time, and the true figure is higher.
   */
  seconds: number;
}

/** How one solver's time grows. */
export interface Growth {
  solver: string;
  /** The sizes that it ran. */
  points: GrowthPoint[];
  /**
   * The power b of the least-squares fit of seconds ∝ qubits^b on log axes, with Student's 95% interval. If some large size
   * was never reached, `isLowerLimit` is set and `high` is null. Null under three sizes, or if a small size was never reached.
   */
  exponent: (Pick<Estimate, 'low' | 'high'> & { value: number; isLowerLimit: boolean }) | null;
}

/** No clock here is finer, and a time of 0 has no logarithm. */
const LEAST_SECONDS = 1e-5;

export function growthPoint(
  size: string,
  qubits: number,
  runs: { seconds: number; secondsToGap: number | null }[],
): GrowthPoint {
  const reached = runs.filter(({ secondsToGap }) => secondsToGap !== null).length;
  const spent = sum(runs.map(({ seconds, secondsToGap }) => secondsToGap ?? seconds));
  return { size, qubits, runs: runs.length, reached, seconds: Math.max(LEAST_SECONDS, spent / Math.max(1, reached)) };
}

export function exponentOf(points: GrowthPoint[]): Growth['exponent'] {
  const [xs, ys] = (['qubits', 'seconds'] as const).map((key) => points.map((point) => Math.log(point[key])));
  // Raising a point raises the slope only if it lies right of the mean. One on the left leaves no limit either way.
  const unreached = xs.filter((_, k) => points[k].reached === 0);
  if (new Set(xs).size < 3 || unreached.some((x) => x < mean(xs))) return null;
  const { slope, low, high } = fitSlope(xs, ys);
  const isLowerLimit = unreached.length > 0;
  return { value: slope, low, high: isLowerLimit ? null : high, isLowerLimit };
}
