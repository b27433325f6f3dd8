import { z } from 'zod';
import { sum, toRows } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { amountsByAsset } from '../market/by-asset.js';
import { isSemidefinite } from '../market/covariance.js';
import { estimateKeys, yearlyMoments } from '../market/estimators.js';
import type { Moments } from '../market/moments.js';
import type { PriceTable } from '../market/prices.js';
import { checkCovariance, nonNegative } from '../problems/schema.js';
import type { Markowitz } from './markowitz.js';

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
  /** The latest returns to estimate from. Default: all. */
  window: z.int().min(2).optional(),
  ...estimateKeys,
};

type Options = z.infer<z.ZodObject<typeof markowitzKeys>>;

export function markowitzModel(source: PriceTable | Moments, options: Options): Markowitz {
  const stray =
    (['window', 'halfLife', 'expectedReturns', 'covariance'] as const).find((key) => options[key]) ??
    (options.estimator !== 'sample' && 'estimator');
  if (stray && !('prices' in source))
    throw new InputError({ path: stray, cause: 'this file has its own estimates', fix: 'Leave the option out' });
  const { assets } = source;
  const { returns, covariance } = 'prices' in source ? yearlyMoments(source, options) : source;
  if (options.covariance) checkCovariance(toRows(covariance, assets.length), 'covariance');
  // Bounds and proofs need a semidefinite matrix. Our own estimates always are, so only supplied ones are checked.
  if ((options.covariance || !('prices' in source)) && !isSemidefinite(covariance))
    throw new InputError({
      ...('prices' in source ? { path: 'covariance' } : { file: source.source }),
      cause: 'some portfolios have a negative variance, so this is no true covariance matrix',
      fix: 'Estimate every entry from the same days, or shrink the matrix towards its diagonal',
    });
  const each = (key: 'floor' | 'ceiling' | 'weights', otherwise: number): Float64Array => {
    const given = options[key];
    return typeof given === 'object'
      ? Float64Array.from(amountsByAsset(source, given, key, otherwise))
      : new Float64Array(assets.length).fill(given ?? otherwise);
  };
  const {
    short,
    minWeight: buyIn,
    maxAssets = assets.length,
    maxBuy = Infinity,
    maxSell = Infinity,
    minBuy,
    minSell,
  } = options;
  const held = each('weights', 0);
  const total = sum(held) || 1;
  const limits = { buyIn, maxAssets, maxBuy, maxSell, minBuy, minSell };
  return {
    assets,
    returns,
    covariance,
    floor: each('floor', -short),
    ceiling: each('ceiling', 1 + short),
    initial: held.map((amount) => amount / total),
    ...limits,
  };
}
