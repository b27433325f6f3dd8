import { z } from 'zod';
import { toRows } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { estimateKeys, estimatorFor, TRADING_DAYS } from '../market/estimators.js';
import type { PriceTable } from '../market/prices.js';
import { simpleReturns } from '../market/returns.js';
import { sharesKeys, type SharesSpec } from '../model/shares.js';
import { checkSize, nonNegative } from '../model/spec.js';
import { amountsByAsset } from './prepare-dynamic.js';

export const DEFAULT_CASH = 100_000;

export const sharesOptions = z.strictObject({
  ...sharesKeys,
  /** Default: 100,000, or none if there are holdings. */
  cash: nonNegative.optional(),
  /** Shares held now, by asset. */
  holdings: z.record(z.string(), nonNegative).optional(),
  lot: z.int().min(1).default(1),
  /** The latest daily returns to estimate from. Default: all. */
  window: z.int().min(2).optional(),
  ...estimateKeys,
});

export type SharesOptions = z.infer<typeof sharesOptions>;

/** Whole shares at the last prices, with yearly returns and covariance estimated from simple daily returns. */
export function prepareShares(table: PriceTable, options: SharesOptions): SharesSpec {
  const { assets, dates, source, synthetic } = table;
  const days = dates.length - 1;
  const {
    holdings,
    cash = holdings ? 0 : DEFAULT_CASH,
    window = Math.max(2, days),
    riskAversion,
    fee,
    fixedFee,
    ignoreFixedFees,
    maxCash,
  } = options;
  checkSize(assets.length, 1);
  if (window > days)
    throw new InputError({
      cause: `the estimates need ${window + 1} days of prices, but there are ${dates.length}`,
      fix: 'Give a longer history, or a shorter --window',
    });
  const [estimator, returns] = [estimatorFor(assets, options), simpleReturns(table)];
  return {
    format: 'tensorfolio.problem',
    version: 1,
    model: 'shares',
    data: { source, synthetic, hindsight: false },
    assets,
    date: dates[days],
    ...{ cash, riskAversion, fee, fixedFee, ignoreFixedFees, maxCash },
    prices: table.prices.map((series) => series[days]),
    lots: options.lot,
    ...(holdings && { initial: amountsByAsset(table, holdings) }),
    returns: estimator.mean(returns, days - window, days).map((daily) => TRADING_DAYS * daily),
    covariance: toRows(
      estimator.covariance(returns, days - window, days).map((daily) => TRADING_DAYS * daily),
      assets.length,
    ),
  };
}
