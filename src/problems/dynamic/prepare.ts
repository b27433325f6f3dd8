import { z } from 'zod';
import { clusterAssets, type Clustering } from '../../cluster/clustering.js';
import { fold } from '../../cluster/fold.js';
import { LINKAGES } from '../../cluster/linkages.js';
import { range, sum, toRows } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import { counted } from '../../core/wording.js';
import { amountsByAsset } from '../../market/by-asset.js';
import { monthOfRows, periodsPerYear, rowNoun, rowsSpanning, usableWindow } from '../../market/calendar.js';
import { estimateKeys, estimatorFor } from '../../market/estimators.js';
import type { PriceTable } from '../../market/prices.js';
import { logReturns } from '../../market/returns.js';
import { checkSize, isoDate, nonNegative } from '../schema.js';
import { excessClusters, shortageError, type Shortage } from './advice.js';
import { checkGrouped, mandateOf, mandateOptions } from './mandate-options.js';
import { dynamicProblem } from './problem.js';
import type { DynamicSpec } from './spec.js';
import { parseSize, type Size } from './sizes.js';

export const PRESETS = {
  paper: { riskAversion: 1, fee: 0.001 },
  stiff: { riskAversion: 200, fee: 0.01 },
};

const weight = nonNegative.max(1);
const band = z.union([weight, z.record(z.string(), weight)]);

export const dynamicOptions = z.strictObject({
  /** XS to XXL, or CLUSTERSxPERIODSxBITSxBUDGET. */
  size: z.string().default('XXL'),
  /** In place of the size's number of clusters: `elbow`, or `all` for every asset on its own. */
  clusters: z.union([z.int().min(1), z.enum(['elbow', 'all'])]).optional(),
  preset: z.enum(['paper', 'stiff']).default('paper'),
  riskAversion: nonNegative.optional(),
  /** The fee, as a fraction of the amount traded. */
  fee: nonNegative.max(1).optional(),
  /** Rows of prices in a period. Default: those of a month. */
  periodDays: z.int().min(1).optional(),
  /** Returns behind each covariance, or `period` for that period's own. Default: those of the 20 trading days before it. */
  window: z.union([z.int().min(2), z.literal('period')]).optional(),
  /** The first period begins on the first row from this date on. Default: the earliest that the window allows. */
  start: isoDate.optional(),
  /** Without `weights`, whether the first period pays for buying from cash. */
  fromCash: z.boolean().optional(),
  screen: z.boolean().default(true),
  smoothing: nonNegative.default(1e5),
  /** How the distance between two clusters is taken. */
  linkage: z.enum(LINKAGES).default('ward'),
  /** What is held at the start, by asset, as weights or amounts of money. */
  weights: z.record(z.string(), nonNegative).optional(),
  /** Charges fee · |Δw| itself, in place of the nearest parabola. */
  linearFees: z.boolean().default(false),
  marketImpact: nonNegative.optional(),
  /** Bounds on weights: one number for every cluster, or numbers by asset name where nothing is clustered. */
  floor: band.optional(),
  ceiling: band.optional(),
  tenFiveForty: z.boolean().optional(),
  ...mandateOptions,
  ...estimateKeys,
});

export type DynamicOptions = z.infer<typeof dynamicOptions>;

/** The groups of assets that a plan trades, as indices into the table, with the clustering behind them. */
export function groupAssets(
  table: PriceTable,
  size: Size,
  options: DynamicOptions & { keep?: number[] },
  earlier?: Clustering,
): { members: number[][]; clustering?: Clustering } {
  const { clusters = size.clusters, screen, smoothing, linkage, keep } = options;
  if (clusters === 'all') return { members: table.assets.map((_, n) => [n]) };
  const clustering = clusterAssets(
    table,
    { clusters: clusters === 'elbow' ? undefined : clusters, screen, smoothing, linkage, keep },
    earlier,
  );
  return { members: clustering.members, clustering };
}

/** Everything in a dynamic problem but its periods, returns and covariances. */
export function dynamicFrame(
  table: PriceTable,
  members: number[][],
  { bits, budget }: Size,
  options: DynamicOptions,
): Omit<DynamicSpec, 'periods' | 'returns' | 'covariances' | 'data'> {
  const preset = PRESETS[options.preset];
  const { riskAversion = preset.riskAversion, fee = preset.fee } = options;
  const names = members.map((group) => group.map((n) => table.assets[n]));
  const clustered = members.some((group) => group.length > 1);
  const { marketImpact, floor, ceiling, tenFiveForty } = options;
  if (clustered && (tenFiveForty || [floor, ceiling].some((each) => typeof each === 'object'))) {
    throw new InputError({ cause: 'rules on single assets cannot hold for clusters', fix: 'Add --clusters all' });
  }
  const bands = (key: 'floor' | 'ceiling', otherwise: number): number | number[] | undefined => {
    const given = options[key];
    if (typeof given !== 'object') return given;
    const byAsset = amountsByAsset(table, given, key, otherwise);
    return members.map(([n]) => byAsset[n]);
  };
  if (options.fromCash && options.weights)
    throw new InputError({
      path: 'fromCash',
      cause: 'the plan starts from the weights given',
      fix: 'Give one of the two',
    });
  const held = options.weights && amountsByAsset(table, options.weights, 'weights');
  const total = sum(held ?? []) || 1;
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
    tradeCost: {
      ...(options.linearFees
        ? { quadratic: 0, linear: fee }
        : { quadratic: (Math.cbrt(2) * fee * budget) / (2 ** bits - 1) }),
      ...(options.fromCash && { fromCash: true }),
    },
    ...(marketImpact !== undefined && { marketImpact }),
    ...((floor ?? ceiling) !== undefined && { bands: { min: bands('floor', 0), max: bands('ceiling', 1) } }),
    ...(tenFiveForty && { tenFiveForty }),
    ...mandateOf(table, members, options),
    ...(held && { initial: members.map((group) => (budget * sum(group.map((n) => held[n]))) / total) }),
  };
}

