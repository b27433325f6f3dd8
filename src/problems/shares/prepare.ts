import { z } from 'zod';
import { toRows } from '../../core/arrays.js';
import { amountsByAsset } from '../../market/by-asset.js';
import { estimateKeys, yearlyMoments } from '../../market/estimators.js';
import type { PriceTable } from '../../market/prices.js';
import { checkSize, nonNegative } from '../schema.js';
import { sharesKeys, type SharesSpec } from './problem.js';

const DEFAULT_CASH = 100_000;

export const sharesOptions = z.strictObject({
  ...sharesKeys,
  /** Default: 100,000, or none if there are holdings. */
  cash: sharesKeys.cash.optional(),
  /** Shares held now, by asset. */
  holdings: z.record(z.string(), nonNegative).optional(),
  lot: z.int().min(1).default(1),
  /** The latest returns to estimate from. Default: all. */
  window: z.int().min(2).optional(),
  ...estimateKeys,
});

type SharesOptions = z.infer<typeof sharesOptions>;

export const cashOf = ({ holdings, cash }: Pick<SharesOptions, 'holdings' | 'cash'>): number =>
  cash ?? (holdings ? 0 : DEFAULT_CASH);

/** Whole shares at the last prices, with yearly returns and covariance estimated from simple returns. */
export function prepareShares(table: PriceTable, options: SharesOptions): SharesSpec {
  const { assets, dates, source, synthetic } = table;
  const days = dates.length - 1;
  const { holdings, riskAversion, fee, fixedFee, ignoreFixedFees, maxCash } = options;
  checkSize(assets.length, 1);
  const { returns, covariance } = yearlyMoments(table, options);
  return {
    format: 'tensorfolio.problem',
    version: 1,
    model: 'shares',
    data: { source, synthetic, hindsight: false },
    assets,
    date: dates[days],
    ...{ cash: cashOf(options), riskAversion, fee, fixedFee, ignoreFixedFees, maxCash },
    prices: table.prices.map((series) => series[days]),
    lots: options.lot,
    ...(holdings && { initial: amountsByAsset(table, holdings, 'holdings') }),
    returns: [...returns],
    covariance: toRows(covariance, assets.length),
  };
}
