import jStat from 'jstat';
import { dot, mean } from '../core/arrays.js';
import { CONFIDENCE } from './median.js';

/** The slope of the least-squares line through three or more points, with its 95% interval by Student's t. */
export function fitSlope(xs: number[], ys: number[]): { slope: number; low: number; high: number } {
  const [x, y] = [xs, ys].map((values) => values.map((value) => value - mean(values)));
  const slope = dot(x, y) / dot(x, x);
  const misses = y.map((value, k) => value - slope * x[k]);
  const freedom = xs.length - 2;
  const error = Math.sqrt(dot(misses, misses) / freedom / dot(x, x));
  const margin = jStat.studentt.inv((1 + CONFIDENCE) / 2, freedom) * error;
  return { slope, low: slope - margin, high: slope + margin };
}
