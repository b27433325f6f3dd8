import { InputError } from '../core/errors.js';
import { counted, listed, quoted } from '../core/wording.js';
import { dayNumber, isoDate } from '../table/day-numbers.js';
import { assetFinder } from './by-asset.js';
import { periodsPerYear, withPeriodsPerYear } from './calendar.js';
import type { PriceTable } from './prices.js';

export interface WindowOptions {
  /** First date, as `2020-01-31`; `2020-01` and `2020` stand for their first day. */
  from?: string;
  /** Last date, included; `2020-01` and `2020` stand for their last day. */
  to?: string;
  /** Assets to keep, in this order. */
  assets?: string[];
  /** Rows in a year. Default: as the dates show. */
  periodsPerYear?: number;
}

/** Day numbers, both included; infinite where the window is open. */
export interface DayRange {
  first: number;
  last: number;
}

/** The days with indices `start` … `end` − 1. The calendar stays that of the whole, which a few days might not show. */
export function sliceDays(table: PriceTable, start: number, end: number): PriceTable {
  const [dates, prices] = [table.dates.slice(start, end), table.prices.map((row) => row.slice(start, end))];
  return { ...table, dates, prices, periodsPerYear: periodsPerYear(table) };
}

/** The part of a table within two dates, for the named assets. */
export function selectWindow(table: PriceTable, options: WindowOptions = {}): PriceTable {
  const calendar = table.dates.map((date) => bound(date, 'dates', 'first'));
  const { start, end } = locateWindow(calendar, dayRange(options));
  const chosen = locateAssets(table.assets, options.assets);
  const assets = chosen.map((index) => table.assets[index]);
  const part = sliceDays({ ...table, assets, prices: chosen.map((index) => table.prices[index]) }, start, end);
  return withPeriodsPerYear(part, options.periodsPerYear ?? periodsPerYear(part));
}

export function dayRange({ from, to }: WindowOptions): DayRange {
  const first = from === undefined ? -Infinity : bound(from, '--from', 'first');
  const last = to === undefined ? Infinity : bound(to, '--to', 'last');
  if (first > last) throw new InputError({ cause: `--from ${from} is after --to ${to}`, fix: 'Swap the two dates' });
  return { first, last };
}

function bound(text: string, path: string, side: 'first' | 'last'): number {
  const [, year, month, day] = /^(\d{4})(?:[-/](\d\d?)(?:[-/](\d\d?))?)?$/.exec(text.trim()) ?? [];
  const candidates = side === 'first' ? [1] : [31, 30, 29, 28];
  const found = (day ? [Number(day)] : candidates)
    .map((candidate) => dayNumber(Number(year), Number(month ?? (side === 'first' ? 1 : 12)), candidate))
    .find(Number.isFinite);
  if (found !== undefined) return found;
  throw new InputError({ path, cause: `${quoted(text)} is not a date`, fix: 'Write year-month-day, as in 2020-01-31' });
}

/** Indices `start` … `end` − 1 of an ascending calendar that lie in a range. One return needs two of them. */
export function locateWindow(calendar: number[], { first, last }: DayRange): { start: number; end: number } {
  const start = calendar.findLastIndex((day) => day < first) + 1;
  const end = calendar.findLastIndex((day) => day <= last) + 1;
  if (end - start >= 2) return { start, end };
  if (calendar.length < 2) {
    throw new InputError({
      cause: `the prices cover ${counted(calendar.length, 'day')}, but a return needs 2`,
      fix: 'Give a longer history',
    });
  }
  const span = `${isoDate(calendar[0])} to ${isoDate(calendar[calendar.length - 1])}`;
  throw new InputError({
    cause: `the window holds ${counted(end - start, 'day')} of prices, but a return needs 2`,
    fix: `Choose --from and --to within ${span}`,
  });
}

/** Indices of the wanted assets, or of all. */
export function locateAssets(assets: string[], wanted?: string[]): number[] {
  if (wanted === undefined) return assets.map((_, index) => index);
  const fix = `Choose among ${listed(assets)}`;
  if (wanted.length === 0) throw new InputError({ path: '--assets', cause: 'no asset is named', fix });
  const indices = wanted.map(assetFinder(assets));
  const unknown = wanted.filter((_, position) => indices[position] < 0).map(quoted);
  if (unknown.length === 0) return [...new Set(indices)];
  throw new InputError({ path: '--assets', cause: `there are no prices for ${listed(unknown)}`, fix });
}
