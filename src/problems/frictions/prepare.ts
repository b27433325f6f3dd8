import { z } from 'zod';
import { range, toRows } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import { alternatives } from '../../core/wording.js';
import { periodsPerYear, rowNoun, rowsSpanning, tradingDaysPerRow, usableWindow } from '../../market/calendar.js';
import { estimateKeys, estimatorFor, SHORTEST_WINDOW } from '../../market/estimators.js';
import type { PriceTable } from '../../market/prices.js';
import { simpleReturns } from '../../market/returns.js';
import { checkSize, isoDate } from '../schema.js';
import { DAILY_RATES, frictionsKeys, frictionsSchema, type FrictionsSpec } from './problem.js';
import { impliedMaxUnits, missingRisk } from './qoblib.js';

const { riskWeight, maxUnits, loanRate, cashRate, ...settings } = frictionsKeys;

export const frictionsOptions = z.strictObject({
  form: frictionsSchema.shape.form,
  /** The risk weight; it has no default. */
  risk: riskWeight.optional(),
  /** Default: as in QOBLIB, for 10, 50, 200 or 400 assets. */
  maxUnits: maxUnits.optional(),
  /** Rows of prices in the plan. */
  periods: z.int().min(1).default(10),
  /** Simple returns behind each covariance, the last ending on the day itself. Default: those of 30 trading days. */
  window: z.int().min(2).optional(),
  /** Day 0 is the first trading day from this date on. Default: the earliest that the window allows. */
  start: isoDate.optional(),
  /** For one row. Default: the daily rates of Chen et al., times the trading days that a row stands for. */
  loanRate: loanRate.unwrap().optional(),
  cashRate: cashRate.unwrap().optional(),
  ...settings,
  ...estimateKeys,
});

/** The row of day 0. The plan needs `priced` rows from there on. */
function firstDay(
  { dates }: PriceTable,
  window: number,
  priced: number,
  start: string | undefined,
  noun: string,
): number {
  if (start === undefined) return window;
  const day = dates.findIndex((date) => date >= start);
  if (day >= window) return day;
  const latest = dates.length - priced;
  const remedies = [
    latest >= window && `a date from ${dates[window]} to ${dates[latest]}`,
    day >= SHORTEST_WINDOW && day <= latest && `a shorter --window (at most ${day})`,
  ];
  throw new InputError({
    path: 'start',
    cause:
      day < 0
        ? `the prices end on ${dates.at(-1)}, before ${start}`
        : `the window needs ${window} ${noun}s of prices before ${start}, but there are ${day}`,
    fix: `Give ${alternatives(remedies) || 'a longer history'}`,
  });
}

/** The problem of Chen et al., on consecutive rows of prices. Its returns are those that the days went on to realise, unless expected ones are given. */
export function prepareFrictions(table: PriceTable, options: z.infer<typeof frictionsOptions>): FrictionsSpec {
  const year = periodsPerYear(table);
  const [days, noun] = [tradingDaysPerRow(year), rowNoun(year)];
  const {
    risk,
    maxUnits,
    periods,
    window = usableWindow(rowsSpanning(30, year)),
    start,
    form,
    expectedReturns,
  } = options;
  const { assets, dates } = table;
  if (risk === undefined) throw missingRisk();
  checkSize(assets.length, periods);
  const priced = periods + Number(options.form === 'paper');
  const first = firstDay(table, window, priced, start, noun);
  const lacking = first + priced - dates.length;
  if (lacking > 0) {
    const latest = first - lacking;
    const remedies = [
      'a longer history',
      lacking < periods && `fewer --periods (at most ${periods - lacking})`,
      start === undefined && latest >= SHORTEST_WINDOW && `a shorter --window (at most ${latest})`,
      latest >= window && `an earlier --start (${dates[latest]} at the latest)`,
    ];
    throw new InputError({
      cause: `${periods} periods after ${first} ${noun}s of history need ${first + priced} ${noun}s of prices, but there are ${dates.length}`,
      fix: `Give ${alternatives(remedies)}`,
    });
  }
  const [returns, estimator] = [simpleReturns(table), estimatorFor(table, options)];
  const growth = expectedReturns && estimator.mean(returns, first - window, first);
  return {
    format: 'tensorfolio.problem',
    version: 1,
    model: 'frictions',
    data: { source: table.source, synthetic: table.synthetic, hindsight: true },
    assets,
    periods: dates.slice(first, first + periods),
    ...(days !== 1 && { periodsPerYear: year }),
    riskWeight: risk,
    maxUnits: maxUnits ?? impliedMaxUnits(assets.length),
    form,
    ...z.object(settings).parse(options),
    loanRate: options.loanRate ?? days * DAILY_RATES.loanRate,
    cashRate: options.cashRate ?? days * DAILY_RATES.cashRate,
    prices: range(priced).map((t) =>
      table.prices.map((series, n) => (growth ? series[first] * (1 + growth[n]) ** t : series[first + t])),
    ),
    covariances: range(periods).map((t) =>
      toRows(estimator.covariance(returns, first + t - window, first + t), assets.length),
    ),
  };
}
