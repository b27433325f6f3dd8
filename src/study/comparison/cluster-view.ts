import type { Clustering } from '../../cluster/clustering.js';
import { range } from '../../core/arrays.js';
import type { PriceTable } from '../../market/prices.js';

/** A clustering as JSON, small enough to keep with a comparison. Its assets are those that passed the screening. */
export interface ClusterView extends Pick<Clustering, 'linkage' | 'merges' | 'curve' | 'elbow'> {
  assets: string[];
  clusterOf: number[];
  /** Some of the dates, and trends[asset][date] on those. */
  dates: string[];
  trends: number[][];
}

const DATES = 100;

export function clusterView(
  { assets, dates }: PriceTable,
  { kept, members, linkage, merges, curve, elbow, trends }: Clustering,
): ClusterView {
  const days = range(dates.length).filter((day) => day % Math.ceil(dates.length / DATES) === 0);
  return {
    assets: kept.map((n) => assets[n]),
    clusterOf: kept.map((n) => members.findIndex((group) => group.includes(n))),
    linkage,
    merges,
    curve,
    elbow,
    dates: days.map((day) => dates[day]),
    trends: trends.map((trend) => days.map((day) => Number(trend[day].toPrecision(4)))),
  };
}
