// What the reader made of some price files, to be looked at before anything is solved.
import { mean, variance } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import type { InputFile } from '../core/input-file.js';
import { isoDate } from '../table/day-numbers.js';
import { note } from '../table/options.js';
import { calendarOf, periodsPerYear, yearlyFactors } from './calendar.js';
import type { PriceTable } from './prices.js';
import { weekdayHistories, type Aligned } from './read/align.js';
import { readHistories, type FileReading, type Reading } from './read/histories.js';
import { historyWithin, tradingDays, type History } from './read/history.js';
import type { PriceOptions } from './read/options.js';
import { tableOf } from './read/prices.js';
import { returnsOf } from './returns.js';

/** One asset within the window. A figure is null where there are too few prices for it. */
export interface AssetSummary {
  name: string;
  /** Whether it is in the table that the other commands use. A warning says why not. */
  kept: boolean;
  /** The dates of its first and last price. */
  from: string | null;
  to: string | null;
  prices: number;
  /** The dates in between on which it has no price, though others on its calendar have. */
  gaps: number;
  largestMove: { date: string; return: number } | null;
  /** Yearly, from simple returns: those of the table if the asset is kept, and else its own. */
  return: number | null;
  volatility: number | null;
}

/** What {@link inspectPrices} found: how each file was read, the calendar, and each asset's span and figures. */
export interface Inspection {
  format: 'tensorfolio.inspection';
  version: 1;
  files: FileReading[];
  /** The calendar of the table. Null if the assets make none, for the reason in `error`. */
  calendar: {
    frequency: Aligned['frequency'];
    /** Whether the files have several prices a day, of which the last is taken. */
    intraday: boolean;
    periodsPerYear: number;
    from: string;
    to: string;
    rows: number;
  } | null;
  assets: AssetSummary[];
  warnings: string[];
  error: string | null;
}

function yearlyFigures(prices: Float64Array, factor: number): Pick<AssetSummary, 'return' | 'volatility'> {
  const returns = returnsOf(prices);
  return {
    return: returns.length > 0 ? factor * mean(returns) : null,
    volatility: returns.length > 1 ? Math.sqrt(factor * variance(returns)) : null,
  };
}

/** `calendar` has the days on which the asset could have had a price. */
function spanOf(
  { days, prices }: History,
  calendar: number[],
): Pick<AssetSummary, 'from' | 'to' | 'prices' | 'gaps' | 'largestMove'> {
  if (days.length === 0) return { from: null, to: null, prices: 0, gaps: 0, largestMove: null };
  const [first, last] = [days[0], days[days.length - 1]];
  const returns = returnsOf(prices);
  const largest = returns.reduce((best, value, i) => (Math.abs(value) > Math.abs(returns[best]) ? i : best), 0);
  return {
    from: isoDate(first),
    to: isoDate(last),
    prices: days.length,
    gaps: calendar.indexOf(last) + 1 - calendar.indexOf(first) - days.length,
    largestMove: returns.length > 0 ? { date: isoDate(days[largest + 1]), return: returns[largest] } : null,
  };
}

function summaries(
  { histories, window }: Reading,
  table: PriceTable | undefined,
  options: PriceOptions,
): AssetSummary[] {
  const within = histories.map((history) => historyWithin(history, window));
  const all = tradingDays(within);
  const resting = weekdayHistories(within, calendarOf(all));
  const open = tradingDays(resting);
  const factors = table && yearlyFactors(table, table.dates.length - 1);
  return within.map((history) => {
    const n = table?.assets.indexOf(history.asset) ?? -1;
    const figures =
      table && factors && n >= 0
        ? yearlyFigures(table.prices[n], factors[n])
        : yearlyFigures(history.prices, options.periodsPerYear ?? calendarOf(history.days).periodsPerYear);
    return {
      name: history.asset,
      kept: n >= 0,
      ...spanOf(history, resting.includes(history) ? open : all),
      ...figures,
    };
  });
}

/** Reads files as `pricesIn` does, and describes them. Assets that make no table together are still described. */
export async function inspectionOf(files: InputFile[], place: string, given: PriceOptions): Promise<Inspection> {
  const warnings: string[] = [];
  const onWarning = (message: string): void => {
    warnings.push(message);
    given.onWarning?.(message);
  };
  const onNote = (message: string): void => {
    warnings.push(message);
    note(given, message);
  };
  const options = { ...given, onWarning, onNote };
  const reading = await readHistories(files, options);
  const header = { format: 'tensorfolio.inspection', version: 1, files: reading.files } as const;
  try {
    const { table, frequency } = tableOf(reading, place, options);
    const { dates } = table;
    const calendar = {
      frequency,
      intraday: reading.isIntraday,
      periodsPerYear: periodsPerYear(table),
      from: dates[0],
      to: dates[dates.length - 1],
      rows: dates.length,
    };
    return { ...header, calendar, assets: summaries(reading, table, options), warnings, error: null };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return {
      ...header,
      calendar: null,
      assets: summaries(reading, undefined, options),
      warnings,
      error: error.message,
    };
  }
}
