// The dendrogram under each linkage. Ward's is our own, in quadratic time; the others are those of ml-hclust.
import { agnes, type Cluster } from 'ml-hclust';
import { range } from '../core/arrays.js';
import { checkLimit } from '../core/size-limits.js';
import { wardMerges, type Merge } from './dendrogram.js';
import { pairIndex, squaredDistances } from './distances.js';

export const LINKAGES = ['ward', 'average', 'complete', 'single'] as const;

/** The distance between two clusters: by Ward's criterion, or the mean, the most or the least between their members. */
export type Linkage = (typeof LINKAGES)[number];

/** ml-hclust takes cubic time, which at this many points is about half a minute. */
const MOST_POINTS = 2000;

/** The dendrogram on Euclidean distances, lowest merge first. */
export function mergesBy(linkage: Linkage, points: Float64Array[]): Merge[] {
  const count = points.length;
  if (linkage === 'ward' || count < 2) return wardMerges(points);
  checkLimit(count, MOST_POINTS, `assets to cluster by ${linkage} linkage`, 'Use --linkage ward, or fewer assets');
  const squared = squaredDistances(points);
  const distances = range(count).map((i) =>
    range(count).map((j) => (i === j ? 0 : Math.sqrt(squared[pairIndex(i, j)]))),
  );
  const joins = [agnes(distances, { method: linkage, isDistanceMatrix: true })];
  for (const { children } of joins) joins.push(...children.filter(({ isLeaf }) => !isLeaf));

  // Rounding may leave a join a little below one of its own parts, which must still come first.
  const heights = new Map<Cluster, number>();
  for (const join of joins.reverse())
    heights.set(join, Math.max(join.height, ...join.children.map((child) => heights.get(child) ?? 0)));
  joins.sort((a, b) => heights.get(a)! - heights.get(b)!);
  const nodes = new Map(joins.map((join, step) => [join, count + step]));
  return joins.map((join) => {
    const [left, right] = join.children.map((child) => nodes.get(child) ?? child.index).sort((a, b) => a - b);
    return { left, right, height: heights.get(join)! };
  });
}
