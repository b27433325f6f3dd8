import { z } from 'zod';
import { findSolver } from '../catalogue/solvers.js';
import { InputError, unknownName } from '../core/errors.js';
import { validate } from '../core/validate.js';
import { listed, quoted } from '../core/wording.js';
import { amountsByAsset, assetFinder, hintAtAsset } from '../market/by-asset.js';
import { monthOfRows, periodsPerYear, usableWindow } from '../market/calendar.js';
import { ForecastBook } from '../market/forecasts.js';
import type { PriceTable } from '../market/prices.js';
import type { Fees } from '../model/fees.js';
import { DEFAULT_MODEL, modelNamed, MODELS, type ModelName } from '../problems/list.js';
import { checkOwners } from '../problems/option-owners.js';
import { OTHER_ASSETS, type Rebalancing, type RebalancingOptions, type Schedule } from '../problems/rebalancing.js';
import type { Solver } from '../solver/solver.js';

type RebalancingOf<M> = M extends { rebalancing: { options: z.ZodType<unknown, infer Input> } } ? Input : never;

/** The model's options for `plan` and `backtest`. */
export type ForecastOptions = RebalancingOf<(typeof MODELS)[ModelName]>;

/** A model's way of deciding trades on some prices, with the user's options checked against both. */
export interface Rebalancer {
  table: PriceTable & { periodsPerYear: number };
  method: Rebalancing;
  options: RebalancingOptions & Schedule;
  /** Their `impact` is for amounts that are weights. */
  fees: Fees;
  /** The assets that the user keeps, as indices into the table. */
  keep: number[];
  /** The kept holdings that have no prices. `options` is without them. */
  unpriced: string[];
  forecasts?: ForecastBook;
  takesFineUnits: boolean;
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

/** The rate of each of the table's assets. A list of rates may cover a whole market, so other names are passed over. */
function ratesByAsset(
  table: PriceTable,
  { [OTHER_ASSETS]: otherwise = NaN, ...named }: Record<string, number>,
  path: string,
): number[] {
  const find = assetFinder(table.assets);
  const priced = Object.fromEntries(Object.entries(named).filter(([name]) => find(name) >= 0));
  const rates = amountsByAsset(table, priced, path, otherwise);
  const lacking = table.assets.filter((_, n) => Number.isNaN(rates[n]));
  if (lacking.length === 0) return rates;
  throw new InputError({
    path,
    cause: `there is no rate for ${listed(lacking)}`,
    fix: `Give each a rate, or give one for all other assets under the name ${OTHER_ASSETS}`,
  });
}

/** The assets to keep, and the options without the kept holdings that have no prices. */
function withoutUnpriced(
  table: PriceTable,
  options: RebalancingOptions,
): Pick<Rebalancer, 'keep' | 'unpriced'> & { options: RebalancingOptions } {
  const { keep = [] } = options;
  const key = options.holdings ? 'holdings' : 'weights';
  const held = options[key] ?? {};
  const [find, findKept, findHeld] = [table.assets, keep, Object.keys(held)].map(assetFinder);
  const unknown = keep.find((name) => find(name) < 0 && findHeld(name) < 0);
  if (unknown !== undefined)
    throw unknownName(
      unknown,
      'among the prices or the holdings',
      [...new Set([...table.assets, ...Object.keys(held)])],
      { path: 'keep' },
    );
  const unpriced = Object.keys(held).filter((name) => find(name) < 0 && held[name] > 0);
  const blocking = unpriced.find((name) => findKept(name) < 0);
  if (blocking !== undefined)
    throw new InputError({
      path: key,
      cause: `${quoted(blocking)} is named, but has no prices`,
      fix: `Give its prices too, or leave it as it is with --keep. ${hintAtAsset(blocking, table.assets)}`,
    });
  const priced = <Value>(values: Record<string, Value>): Record<string, Value> =>
    Object.fromEntries(Object.entries(values).filter(([name]) => find(name) >= 0 || findKept(name) < 0));
  return {
    keep: [...new Set(keep.map(find))].filter((n) => n >= 0),
    unpriced,
    options: {
      ...options,
      ...(options[key] && { [key]: priced(held) }),
      ...(options.groups && { groups: priced(options.groups) }),
    },
  };
}

/** By default, each decision looks back a year and holds for a month. */
export function rebalancerFor(
  prices: PriceTable,
  given?: ForecastOptions,
  solver: string | Solver = 'auto',
): Rebalancer {
  const { method, options: checked } = checkForecastOptions(given);
  const { options, keep, unpriced } = withoutUnpriced(prices, checked);
  // Stated once, so that the dates are not read again at every rebalancing.
  const table = { ...prices, periodsPerYear: periodsPerYear(prices) };
  const { window = usableWindow(table.periodsPerYear), periodDays = monthOfRows(table.periodsPerYear) } = options;
  const usual = method.fees(options);
  const { fee = usual.fee, sellFee, marketImpact } = options;
  const ratesOf = (rates: typeof fee, path: string): Fees['fee'] =>
    typeof rates === 'number' ? rates : ratesByAsset(table, rates, path);
  return {
    table,
    method,
    options: { ...options, window, periodDays },
    fees: {
      ...usual,
      fee: ratesOf(fee, 'fee'),
      ...(sellFee !== undefined && { sellFee: ratesOf(sellFee, 'sellFee') }),
      ...(marketImpact && { impact: marketImpact }),
    },
    keep,
    unpriced,
    forecasts: options.forecasts && new ForecastBook(table, options.forecasts),
    takesFineUnits: findSolver(solver).traits?.fineUnits ?? false,
  };
}
