import { argmin, dot } from '../core/arrays.js';
import type { Merge } from './dendrogram.js';

/**
 * Entry k − 1 is the variance within k clusters: the squared distance of a point from its cluster's mean, averaged
 * over the points and their coordinates. It falls to 0 at one cluster a point.
 */
export function varianceCurve(merges: Merge[], points: Float64Array[]): number[] {
  const values = points.length * points[0].length;
  const clusters = points.map((centre) => ({ centre, size: 1 }));
  const curve = [0];
  for (const { left, right } of merges) {
    const [a, b] = [clusters[left], clusters[right]];
    const [size, apart] = [a.size + b.size, b.centre.map((value, k) => value - a.centre[k])];
    clusters.push({ centre: a.centre.map((value, k) => value + (b.size / size) * apart[k]), size });
    curve.push(curve.at(-1)! + (((a.size * b.size) / size) * dot(apart, apart)) / values);
  }
  return curve.reverse();
}

/** The count of clusters at which the curve lies farthest below its chord: 2 or more, unless all points coincide. */
export function findElbow(curve: number[]): number {
  if (curve[0] === 0) return 1;
  const slope = (curve[curve.length - 1] - curve[0]) / (curve.length - 1);
  return argmin(curve.map((value, index) => value - slope * index).slice(1)) + 2;
}
