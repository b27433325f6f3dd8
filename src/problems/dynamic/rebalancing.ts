import { z } from 'zod';
import { fold } from '../../cluster/fold.js';
import { range, sum, toRows } from '../../core/arrays.js';
import { counted } from '../../core/wording.js';
import { amountsByAsset, byName } from '../../market/by-asset.js';
import { periodsPerYear, rowNoun } from '../../market/calendar.js';
import { estimatorFor } from '../../market/estimators.js';
import type { PriceTable } from '../../market/prices.js';
import { logReturns } from '../../market/returns.js';
import { rebalancingKeys, type Decision, type Rebalancing } from '../rebalancing.js';
import { dynamicFrame, dynamicOptions, feeOf, groupAssets } from './prepare.js';
import type { DynamicSpec } from './problem.js';
import { parseSize } from './sizes.js';

const dynamicRebalancingOptions = dynamicOptions.extend({
  model: z.literal('dynamic').default('dynamic'),
  /** The size, whose periods are how far each plan looks ahead. Default: up to 8 clusters, 3 periods and 10 units. */
  size: z.string().optional(),
  ...rebalancingKeys,
});

type Options = z.output<typeof dynamicRebalancingOptions>;

/** The money in each asset at a day's prices, from whichever form of holdings was given. */
function heldAmounts(table: PriceTable, { holdings, weights }: Options, day: number): number[] | undefined {
  if (holdings) return amountsByAsset(table, holdings, 'holdings').map((count, n) => count * table.prices[n][day]);
  return weights && amountsByAsset(table, weights, 'weights');
}

/** A portfolio of clusters as weights of the table's assets. */
function assetWeights(assets: number, members: number[][], units: number[]): number[] {
  const weights = new Array<number>(assets).fill(0);
  members.forEach((group, c) => group.forEach((n) => (weights[n] = units[c] / sum(units) / group.length)));
  return weights;
}

type Estimates = Pick<DynamicSpec, 'periods' | 'returns' | 'covariances' | 'data'>;

/** Clusters the table, and builds the problem that starts on `day` from the estimates for those clusters' daily returns. */
function decision(
  table: PriceTable,
  day: number,
  options: Options,
  estimate: (daily: Float64Array[], estimator: ReturnType<typeof estimatorFor>, periods: number) => Estimates,
): Required<Decision> {
  const count = table.assets.length;
  const size = parseSize(options.size ?? `${Math.min(8, count)}x3x${count < 4 ? 4 : 2}x10`);
  const held = heldAmounts(table, options, day);
  const settings = { ...options, size: size.name, weights: held && byName(table.assets, held) };
  const { members } = groupAssets(table, size, settings);
  const estimates = estimate(fold(logReturns(table), members), estimatorFor(table, options, members), size.periods);
  return {
    spec: { ...dynamicFrame(table, members, size, settings), ...estimates },
    weightsOf: (units) => assetWeights(count, members, units),
  };
}

export const dynamicRebalancing: Rebalancing<Options> & { options: typeof dynamicRebalancingOptions } = {
  options: dynamicRebalancingOptions,
  opening(table, options) {
    const day = table.dates.length - 1;
    const held = heldAmounts(table, options, day);
    const shares = table.assets.map((_, n) => (held?.[n] ?? 0) / table.prices[n][day]);
    return { shares, cash: sum(shares) > 0 ? 0 : 1, fee: feeOf(options), fixedFee: 0 };
  },
  holding: (options, holdings) => ({ ...options, holdings, weights: undefined }),
  decide(table, options) {
    const { window, periodDays } = options;
    return decision(table, window, options, (daily, estimator, count) => {
      const returns = estimator.mean(daily, 0, window).map((mean) => periodDays * mean);
      const covariance = toRows(estimator.covariance(daily, 0, window), daily.length);
      const noun = rowNoun(periodsPerYear(table));
      const periods = range(count).map((t) => (t === 0 ? table.dates[window] : `+${counted(t * periodDays, noun)}`));
      return {
        data: { source: table.source, synthetic: table.synthetic, hindsight: false },
        periods,
        returns: periods.map(() => returns),
        covariances: periods.map(() => covariance),
      };
    });
  },
  withHindsight: (table, days, options) =>
    decision(table, days[0], options, (daily, estimator) => ({
      periods: days.map(String),
      returns: days.map((day) => daily.map((series) => sum(series.subarray(day, day + options.periodDays)))),
      covariances: days.map((day) => toRows(estimator.covariance(daily, day - options.window, day), daily.length)),
    })),
};
