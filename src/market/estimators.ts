import { z } from 'zod';
import { dot, mean, range, sum } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { covariance } from './covariance.js';

export const TRADING_DAYS = 252;

/** The options of every model that estimates from prices. The user's own figures are for a year. */
export const estimateKeys = {
  estimator: z.enum(['sample', 'ewma', 'ledoit-wolf']).default('sample'),
  /** Days after which a return counts half, for `ewma`. Default: a third of the window. */
  halfLife: z.number().min(0.5).optional(),
  /** By asset. */
  expectedReturns: z.record(z.string(), z.number()).optional(),
  covariance: z
    .object({ assets: z.array(z.string()), matrix: z.union([z.array(z.number()), z.instanceof(Float64Array)]) })
    .optional(),
};

export type EstimateOptions = z.infer<z.ZodObject<typeof estimateKeys>>;

/** Weights that halve every `halfLife` days back and add up to 1. */
function decaying(days: number, halfLife = days / 3): Float64Array {
  const weights = Float64Array.from(range(days), (day) => 0.5 ** ((days - 1 - day) / halfLife));
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

function gram(rows: Float64Array[], factor: number): Float64Array {
  const size = rows.length;
  const matrix = new Float64Array(size * size);
  for (let i = 0; i < size; i++)
    for (let j = 0; j <= i; j++) matrix[i * size + j] = matrix[j * size + i] = factor * dot(rows[i], rows[j]);
  return matrix;
}

/** Exponentially weighted, about the weighted mean, and unbiased. */
function weightedCovariance(windows: Float64Array[], weights: Float64Array): Float64Array {
  const rows = windows.map((returns) => {
    const centre = dot(weights, returns);
    return returns.map((value, day) => (value - centre) * Math.sqrt(weights[day]));
  });
  return gram(rows, 1 / (1 - dot(weights, weights)));
}

/** Ledoit and Wolf (2004): the covariance with divisor n, shrunk towards its mean variance times the identity. */
function ledoitWolf(windows: Float64Array[]): Float64Array {
  const [size, days] = [windows.length, windows[0].length];
  const rows = windows.map((returns) => {
    const centre = mean(returns);
    return returns.map((value) => value - centre);
  });
  const sample = gram(rows, 1 / days);
  const target = mean(range(size).map((i) => sample[i * size + i]));
  const distance = dot(sample, sample) - size * target ** 2;
  const noise =
    (mean(range(days).map((day) => sum(rows.map((row) => row[day] ** 2)) ** 2)) - dot(sample, sample)) / days;
  const shrinkage = distance > 0 ? Math.max(0, Math.min(1, noise / distance)) : 0;
  return sample.map((value, k) => (1 - shrinkage) * value + (k % (size + 1) === 0 ? shrinkage * target : 0));
}

/** Estimates for one day, from entries start … end − 1 of series of daily returns. */
export interface Estimator {
  mean(series: Float64Array[], start: number, end: number): number[];
  /** Row-major. */
  covariance(series: Float64Array[], start: number, end: number): Float64Array;
}

function locate(assets: string[], known: string[], path: string): number[] {
  const places = new Map(known.map((name, i) => [name, i]));
  const missing = assets.find((asset) => !places.has(asset));
  if (missing === undefined) return assets.map((asset) => places.get(asset)!);
  throw new InputError({
    path,
    cause: `"${missing}" has prices, but no figure here`,
    fix: 'Add it, or choose assets with --assets',
  });
}

/** `groups` are the assets behind each series, as indices; the user's own figures are averaged over them. */
export function estimatorFor(
  assets: string[],
  options: EstimateOptions,
  groups = assets.map((_, n) => [n]),
): Estimator {
  const { estimator, halfLife, expectedReturns, covariance: own } = options;
  if (halfLife !== undefined && estimator !== 'ewma')
    throw new InputError({ path: 'halfLife', cause: 'only ewma has a half-life', fix: 'Add --estimator ewma' });
  if (own && own.matrix.length !== own.assets.length ** 2)
    throw new InputError({
      path: 'covariance',
      cause: 'the matrix is not square',
      fix: 'Give a row and a column for each asset',
    });
  if (expectedReturns) locate(assets, Object.keys(expectedReturns), 'expectedReturns');
  const rows = own && locate(assets, own.assets, 'covariance');
  const windows = (series: Float64Array[], start: number, end: number): Float64Array[] =>
    series.map((returns) => returns.subarray(start, end));
  return {
    mean(series, start, end) {
      if (expectedReturns)
        return groups.map((group) => mean(group.map((n) => expectedReturns[assets[n]])) / TRADING_DAYS);
      const weights = estimator === 'ewma' ? decaying(end - start, halfLife) : undefined;
      return windows(series, start, end).map((returns) => (weights ? dot(weights, returns) : mean(returns)));
    },
    covariance(series, start, end) {
      if (own && rows) {
        const between = (a: number[], b: number[]): number =>
          mean(a.flatMap((i) => b.map((j) => own.matrix[rows[i] * own.assets.length + rows[j]])));
        return Float64Array.from(groups.flatMap((a) => groups.map((b) => between(a, b) / TRADING_DAYS)));
      }
      if (estimator === 'sample') return covariance(series, start, end);
      return estimator === 'ewma'
        ? weightedCovariance(windows(series, start, end), decaying(end - start, halfLife))
        : ledoitWolf(windows(series, start, end));
    },
  };
}
