import { range } from '../../../core/arrays.js';
import type { HullModel } from './model.js';

/**
 * A point of the hull relaxation, in single precision: each row's price, and then for each path its asset, its weight and
 * its units, in the order of the assets. An asset without a path is not held. No bound rests on these values.
 */
export type Start = Float32Array;

/** The point at some period-major units, with no prices. */
export function startAt({ assets, periods, rows }: HullModel, units: ArrayLike<number>): Start {
  const paths = range(assets).flatMap((n) => [n, 1, ...range(periods).map((t) => units[t * assets + n])]);
  return Float32Array.from([...rows.map(() => 0), ...paths]);
}

/** For each holding, period-major: the mean of its units, their variance, and the weight of the paths that hold it. */
export interface Moments {
  units: Float64Array;
  variance: Float64Array;
  held: Float64Array;
}

export function momentsOf({ assets, periods, rows }: HullModel, start: Start): Moments {
  const size = assets * periods;
  const all = new Float64Array(3 * size);
  const [units, variance, held] = [all.subarray(0, size), all.subarray(size, 2 * size), all.subarray(2 * size)];
  for (let path = rows.length; path < start.length; path += 2 + periods) {
    const weight = start[path + 1];
    for (let t = 0, at = start[path]; t < periods; t++, at += assets) {
      const own = start[path + 2 + t];
      units[at] += weight * own;
      variance[at] += weight * own * own;
      if (own > 0) held[at] += weight;
    }
  }
  for (let at = 0; at < size; at++) variance[at] = Math.max(0, variance[at] - units[at] ** 2);
  return { units, variance, held };
}
