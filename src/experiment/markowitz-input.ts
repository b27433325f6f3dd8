import { basename } from 'node:path';
import { z } from 'zod';
import { range, sum, toRows } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { isFolder, readText } from '../core/files.js';
import { checkLimit, LIMITS } from '../core/limits.js';
import { estimateKeys, estimatorFor, TRADING_DAYS } from '../market/estimators.js';
import type { PriceTable } from '../market/prices.js';
import { simpleReturns } from '../market/returns.js';
import type { Markowitz } from '../model/markowitz.js';
import { checkCovariance, nonNegative } from '../model/spec.js';
import { amountsByAsset } from './prepare-dynamic.js';

/** Expected returns and their row-major covariance, as an OR-Library file gives them. */
export interface Moments extends Pick<Markowitz, 'assets' | 'returns' | 'covariance'> {
  source: string;
}

const weight = z.number().min(-100).max(100);
const band = z.union([weight, z.record(z.string(), weight)]);

export const markowitzKeys = {
  floor: band.optional(),
  ceiling: band.optional(),
  /** The largest short position: the floor is its negative, unless one is given. */
  short: nonNegative.max(100).default(0),
  /** The buy-in: the least weight of an asset that is held. */
  minWeight: nonNegative.max(1).default(0),
  maxAssets: z.int().min(1).optional(),
  /** What is held now, and limits on each purchase and sale, as weights. */
  weights: z.record(z.string(), z.number()).optional(),
  maxBuy: nonNegative.optional(),
  maxSell: nonNegative.optional(),
  minBuy: nonNegative.default(0),
  minSell: nonNegative.default(0),
  /** The latest daily returns to estimate from. Default: all. */
  window: z.int().min(2).optional(),
  ...estimateKeys,
};

type Options = z.infer<z.ZodObject<typeof markowitzKeys>>;

/** The asset count, `mean deviation` lines, and `i j correlation` lines. */
export function parseOrLibrary(text: string, file: string): Moments {
  const lines = text
    .split('\n')
    .map((line, k) => ({ line: k + 1, fields: line.trim().split(/\s+/).filter(Boolean).map(Number) }))
    .filter(({ fields }) => fields.length > 0);
  const size = lines[0]?.fields[0];
  const refuse = (line: number | undefined, cause: string): never => {
    throw new InputError({
      file,
      line,
      cause,
      fix: 'Give the count, then "mean deviation" for each asset, then "i j correlation" for each pair',
    });
  };
  if (!Number.isInteger(size) || size < 1) refuse(lines[0]?.line, 'the asset count is missing');
  checkLimit(size, LIMITS.assets, 'assets', 'Choose fewer', { file });
  if (lines.length <= size) refuse(undefined, `there are ${lines.length - 1} lines for ${size} assets`);
  const own = lines
    .slice(1, size + 1)
    .map(({ line, fields }) =>
      fields.length === 2 && fields.every(Number.isFinite) && fields[1] >= 0
        ? fields
        : refuse(line, 'this is not a mean and a deviation'),
    );
  const covariance = new Float64Array(size * size).map((_, k) =>
    k % (size + 1) === 0 ? own[k / (size + 1)][1] ** 2 : NaN,
  );
  for (const { line, fields } of lines.slice(size + 1)) {
    const [i, j] = fields.map((field) => field - 1);
    if (fields.length !== 3 || !own[i] || !own[j] || !(Math.abs(fields[2]) <= 1))
      refuse(line, 'this is not two asset numbers and a correlation');
    covariance[i * size + j] = covariance[j * size + i] = fields[2] * own[i][1] * own[j][1];
  }
  const missing = covariance.findIndex(Number.isNaN);
  if (missing >= 0)
    refuse(
      undefined,
      `the correlation of assets ${Math.floor(missing / size) + 1} and ${(missing % size) + 1} is missing`,
    );
  return {
    source: basename(file),
    assets: range(size).map((n) => String(n + 1)),
    returns: Float64Array.from(own, ([mean]) => mean),
    covariance,
  };
}

/** An OR-Library portfolio file, or undefined if the path is something else. */
export async function readOrLibrary(path: string): Promise<Moments | undefined> {
  const text = (await isFolder(path)) ? '' : await readText(path);
  return /^\s*\d+[ \t\r]*\n\s*[-+.\d]/.test(text.slice(0, 1000)) ? parseOrLibrary(text, path) : undefined;
}

/** Yearly figures from simple daily returns. */
function momentsOf(table: PriceTable, options: Options): Omit<Moments, 'source'> {
  const days = table.dates.length - 1;
  const { window = Math.max(2, days) } = options;
  if (window > days)
    throw new InputError({
      cause: `the estimates need ${window + 1} days of prices, but there are ${days + 1}`,
      fix: 'Give a longer history, or a shorter --window',
    });
  const [estimator, returns] = [estimatorFor(table.assets, options), simpleReturns(table)];
  const covariance = estimator.covariance(returns, days - window, days).map((daily) => TRADING_DAYS * daily);
  if (options.covariance) checkCovariance(toRows(covariance, table.assets.length), 'covariance');
  return {
    assets: table.assets,
    returns: Float64Array.from(estimator.mean(returns, days - window, days), (daily) => TRADING_DAYS * daily),
    covariance,
  };
}

export function markowitzModel(source: PriceTable | Moments, options: Options): Markowitz {
  const stray =
    (['window', 'halfLife', 'expectedReturns', 'covariance'] as const).find((key) => options[key]) ??
    (options.estimator !== 'sample' && 'estimator');
  if (stray && !('prices' in source))
    throw new InputError({ path: stray, cause: 'this file has its own estimates', fix: 'Leave the option out' });
  const { assets, returns, covariance } = 'prices' in source ? momentsOf(source, options) : source;
  const each = (given: Options['floor'], otherwise: number): Float64Array =>
    typeof given === 'object'
      ? Float64Array.from(amountsByAsset(source, given, otherwise))
      : new Float64Array(assets.length).fill(given ?? otherwise);
  const {
    short,
    minWeight: buyIn,
    maxAssets = assets.length,
    maxBuy = Infinity,
    maxSell = Infinity,
    minBuy,
    minSell,
  } = options;
  const held = each(options.weights, 0);
  const total = sum(held) || 1;
  const limits = { buyIn, maxAssets, maxBuy, maxSell, minBuy, minSell };
  return {
    assets,
    returns,
    covariance,
    floor: each(options.floor, -short),
    ceiling: each(options.ceiling, 1 + short),
    initial: held.map((amount) => amount / total),
    ...limits,
  };
}
