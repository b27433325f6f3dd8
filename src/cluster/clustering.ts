import { range } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { counted } from '../core/wording.js';
import type { PriceTable } from '../market/prices.js';
import { logReturns } from '../market/returns.js';
import { cutTree, type Merge } from './dendrogram.js';
import { findElbow, varianceCurve } from './elbow.js';
import { hodrickPrescott } from './hodrick-prescott.js';
import { mergesBy, type Linkage } from './linkages.js';
import { screenAssets } from './screening.js';

interface ClusterOptions {
  /** How many clusters to form. Default: the elbow. */
  clusters?: number;
  /** Whether to drop assets below average in both mean and variance of return. Default: true. */
  screen?: boolean;
  /** Indices of assets that screening must not drop. */
  keep?: number[];
  /** The Hodrick-Prescott λ; 0 leaves the series as they are. Default: 1e5. */
  smoothing?: number;
  /** Default: Ward's. */
  linkage?: Linkage;
}

export interface Clustering {
  /** `[cluster]` → ascending indices into the table's assets. Clusters are ordered by first member. */
  members: number[][];
  /** Indices of the assets that screening dropped. */
  dropped: number[];
  /** Indices of the other assets. */
  kept: number[];
  /** The dendrogram, whose leaves are positions in `kept`. */
  merges: Merge[];
  linkage: Linkage;
  /** Mean variance of the trends within clusters, for 1, 2, … clusters, of the assets that the elbow itself would keep. */
  curve: number[];
  /** The count of clusters at the bend of `curve`. */
  elbow: number;
  /** `[position in kept][day]`: the smoothed log return since the first day. */
  trends: Float64Array[];
}

/**
 * Groups assets with like trends, after Mugel et al., section IV: screen, smooth, then join the nearest.
 * `earlier` is a clustering of the same table and smoothing, whose dendrogram is reused if it has the same assets and linkage.
 */
export function clusterAssets(table: PriceTable, options: ClusterOptions = {}, earlier?: Clustering): Clustering {
  const { clusters, screen = true, smoothing = 1e5, linkage = 'ward' } = options;
  checkTable(table);
  if (clusters !== undefined) checkClusterCount(clusters, table.assets.length);
  if (!(smoothing >= 0))
    throw new InputError({ cause: `the smoothing is ${smoothing}`, fix: 'Give 0 or more, such as 1e5' });

  const returns = screen ? logReturns(table) : undefined;
  const screened = (atLeast?: number): Pick<Clustering, 'kept' | 'dropped'> =>
    returns ? screenAssets(returns, atLeast, options.keep) : { kept: range(table.assets.length), dropped: [] };
  const { kept, dropped } = screened(clusters);
  const isSame = earlier?.kept.join() === kept.join() && earlier.linkage === linkage;
  const joined = isSame ? earlier : joinTrends(table, kept, smoothing, linkage);
  // Assets that come back to fill the clusters must not move the elbow, or asking for it would give another count.
  const passed = kept.length === clusters ? screened().kept : kept;
  const { curve } = passed.length < kept.length ? joinTrends(table, passed, smoothing, linkage) : joined;
  const { trends, merges } = joined;
  const elbow = findElbow(curve);
  const members = cutTree(merges, clusters ?? elbow).map((leaves) => leaves.map((leaf) => kept[leaf]));
  return { members, dropped, kept, merges, linkage, curve, elbow, trends };
}

function joinTrends(
  table: PriceTable,
  kept: number[],
  smoothing: number,
  linkage: Linkage,
): Pick<Clustering, 'trends' | 'merges' | 'curve'> {
  const trends = kept.map((asset) => {
    const cumulative = table.prices[asset].map((price, _, prices) => Math.log(price / prices[0]));
    return hodrickPrescott(cumulative, smoothing);
  });
  const merges = mergesBy(linkage, trends);
  return { trends, merges, curve: varianceCurve(merges, trends) };
}

function checkTable({ assets, dates, prices }: PriceTable): void {
  if (assets.length === 0) throw new InputError({ cause: 'there are no assets to cluster', fix: 'Give 1 or more' });
  if (dates.length < 3) {
    throw new InputError({
      cause: `the prices cover ${counted(dates.length, 'day')}, but clustering needs 3`,
      fix: 'Give a longer history',
    });
  }
  assets.forEach((asset, index) => {
    const row = prices[index];
    if (row?.length === dates.length && row.every((price) => price > 0 && price < Infinity)) return;
    throw new InputError({
      cause: `${asset} lacks a positive price on some date`,
      fix: 'Fill its gaps, or leave it out',
    });
  });
}

function checkClusterCount(clusters: number, assets: number): void {
  if (!Number.isInteger(clusters) || clusters < 1)
    throw new InputError({ cause: `${clusters} is not a count of clusters`, fix: 'Give a whole number, 1 or more' });
  if (clusters <= assets) return;
  throw new InputError({
    cause: `${counted(clusters, 'cluster')} cannot be formed from ${counted(assets, 'asset')}`,
    fix: `Ask for at most ${counted(assets, 'cluster')}, or give more assets`,
  });
}
