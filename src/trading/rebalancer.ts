import { z } from 'zod';
import { unknownName } from '../core/errors.js';
import { validate } from '../core/validate.js';
import { monthOfRows, periodsPerYear, usableWindow } from '../market/calendar.js';
import { checkHistory } from '../market/estimators.js';
import type { PriceTable } from '../market/prices.js';
import { sliceDays } from '../market/window.js';
import { DEFAULT_MODEL, modelNamed, MODELS, type ModelName } from '../problems/list.js';
import { checkOwners } from '../problems/option-owners.js';
import type { Rebalancing, RebalancingOptions, Schedule } from '../problems/rebalancing.js';

type RebalancingOf<M> = M extends { rebalancing: { options: z.ZodType<unknown, infer Input> } } ? Input : never;

/** The model's options for `plan` and `backtest`. */
export type ForecastOptions = RebalancingOf<(typeof MODELS)[ModelName]>;

/** A model's way of deciding trades, with the user's options checked against it. */
export interface Rebalancer {
  method: Rebalancing;
  options: RebalancingOptions & Schedule;
}

/** The model's way of deciding trades, and its options with the defaults that need no prices. */
export function checkForecastOptions(given: ForecastOptions = {}): {
  method: Rebalancing;
  options: RebalancingOptions;
} {
  const methods = Object.fromEntries(
    Object.keys(MODELS).flatMap((name) => {
      const { rebalancing } = modelNamed(name);
      return rebalancing ? [[name, rebalancing]] : [];
    }),
  );
  const { model = DEFAULT_MODEL } = given;
  if (!Object.hasOwn(methods, model))
    throw unknownName(String(model), 'a model that plans trades', Object.keys(methods), { path: 'model' });
  checkOwners(given, model, methods);
  return { method: methods[model], options: validate(methods[model].options, given) };
}

/** By default, each decision looks back a year and holds for a month. */
export function rebalancerFor(prices: PriceTable, given?: ForecastOptions): Rebalancer {
  const { method, options } = checkForecastOptions(given);
  const year = periodsPerYear(prices);
  const { window = usableWindow(year), periodDays = monthOfRows(year) } = options;
  return { method, options: { ...options, window, periodDays } };
}

/** The last days of `history`: all that estimates, screening and clusters may see. */
export function recentPrices(history: PriceTable, { window }: Schedule): PriceTable {
  checkHistory(history, 'the estimates need', window);
  return sliceDays(history, history.dates.length - 1 - window, history.dates.length);
}
