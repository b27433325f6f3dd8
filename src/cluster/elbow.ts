import { argmin } from '../core/arrays.js';
import type { Merge } from './dendrogram.js';

/**
 * Entry k − 1 is the variance within k clusters: the squared distance of a point from its cluster's mean, averaged
 * over the points and their `dimensions`. It falls to 0 at one cluster a point.
 */
export function varianceCurve(merges: Merge[], dimensions: number): number[] {
  const values = (merges.length + 1) * dimensions;
  const curve = [0];
  for (const { height } of merges) curve.push(curve[curve.length - 1] + height ** 2 / 2 / values);
  return curve.reverse();
}

/** The count of clusters at which the curve lies farthest below its chord: 2 or more, unless all points coincide. */
export function findElbow(curve: number[]): number {
  if (curve[0] === 0) return 1;
  const slope = (curve[curve.length - 1] - curve[0]) / (curve.length - 1);
  return argmin(curve.map((value, index) => value - slope * index).slice(1)) + 2;
}