interface Layout {
  year: number;
  /** The rows of returns that each covariance takes before its period: 0 if it takes the period's own. */
  history: number;
  periodDays: number;
  /** The row on which the first period begins. */
  first: number;
  size: Size;
  shortage?: Shortage;
}

function firstRow({ dates }: PriceTable, history: number, start: string | undefined): number {
  if (start === undefined || history >= dates.length) return history;
  const row = dates.findIndex((date) => date >= start);
  if (row >= history) return row;
  const cause =
    row < 0 ? `the prices end on ${dates.at(-1)}` : `the first covariance needs ${history} returns before it`;
  throw new InputError({ path: 'start', cause, fix: `Give a date from ${dates[history]} on, within the prices` });
}

/** Where a plan lies in the prices, with what they lack for its size. */
function layoutOf(table: PriceTable, options: DynamicOptions): Layout {
  const year = periodsPerYear(table);
  const { window = usableWindow(rowsSpanning(20, year)), periodDays = monthOfRows(year), clusters } = options;
  if (window === 'period' && periodDays < 2)
    throw new InputError({
      path: 'window',
      cause: 'a period of one row has no covariance',
      fix: 'Raise --period-days',
    });
  const [size, history] = [parseSize(options.size), window === 'period' ? 0 : window];
  const first = firstRow(table, history, options.start);
  const [needed, spare] = [first + size.periods * periodDays + 1, table.dates.length - first - 1];
  const rows = {
    cause: `size ${size.name} needs ${needed} ${rowNoun(year)}s of prices${options.start ? ` for a start on ${options.start}` : ''}, but there are ${table.dates.length}`,
    mostPeriods: Math.floor(spare / periodDays),
    mostPeriodDays: Math.floor(spare / size.periods),
  };
  const shortage = { size, clusters, assets: table.assets.length, ...(table.dates.length < needed && { rows }) };
  return { year, history, periodDays, first, size, ...((shortage.rows || excessClusters(shortage)) && { shortage }) };
}

/** The `start` of each of so many plans, spread evenly over the prices. The first is the options' own. */
export function windowStarts(table: PriceTable, options: DynamicOptions, count: number): (string | undefined)[] {
  const { first, periodDays, size, shortage } = layoutOf(table, options);
  const spare = table.dates.length - 1 - first - size.periods * periodDays;
  // `prepareDynamic` says what is short, and what would fit.
  if (shortage) return range(count).map(() => options.start);
  if (count > spare + 1)
    throw new InputError({
      path: 'windows',
      cause: `the prices have only ${counted(spare + 1, 'start')} for size ${size.name}`,
      fix: 'Give fewer windows, or a longer history',
    });
  return range(count).map((k) =>
    k === 0 ? options.start : table.dates[first + Math.round((k * spare) / (count - 1))],
  );
}

/**
 * The problem of Mugel et al. μ is the log return that each period
 * went on to realise, unless expected returns are given, and Σ the covariance of the rows' returns before it, or within it.
 * `annualisingFactor` turns its Sharpe ratio into yearly return over yearly volatility.
 */
export function prepareDynamic(
  table: PriceTable,
  options: DynamicOptions,
  earlier?: Clustering,
): { spec: DynamicSpec; clustering?: Clustering; annualisingFactor: number; lastDate: string } {
  const { year, history, periodDays, first, size, shortage } = layoutOf(table, options);
  if (shortage)
    throw shortageError(shortage, (remedy) => {
      const changed = { ...options, ...remedy };
      return !layoutOf(table, changed).shortage && dynamicProblem(prepareDynamic(table, changed, earlier).spec);
    });
  checkGrouped(table.assets, options);
  const { members, clustering } = groupAssets(table, size, options, earlier);
  checkSize(members.length, size.periods);
  const daily = fold(logReturns(table), members);
  const starts = range(size.periods).map((t) => first + t * periodDays);
  const sampleOf = (day: number): [number, number] => (history > 0 ? [day - history, day] : [day, day + periodDays]);
  const estimator = estimatorFor(table, options, members);
  const periodReturns = (day: number): number[] =>
    options.expectedReturns
      ? estimator.mean(daily, ...sampleOf(day)).map((mean) => periodDays * mean)
      : daily.map((series) => sum(series.subarray(day, day + periodDays)));
  const spec: DynamicSpec = {
    ...dynamicFrame(table, members, size, options),
    data: { source: table.source, synthetic: table.synthetic, hindsight: true },
    periods: starts.map((day) => table.dates[day]),
    returns: starts.map(periodReturns),
    covariances: starts.map((day) => toRows(estimator.covariance(daily, ...sampleOf(day)), members.length)),
  };
  // Eq. 8 adds up the returns of whole periods, and the variances of one row from each.
  const annualisingFactor = Math.sqrt(year / size.periods) / periodDays;
  return { spec, clustering, annualisingFactor, lastDate: table.dates[first + size.periods * periodDays] };
}
