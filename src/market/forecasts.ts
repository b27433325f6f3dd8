// The user's own forecasts, and what they say on a given day about the periods to come.
import { z } from 'zod';
import { mean, range } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { quoted } from '../core/wording.js';
import { MS_PER_DAY } from '../table/day-numbers.js';
import { assetFinder, hintAtAsset } from './by-asset.js';
import { DAYS_A_YEAR, periodsPerYear } from './calendar.js';
import type { PriceTable } from './prices.js';

const yearlyReturn = z.number().min(-1e6).max(1e6);

/** Adds to a record the check that all its keys are of one kind. */
const keyed = <T extends z.ZodRecord>(record: T, isKey: (key: string) => boolean, what: string, fix: string): T =>
  record.superRefine((entries, context) => {
    const key = Object.keys(entries).find((each) => !isKey(each));
    if (key !== undefined)
      context.addIssue({ code: 'custom', message: `${quoted(key)} is not ${what}`, params: { fix } });
  });

const byHorizon = keyed(
  z.record(z.string(), yearlyReturn),
  (key) => /^[1-9]\d{0,5}$/.test(key),
  'a horizon',
  'Give a count of rows of prices, such as 21',
);

export const forecastsSchema = keyed(
  z.record(z.string(), z.record(z.string(), z.union([yearlyReturn, byHorizon]))),
  (key) => z.iso.date().safeParse(key).success,
  'a date',
  'Write year-month-day, as in 2020-01-31',
);

/**
 * Yearly expected returns, by the date on which they were known and then by asset. In place of one return there may be
 * one for each horizon, in rows of prices after the date. Each holds from the horizon before it up to its own.
 */
export type Forecasts = z.infer<typeof forecastsSchema>;

/** One asset's forecast of one date. */
export interface Forecast {
  date: string;
  /** The first row of prices that may use it; negative if it is older than the prices. */
  row: number;
  /** Ascending. A forecast without horizons has one step, at horizon 0. */
  steps: [horizon: number, yearly: number][];
}

/**
 * The yearly return that a forecast gives to the `rows` rows from `start` on. Past its last horizon it keeps its last
 * value, halved for every `halfLife` rows by which `start` lies beyond that horizon.
 */
export function returnOver(
  { row, steps }: Omit<Forecast, 'date'>,
  start: number,
  rows: number,
  halfLife = Infinity,
): number {
  const [reach, last] = steps.at(-1)!;
  const faded = last * 0.5 ** (Math.max(0, start - row - reach) / halfLife);
  if (start - row >= reach) return faded;
  return mean(range(rows).map((k) => steps.find(([horizon]) => start - row + k < horizon)?.[1] ?? faded));
}

/** Forecasts, sorted by the assets and the rows of a price table. */
export class ForecastBook {
  /** The names that have forecasts, but no prices. */
  readonly unpriced: string[];
  /** For each asset, the oldest first. */
  private readonly byAsset: Forecast[][];

  constructor(table: PriceTable, forecasts: Forecasts) {
    const { assets, dates } = table;
    const [find, unpriced] = [assetFinder(assets), new Set<string>()];
    const rowsPerDay = periodsPerYear(table) / DAYS_A_YEAR;
    this.byAsset = assets.map(() => []);
    let next = 0;
    for (const date of Object.keys(forecasts).sort()) {
      while (next < dates.length && dates[next] < date) next++;
      const daysEarly = (Date.parse(dates[0]) - Date.parse(date)) / MS_PER_DAY;
      const row = daysEarly > 0 ? -Math.floor(daysEarly * rowsPerDay) : next;
      for (const [name, given] of Object.entries(forecasts[date])) {
        const own = this.byAsset[find(name)];
        if (own?.at(-1)?.date === date)
          throw new InputError({
            path: 'forecasts',
            cause: `${name} is named twice on ${date}`,
            fix: 'Spell it one way',
          });
        // An object lists keys that are whole numbers in ascending order.
        const steps = Object.entries(typeof given === 'number' ? { 0: given } : given);
        if (!own) unpriced.add(name);
        else if (steps.length > 0)
          own.push({ date, row, steps: steps.map(([horizon, value]) => [Number(horizon), value]) });
      }
    }
    this.unpriced = [...unpriced];
    if (this.byAsset.some((own) => own.length > 0)) return;
    throw new InputError({
      path: 'forecasts',
      cause: 'no forecast is for an asset that has prices',
      fix: `Name the assets as the prices do. ${hintAtAsset(this.unpriced[0] ?? '', assets)}`,
    });
  }

  /** An asset's latest forecast among those dated up to a row of prices. */
  latest(asset: number, row: number): Forecast | undefined {
    return this.byAsset[asset].findLast((forecast) => forecast.row <= row);
  }
}
