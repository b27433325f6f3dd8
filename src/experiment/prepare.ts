import type { z } from 'zod';
import { unknownName } from '../core/errors.js';
import { validate } from '../core/validate.js';
import type { PriceTable } from '../market/prices.js';
import { parseProblem, type ProblemSpec } from '../model/problem-file.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { checkPrices, checkSettings } from './arguments.js';
import { checkOwners } from './model-options.js';
import { dynamicOptions, prepareDynamic } from './prepare-dynamic.js';
import { frictionsOptions, prepareFrictions } from './prepare-frictions.js';
import { prepareShares, sharesOptions } from './prepare-shares.js';
import { selectStrategies, strategyOptions } from './prepare-strategies.js';

/** A model's options, and its way from prices to the content of a problem file. */
interface Recipe<Options extends z.ZodObject> {
  options: Options;
  build(prices: PriceTable, options: unknown): ProblemSpec;
}

function recipe<Options extends z.ZodObject>(
  options: Options,
  build: (prices: PriceTable, options: z.output<Options>) => ProblemSpec,
): Recipe<Options> {
  return { options, build: (prices, given) => build(prices, given as z.output<Options>) };
}

const RECIPES = {
  dynamic: recipe(dynamicOptions, (prices, options) => prepareDynamic(prices, options).spec),
  frictions: recipe(frictionsOptions, prepareFrictions),
  shares: recipe(sharesOptions, prepareShares),
  strategies: recipe(strategyOptions, (prices, options) => selectStrategies(prices, options).spec),
};

type Model = keyof typeof RECIPES;

/** `model` defaults to `dynamic`. */
export type PrepareOptions<M extends Model = Model> = M extends Model
  ? (M extends 'dynamic' ? { model?: M } : { model: M }) & z.input<(typeof RECIPES)[M]['options']>
  : never;

/** Builds a problem from prices. Its `spec` is the content of a problem file. */
export function prepare<M extends Model = 'dynamic'>(
  prices: PriceTable,
  options?: { model?: M } & PrepareOptions<NoInfer<M>>,
): TrajectoryProblem & { spec: { model: M } };
export function prepare(prices: PriceTable, options: PrepareOptions = {}): TrajectoryProblem {
  checkPrices(prices);
  checkSettings(options, "{ size: 'L' }");
  const { model, own } = checkPrepareOptions(options);
  return parseProblem(RECIPES[model].build(prices, own));
}

/** The model, and its own options with their defaults filled in. */
export function checkPrepareOptions({ model = 'dynamic', ...options }: PrepareOptions): { model: Model; own: unknown } {
  if (!Object.hasOwn(RECIPES, model))
    throw unknownName(String(model), 'a model', Object.keys(RECIPES), { path: 'model' });
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  checkOwners(options, model, RECIPES);
  return { model, own: validate<unknown>(RECIPES[model].options, Object.fromEntries(given)) };
}
