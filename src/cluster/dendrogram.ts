import { agnes, type Cluster } from 'ml-hclust';
import { range } from '../core/arrays.js';
import { checkLimit, LIMITS } from '../core/size-limits.js';

/** A row of SciPy's linkage matrix: of n points, point i is node i and merge m makes node n + m; left < right. */
export interface Merge {
  left: number;
  right: number;
  /** Ward's distance: the merge adds height² / 2 to the sum of squares within clusters. */
  height: number;
}

/** Ward's dendrogram on Euclidean distances, lowest merge first. */
export function wardMerges(points: Float64Array[]): Merge[] {
  // A NaN would give a wrong tree, not an error.
  if (!points.every((point) => point.length === points[0].length && point.every(Number.isFinite)))
    throw new RangeError('The points of a dendrogram must be finite and of one length.');
  if (points.length < 2) return [];
  checkLimit(points.length, LIMITS.clustered, 'assets to cluster', 'Give a file with fewer assets');

  const nodes = [agnes(points, { method: 'ward2' })];
  for (const node of nodes) nodes.push(...node.children);
  const joins = nodes.filter((node) => !node.isLeaf).reverse();
  // Children now precede parents, and the stable sort keeps that unless rounding left a parent lower than its child.
  for (const join of joins) join.height = Math.max(join.height, ...join.children.map((child) => child.height));
  joins.sort((a, b) => a.height - b.height);

  const numbers = new Map(joins.map((join, step) => [join, points.length + step]));
  const numberOf = (node: Cluster) => numbers.get(node) ?? node.index;
  return joins.map(({ children, height }) => {
    const [left, right] = children.map(numberOf).sort((a, b) => a - b);
    return { left, right, height };
  });
}

/**
 * Cuts the tree into exactly `clusters` lists of points, even where heights tie. Each is ascending, as are their
 * starts.
 */
export function cutTree(merges: Merge[], clusters: number): number[][] {
  const points = merges.length + 1;
  const nodes = range(points).map((point) => [point]);
  for (const { left, right } of merges.slice(0, points - clusters)) {
    nodes.push([...nodes[left], ...nodes[right]]);
    nodes[left] = nodes[right] = [];
  }
  return nodes
    .filter((members) => members.length > 0)
    .map((members) => members.sort((a, b) => a - b))
    .sort((a, b) => a[0] - b[0]);
}
