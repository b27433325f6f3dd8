import { z } from 'zod';
import { fold } from '../cluster/fold.js';
import { range, sum, toRows } from '../core/arrays.js';
import { validate } from '../core/validate.js';
import { amountsByAsset, byName } from '../market/by-asset.js';
import { checkHistory, estimatorFor } from '../market/estimators.js';
import type { PriceTable } from '../market/prices.js';
import { logReturns } from '../market/returns.js';
import { sliceDays } from '../market/window.js';
import { parseProblem } from '../model/problem-file.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import type { Result } from '../solver/result.js';
import { checkPrices } from './arguments.js';
import { checkOwners } from './model-options.js';
import { dynamicFrame, dynamicOptions, groupAssets } from './prepare-dynamic.js';
import { prepareShares, sharesOptions } from './prepare-shares.js';
import { parseSize, type Size } from './sizes.js';
import { solve, type SolveOptions } from './solve.js';

const window = z.int().min(2).default(252);

const dynamicForecast = dynamicOptions.extend({
  model: z.literal('dynamic').default('dynamic'),
  /** Its periods are how far each plan looks ahead. Default: up to 8 clusters, 3 periods and 10 units. */
  size: z.string().optional(),
  window,
  /** Shares held now, in place of `weights`. */
  holdings: sharesOptions.shape.holdings,
});
const sharesForecast = sharesOptions.extend({
  model: z.literal('shares'),
  window,
  periodDays: dynamicOptions.shape.periodDays,
});

export type ForecastOptions = z.input<typeof dynamicForecast> | z.input<typeof sharesForecast>;
export type DynamicForecast = z.infer<typeof dynamicForecast>;
export type Forecast = DynamicForecast | z.infer<typeof sharesForecast>;

export function forecastOptions(options: ForecastOptions = {}): Forecast {
  const models = { dynamic: { options: dynamicForecast }, shares: { options: sharesForecast } };
  checkOwners(options, options.model ?? 'dynamic', models);
  return options.model === 'shares' ? validate(sharesForecast, options) : validate(dynamicForecast, options);
}

export function forecastSize({ assets }: PriceTable, { size }: DynamicForecast): Size {
  return parseSize(size ?? `${Math.min(8, assets.length)}x3x${assets.length < 4 ? 4 : 2}x10`);
}

/** The money in each asset at a day's prices, from whichever form of holdings was given. */
export function heldAmounts(table: PriceTable, options: Forecast, day: number): number[] | undefined {
  if (options.holdings)
    return amountsByAsset(table, options.holdings, 'holdings').map((count, n) => count * table.prices[n][day]);
  return options.model === 'dynamic' && options.weights ? amountsByAsset(table, options.weights, 'weights') : undefined;
}

/** A problem to decide on the last day of `history`. Estimates, screening and clusters see only its last `window` returns. */
export function forecastProblem(
  history: PriceTable,
  options: Forecast,
): { problem: TrajectoryProblem; members?: number[][] } {
  const days = history.dates.length;
  checkHistory(history, 'the estimates need', options.window);
  const table = sliceDays(history, days - 1 - options.window, days);
  if (options.model === 'shares') return { problem: parseProblem(prepareShares(table, options)) };

  const size = forecastSize(table, options);
  const held = heldAmounts(table, options, options.window);
  const settings = { ...options, size: size.name, weights: held && byName(table.assets, held) };
  const { members } = groupAssets(table, size, settings);
  const [daily, estimator] = [fold(logReturns(table), members), estimatorFor(table.assets, options, members)];
  const returns = estimator.mean(daily, 0, options.window).map((mean) => options.periodDays * mean);
  const covariance = toRows(estimator.covariance(daily, 0, options.window), members.length);
  const periods = range(size.periods).map((t) =>
    t === 0 ? table.dates[options.window] : `+${t * options.periodDays} days`,
  );
  const data = { source: table.source, synthetic: table.synthetic, hindsight: false };
  const spec = {
    ...dynamicFrame(table, members, size, settings),
    data,
    periods,
    returns: periods.map(() => returns),
    covariances: periods.map(() => covariance),
  };
  return { problem: parseProblem(spec), members };
}

/** A portfolio of clusters as weights of the table's assets. */
export function assetWeights(assets: number, members: number[][], units: number[]): number[] {
  const weights = new Array<number>(assets).fill(0);
  members.forEach((group, c) => group.forEach((n) => (weights[n] = units[c] / sum(units) / group.length)));
  return weights;
}

export interface PlanOptions extends SolveOptions {
  model?: ForecastOptions;
}

/** The result, with today's step asset by asset. Whole shares have `orders` instead. */
export type TodaysPlan = Result & { today?: { asset: string; current: number; target: number }[] };

/** Plans ahead from the last prices and the current holdings, as each step of a backtest does. */
export async function planToday(
  prices: PriceTable,
  { model, ...settings }: PlanOptions = {},
): Promise<{ problem: TrajectoryProblem; plan: TodaysPlan }> {
  checkPrices(prices);
  const options = forecastOptions(model);
  const { problem, members } = forecastProblem(prices, options);
  const result = await solve(problem, settings);
  if (!members || result.status === 'infeasible') return { problem, plan: result };
  const held = heldAmounts(prices, options, prices.dates.length - 1) ?? prices.assets.map(() => 0);
  const target = assetWeights(prices.assets.length, members, result.holdings![0]);
  const today = prices.assets
    .map((asset, n) => ({ asset, current: held[n] / (sum(held) || 1), target: target[n] }))
    .filter((each) => each.current + each.target > 0);
  return { problem, plan: { ...result, today } };
}
