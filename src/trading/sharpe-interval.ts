// How far chance could have moved the difference between two Sharpe ratios.
import { quantile, range } from '../core/arrays.js';
import { Random } from '../core/random.js';
import { lead } from '../core/ties.js';
import { sharpeRatio } from '../market/performance.js';

export interface SharpeDifference {
  /** The first Sharpe ratio less the second, and the ends of the interval around that. */
  value: number;
  low: number;
  high: number;
  confidence: number;
  /** Rows in each block that the bootstrap draws, and the number of histories that it makes of them. */
  block: number;
  samples: number;
}

const [CONFIDENCE, SAMPLES] = [0.95, 1000];

/** Fewer returns than this have too few blocks to draw from. */
const FEWEST_RETURNS = 12;

/**
 * The percentile interval of the circular block bootstrap, for two series of returns on the same rows. Both are drawn on
 * the same rows, which keeps their correlation, and in blocks of ∛n rows, which keeps runs of calm and of stress.
 */
export function sharpeDifference(
  first: Float64Array,
  second: Float64Array,
  periodsPerYear: number,
  seed: number,
): SharpeDifference | null {
  const { length } = first;
  if (length < FEWEST_RETURNS) return null;
  const [block, random] = [Math.ceil(Math.cbrt(length)), new Random(seed)];
  const difference = (a: Float64Array, b: Float64Array): number =>
    lead(sharpeRatio(a, periodsPerYear), sharpeRatio(b, periodsPerYear));
  const [a, b] = [new Float64Array(length), new Float64Array(length)];
  const drawn = range(SAMPLES).map(() => {
    for (let k = 0, row = 0; k < length; k++) {
      row = k % block === 0 ? random.below(length) : (row + 1) % length;
      a[k] = first[row];
      b[k] = second[row];
    }
    return difference(a, b);
  });
  const [low, high] = [1 - CONFIDENCE, 1 + CONFIDENCE].map((share) => quantile(drawn, share / 2));
  return { value: difference(first, second), low, high, confidence: CONFIDENCE, block, samples: SAMPLES };
}
