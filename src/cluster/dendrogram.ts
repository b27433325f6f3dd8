import { range } from '../core/arrays.js';
import { checkLimit, LIMITS } from '../core/size-limits.js';
import { pairIndex, squaredDistances } from './distances.js';

/** A row of SciPy's linkage matrix: of n points, point i is node i and merge m makes node n + m; left < right. */
export interface Merge {
  left: number;
  right: number;
  /** The distance between the two. Under Ward's linkage, the merge adds height² / 2 to the sum of squares within clusters. */
  height: number;
}

/** A merge of two clusters, each known by its first point. `squared` is the square of Ward's distance. */
interface Join {
  first: number;
  second: number;
  squared: number;
}

/**
 * Ward's joins by the nearest-neighbour chain, in quadratic time: go from each cluster to its nearest until two are
 * each other's nearest, and join those. A join brings no cluster closer to another, so the rest of the chain stands.
 * The joins come with children before parents, but not in order of height. `squared` is overwritten.
 */
function chainJoins(squared: Float64Array, count: number): Join[] {
  const [active, sizes] = [range(count), new Float64Array(count).fill(1)];
  const [chain, joins]: [number[], Join[]] = [[], []];
  while (active.length > 1) {
    if (chain.length === 0) chain.push(active[0]);
    const [tip, previous] = [chain.at(-1)!, chain.at(-2)];
    // The previous cluster wins a tie, so that the chain cannot run in a circle.
    let nearest = previous ?? active[1];
    let least = squared[pairIndex(tip, nearest)];
    for (const other of active) {
      if (other === tip || squared[pairIndex(tip, other)] >= least) continue;
      nearest = other;
      least = squared[pairIndex(tip, other)];
    }
    if (nearest !== previous) {
      chain.push(nearest);
      continue;
    }
    chain.length -= 2;
    const join = { first: Math.min(tip, nearest), second: Math.max(tip, nearest), squared: least };
    active.splice(active.indexOf(join.second), 1);
    absorb(squared, sizes, active, join);
    joins.push(join);
  }
  return joins;
}

/** Gives the first cluster of a join the size and the distances of the two together, by Lance and Williams's formula. */
function absorb(squared: Float64Array, sizes: Float64Array, active: number[], join: Join): void {
  const { first, second } = join;
  for (const other of active) {
    if (other === first) continue;
    const toFirst = squared[pairIndex(other, first)];
    const toSecond = squared[pairIndex(other, second)];
    const size = sizes[other];
    const weighted = (sizes[first] + size) * toFirst + (sizes[second] + size) * toSecond - size * join.squared;
    // Rounding must not bring the joined cluster closer than both of its parts were.
    const floor = Math.min(toFirst, toSecond);
    squared[pairIndex(other, first)] = Math.max(floor, weighted / (sizes[first] + sizes[second] + size));
  }
  sizes[first] += sizes[second];
}

/** Ward's dendrogram on Euclidean distances, lowest merge first. */
export function wardMerges(points: Float64Array[]): Merge[] {
  // A NaN would give a wrong tree, not an error.
  if (!points.every((point) => point.length === points[0].length && point.every(Number.isFinite)))
    throw new RangeError('The points of a dendrogram must be finite and of one length.');
  if (points.length < 2) return [];
  checkLimit(points.length, LIMITS.assets, 'assets to cluster', 'Give a file with fewer assets');

  // The sort is stable, so children stay before parents of the same height.
  const joins = chainJoins(squaredDistances(points), points.length).sort((a, b) => a.squared - b.squared);
  const nodes = range(points.length);
  return joins.map(({ first, second, squared }, step) => {
    const [left, right] = [nodes[first], nodes[second]].sort((a, b) => a - b);
    nodes[first] = points.length + step;
    return { left, right, height: Math.sqrt(squared) };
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
