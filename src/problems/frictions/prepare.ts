import { z } from 'zod';
import { range, toRows } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import { estimateKeys, estimatorFor } from '../../market/estimators.js';
import type { PriceTable } from '../../market/prices.js';
import { simpleReturns } from '../../market/returns.js';
import { checkSize } from '../schema.js';
import { frictionsKeys, frictionsSchema, type FrictionsSpec } from './problem.js';
import { impliedMaxUnits, missingRisk } from './qoblib.js';

const { riskWeight, maxUnits, ...settings } = frictionsKeys;

export const frictionsOptions = z.strictObject({
  form: frictionsSchema.shape.form,
  /** The risk weight; it has no default. */
  risk: riskWeight.optional(),
  /** Default: as in QOBLIB, for 10, 50, 200 or 400 assets. */
  maxUnits: maxUnits.optional(),
  /** Trading days in the plan. */
  periods: z.int().min(1).default(10),
  /** Simple daily returns behind each covariance, the last of them ending on the day itself. */
  window: z.int().min(2).default(30),
  /** Day 0 is the first trading day from this date on. Default: the earliest that the window allows. */
  start: z
    .string()
    .refine((date) => z.iso.date().safeParse(date).success, {
      error: 'this is not a date',
      params: { fix: 'Write year-month-day, as in 2020-01-31' },
    })
    .optional(),
  ...settings,
  ...estimateKeys,
});

function firstDay({ dates }: PriceTable, window: number, start: string | undefined): number {
  if (start === undefined) return window;
  const day = dates.findIndex((date) => date >= start);
  if (day >= window) return day;
  throw new InputError({
    path: 'start',
    cause:
      day < 0
        ? `the prices end on ${dates.at(-1)}, before ${start}`
        : `the window needs ${window} days of prices before ${start}, but there are ${day}`,
    fix: day < 0 ? 'Choose an earlier date' : 'Choose a later date, or a shorter --window',
  });
}

/** The problem of Chen et al., on consecutive trading days. Its returns are those that the days went on to realise, unless expected ones are given. */
export function prepareFrictions(table: PriceTable, options: z.infer<typeof frictionsOptions>): FrictionsSpec {
  const { risk, maxUnits, periods, window, start, form, expectedReturns } = options;
  const { assets, dates } = table;
  if (risk === undefined) throw missingRisk();
  checkSize(assets.length, periods);
  const first = firstDay(table, window, start);
  const priced = periods + Number(options.form === 'paper');
  if (first + priced > dates.length) {
    throw new InputError({
      cause: `${periods} periods after ${first} days of history need ${first + priced} days of prices, but there are ${dates.length}`,
      fix: 'Give a longer history, fewer --periods, a shorter --window or an earlier --start',
    });
  }
  const [returns, estimator] = [simpleReturns(table), estimatorFor(assets, options)];
  const growth = expectedReturns && estimator.mean(returns, first - window, first);
  return {
    format: 'tensorfolio.problem',
    version: 1,
    model: 'frictions',
    data: { source: table.source, synthetic: table.synthetic, hindsight: true },
    assets,
    periods: dates.slice(first, first + periods),
    riskWeight: risk,
    maxUnits: maxUnits ?? impliedMaxUnits(assets.length),
    form,
    ...z.object(settings).parse(options),
    prices: range(priced).map((t) =>
      table.prices.map((series, n) => (growth ? series[first] * (1 + growth[n]) ** t : series[first + t])),
    ),
    covariances: range(periods).map((t) =>
      toRows(estimator.covariance(returns, first + t - window, first + t), assets.length),
    ),
  };
}
