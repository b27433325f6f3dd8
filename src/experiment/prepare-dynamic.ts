import { z } from 'zod';
import { clusterAssets, type Clustering } from '../cluster/clustering.js';
import { fold } from '../cluster/fold.js';
import { range, sum, toRows } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { suggest } from '../core/validate.js';
import { covariance } from '../market/covariance.js';
import type { PriceTable } from '../market/prices.js';
import { logReturns } from '../market/returns.js';
import type { DynamicSpec } from '../model/dynamic.js';
import { checkSize, nonNegative } from '../model/spec.js';
import { parseSize, type Size } from './sizes.js';

const PRESETS = {
  paper: { riskAversion: 1, fee: 0.001 },
  stiff: { riskAversion: 200, fee: 0.01 },
};

export const dynamicOptions = z.strictObject({
  /** XS to XXL, or CLUSTERSxPERIODSxBITSxBUDGET. */
  size: z.string().default('XXL'),
  /** In place of the size's number of clusters: `elbow`, or `all` for every asset on its own. */
  clusters: z.union([z.int().min(1), z.enum(['elbow', 'all'])]).optional(),
  preset: z.enum(['paper', 'stiff']).default('paper'),
  riskAversion: nonNegative.optional(),
  /** As a fraction of the amount traded. */
  fee: nonNegative.max(1).optional(),
  /** Trading days in a period. */
  periodDays: z.int().min(1).default(21),
  /** Daily returns behind each covariance. */
  window: z.int().min(2).default(20),
  screen: z.boolean().default(true),
  smoothing: nonNegative.default(1e5),
  /** What is held at the start, by asset, as weights or amounts of money. */
  weights: z.record(z.string(), nonNegative).optional(),
});

export type DynamicOptions = z.infer<typeof dynamicOptions>;

/** The groups of assets that a plan trades, as indices into the table, with the clustering behind them. */
export function groupAssets(
  table: PriceTable,
  size: Size,
  options: DynamicOptions,
): { members: number[][]; clustering?: Clustering } {
  const { clusters = size.clusters, screen, smoothing } = options;
  if (clusters === 'all') return { members: table.assets.map((_, n) => [n]) };
  const clustering = clusterAssets(table, { clusters: clusters === 'elbow' ? undefined : clusters, screen, smoothing });
  return { members: clustering.members, clustering };
}

/** Amounts by asset name as fractions of their total, in the table's order. */
export function weightsByAsset({ assets }: PriceTable, amounts: Record<string, number>): number[] {
  const unknown = Object.keys(amounts).find((name) => !assets.includes(name));
  if (unknown !== undefined)
    throw new InputError({ cause: `"${unknown}" is held, but has no prices`, fix: suggest(unknown, assets) });
  const total = sum(Object.values(amounts));
  return assets.map((asset) => (Object.hasOwn(amounts, asset) && total > 0 ? amounts[asset] / total : 0));
}

/** Everything in a dynamic problem but its periods, returns and covariances. */
export function dynamicFrame(
  table: PriceTable,
  members: number[][],
  { bits, budget }: Size,
  options: DynamicOptions,
): Omit<DynamicSpec, 'periods' | 'returns' | 'covariances' | 'data'> {
  const { riskAversion = PRESETS[options.preset].riskAversion, fee = PRESETS[options.preset].fee } = options;
  const names = members.map((group) => group.map((n) => table.assets[n]));
  const clustered = members.some((group) => group.length > 1);
  const held = options.weights && weightsByAsset(table, options.weights);
  return {
    format: 'tensorfolio.problem',
    version: 1,
    model: 'dynamic',
    assets: names.map(([name], c) => (clustered ? `cluster-${c + 1}` : name)),
    ...(clustered && { members: names }),
    budget,
    bits,
    riskAversion,
    // The parabola nearest to fee · |Δw| in absolute error, over the trades that the bits allow.
    tradeCost: { quadratic: (Math.cbrt(2) * fee * budget) / (2 ** bits - 1) },
    ...(held && { initial: members.map((group) => budget * sum(group.map((n) => held[n]))) }),
  };
}

/**
 * The problem of Mugel et al. Its periods start `window` days into the prices; μ is the log return that each period
 * went on to realise, and Σ the covariance of the daily returns before it.
 */
export function prepareDynamic(
  table: PriceTable,
  options: DynamicOptions,
): { spec: DynamicSpec; clustering?: Clustering } {
  const { window, periodDays } = options;
  const size = parseSize(options.size);
  const needed = window + size.periods * periodDays + 1;
  if (table.dates.length < needed) {
    throw new InputError({
      cause: `size ${size.name} needs ${needed} days of prices, but there are ${table.dates.length}`,
      fix: 'Give a longer history, a smaller size, or a shorter --period-days',
    });
  }
  const { members, clustering } = groupAssets(table, size, options);
  checkSize(members.length, size.periods);
  const daily = fold(logReturns(table), members);
  const starts = range(size.periods).map((t) => window + t * periodDays);
  const spec: DynamicSpec = {
    ...dynamicFrame(table, members, size, options),
    data: { source: table.source, synthetic: table.synthetic, hindsight: true },
    periods: starts.map((day) => table.dates[day]),
    returns: starts.map((day) => daily.map((series) => sum(series.subarray(day, day + periodDays)))),
    covariances: starts.map((day) => toRows(covariance(daily, day - window, day), members.length)),
  };
  return { spec, clustering };
}
