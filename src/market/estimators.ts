import { z } from 'zod';
import { dot, mean, range, sum } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { quoted } from '../core/wording.js';
import { assetFinder } from './by-asset.js';
import { periodsPerYear, rowNoun, yearlyFactors } from './calendar.js';
import { covariance, ledoitWolf, weightedCovariance } from './covariance.js';
import type { PriceTable } from './prices.js';
import { simpleReturns } from './returns.js';

/** The options of every model that estimates from prices. The user's own figures are for a year. */
export const estimateKeys = {
  estimator: z.enum(['sample', 'ewma', 'ledoit-wolf']).default('sample'),
  /** Rows after which a return counts half, for `ewma`. Default: a third of the window. */
  halfLife: z.number().min(0.5).optional(),
  /** The user's own expected returns, by asset name. */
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

/** Estimates for one row of prices, from entries start … end − 1 of series of returns. */
interface Estimator {
  mean(series: Float64Array[], start: number, end: number): number[];
  /** Row-major. */
  covariance(series: Float64Array[], start: number, end: number): Float64Array;
}

function locate(assets: string[], known: string[], path: string): number[] {
  const places = assets.map(assetFinder(known));
  if (!places.includes(-1)) return places;
  throw new InputError({
    path,
    cause: `${quoted(assets[places.indexOf(-1)])} has prices, but no figure here`,
    fix: 'Add it, or choose assets with --assets',
  });
}

/**
 * The estimator that the options describe. Series k stands for the assets groups[k], and the user's own returns and
 * covariances are averaged over each group.
 */
export function estimatorFor(
  table: PriceTable,
  options: EstimateOptions,
  groups = table.assets.map((_, n) => [n]),
): Estimator {
  const [assets, year] = [table.assets, periodsPerYear(table)];
  const { estimator, halfLife, expectedReturns, covariance: own } = options;
  if (halfLife !== undefined && estimator !== 'ewma')
    throw new InputError({ path: 'halfLife', cause: 'only ewma has a half-life', fix: 'Add --estimator ewma' });
  if (own && own.matrix.length !== own.assets.length ** 2)
    throw new InputError({
      path: 'covariance',
      cause: 'the matrix is not square',
      fix: 'Give a row and a column for each asset',
    });
  const figures = Object.values(expectedReturns ?? {});
  const expected =
    expectedReturns && locate(assets, Object.keys(expectedReturns), 'expectedReturns').map((k) => figures[k]);
  const rows = own && locate(assets, own.assets, 'covariance');
  const windows = (series: Float64Array[], start: number, end: number): Float64Array[] =>
    series.map((returns) => returns.subarray(start, end));
  return {
    mean(series, start, end) {
      if (expected) return groups.map((group) => mean(group.map((n) => expected[n])) / year);
      const weights = estimator === 'ewma' ? decaying(end - start, halfLife) : undefined;
      return windows(series, start, end).map((returns) => (weights ? dot(weights, returns) : mean(returns)));
    },
    covariance(series, start, end) {
      if (own && rows) {
        const between = (a: number[], b: number[]): number =>
          mean(a.flatMap((i) => b.map((j) => own.matrix[rows[i] * own.assets.length + rows[j]])));
        return Float64Array.from(groups.flatMap((a) => groups.map((b) => between(a, b) / year)));
      }
      if (estimator === 'sample') return covariance(series, start, end);
      return estimator === 'ewma'
        ? weightedCovariance(windows(series, start, end), decaying(end - start, halfLife))
        : ledoitWolf(windows(series, start, end));
    },
  };
}

/** A covariance needs two returns. */
export const SHORTEST_WINDOW = 2;

/** Refuses prices too short for `purpose`, which needs a window of returns and `more` days after it. */
export function checkHistory(table: PriceTable, purpose: string, window: number, more = 0): void {
  const { dates } = table;
  const longest = dates.length - more - 1;
  if (window <= longest) return;
  throw new InputError({
    cause: `${purpose} ${window + more + 1} ${rowNoun(periodsPerYear(table))}s of prices, but there are ${dates.length}`,
    fix: `Give a longer history${longest >= SHORTEST_WINDOW ? `, or a shorter --window (at most ${longest})` : ''}`,
  });
}

/** Yearly returns and their row-major covariance, from the last `window` simple returns, or from all. */
export function yearlyMoments(
  table: PriceTable,
  options: EstimateOptions & { window?: number },
): { returns: Float64Array; covariance: Float64Array } {
  const days = table.dates.length - 1;
  const { window = Math.max(2, days) } = options;
  checkHistory(table, 'the estimates need', window);
  const [estimator, series] = [estimatorFor(table, options), simpleReturns(table)];
  const [year, factors] = [periodsPerYear(table), yearlyFactors(table, window)];
  // The estimator has divided the user's own figures by the table's year, whatever days an asset trades on.
  const [ofMean, ofRisk] = [options.expectedReturns, options.covariance].map((own) =>
    own ? factors.map(() => year) : factors,
  );
  const size = factors.length;
  return {
    returns: Float64Array.from(estimator.mean(series, days - window, days), (mean, n) => ofMean[n] * mean),
    covariance: estimator
      .covariance(series, days - window, days)
      .map((value, at) => Math.sqrt(ofRisk[Math.floor(at / size)] * ofRisk[at % size]) * value),
  };
}
