import { Kernel, type Pointer } from '../core/kernel.js';

interface Exports {
  addSquaredDistances(points: Pointer, count: number, length: number, triangle: Pointer): void;
}

/** Coordinates taken in one pass, so that the points in use fit the cache. A power of two would collide in it. */
const SLICE = 500;

/** Where the pair of two different points lies among the `squaredDistances`. */
export const pairIndex = (i: number, j: number): number =>
  i > j ? ((i * (i - 1)) >> 1) + j : ((j * (j - 1)) >> 1) + i;

/** The squared Euclidean distance of each pair of points, by `pairIndex`. Equal points are exactly 0 apart. */
export function squaredDistances(points: Float64Array[]): Float64Array {
  const kernel = new Kernel<Exports>('distances');
  const [count, dimensions] = [4 * Math.ceil(points.length / 4), points[0].length];
  const triangle = kernel.call.allocate(8 * pairIndex(count, 0));
  const slices = kernel.call.allocate(8 * count * SLICE);
  for (let from = 0; from < dimensions; from += SLICE) {
    const length = Math.min(SLICE, 2 * Math.ceil((dimensions - from) / 2));
    const slice = kernel.doubles(slices, count * length).fill(0);
    points.forEach((point, i) => slice.set(point.subarray(from, from + length), i * length));
    kernel.call.addSquaredDistances(slices, count, length, triangle);
  }
  return kernel.doubles(triangle, pairIndex(points.length, 0));
}
