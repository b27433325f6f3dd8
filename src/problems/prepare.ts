import type { z } from 'zod';
import { checkPrices, checkSettings, refuseUnknownKeys } from '../core/arguments.js';
import { validate } from '../core/validate.js';
import type { PriceTable } from '../market/prices.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { DEFAULT_MODEL, modelNamed, MODELS, type ModelName } from './list.js';
import type { Model } from './model.js';
import { checkOwners } from './option-owners.js';
import { parseProblem } from './parse.js';

type DefaultModel = typeof DEFAULT_MODEL;

/** `model` defaults to `dynamic`. */
export type PrepareOptions<M extends ModelName = ModelName> = M extends ModelName
  ? (M extends DefaultModel ? { model?: M } : { model: M }) & z.input<(typeof MODELS)[M]['options']>
  : never;

/** Builds a problem from prices. Its `spec` is the content of a problem file. */
export function prepare<M extends ModelName = DefaultModel>(
  prices: PriceTable,
  options?: { model?: M } & PrepareOptions<NoInfer<M>>,
): TrajectoryProblem & { spec: { model: M } };
export function prepare(prices: PriceTable, options: PrepareOptions = {}): TrajectoryProblem {
  checkPrices(prices);
  checkSettings(options, "{ size: 'L' }");
  const { model, own } = checkPrepareOptions(options);
  return parseProblem(model.prepare(prices, own));
}

/** The model, and its own options with their defaults filled in. */
export function checkPrepareOptions({ model: name = DEFAULT_MODEL, ...options }: PrepareOptions): {
  model: Model;
  own: Record<string, unknown>;
} {
  const model = modelNamed(name);
  checkOwners(options, name, MODELS);
  const given = refuseUnknownKeys(options, [...Object.keys(model.options.shape), 'model']);
  return { model, own: validate(model.options, given) };
}
