import { z } from 'zod';
import { unknownName } from '../core/errors.js';
import { validate } from '../core/validate.js';
import { checkHistory } from '../market/estimators.js';
import type { PriceTable } from '../market/prices.js';
import { sliceDays } from '../market/window.js';
import { DEFAULT_MODEL, modelNamed, MODELS, type ModelName } from '../problems/list.js';
import { checkOwners } from '../problems/option-owners.js';
import type { Rebalancing, RebalancingOptions } from '../problems/rebalancing.js';

type RebalancingOf<M> = M extends { rebalancing: { options: z.ZodType<unknown, infer Input> } } ? Input : never;

/** The model's options for `plan` and `backtest`. */
export type ForecastOptions = RebalancingOf<(typeof MODELS)[ModelName]>;

/** A model's way of deciding trades, with the user's options checked against it. */
export interface Rebalancer {
  method: Rebalancing;
  options: RebalancingOptions;
}

export function rebalancerFor(given: ForecastOptions = {}): Rebalancer {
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

/** The last days of `history`: all that estimates, screening and clusters may see. */
export function recentPrices(history: PriceTable, { window }: RebalancingOptions): PriceTable {
  checkHistory(history, 'the estimates need', window);
  return sliceDays(history, history.dates.length - 1 - window, history.dates.length);
}
