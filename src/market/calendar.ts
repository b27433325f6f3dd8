// How often a table has prices. Every yearly figure, default window and default period follows from that.
import { quantile, range, sum } from '../core/arrays.js';
import { dayOfWeek, isWeekday, MS_PER_DAY } from '../table/day-numbers.js';
import type { PriceTable } from './prices.js';

/** The rows in a year of each regular frequency. A share market has 252 trading days by convention. */
export const ROWS_A_YEAR = { '5-day': 252, '7-day': 365, weekly: 52, monthly: 12, quarterly: 4, yearly: 1 } as const;

type Regular = keyof typeof ROWS_A_YEAR;

export interface Calendar {
  frequency: Regular | 'irregular';
  periodsPerYear: number;
}

export const DAYS_A_YEAR = 365.25;
/** A step this many times the usual one is a hole in the data, and says nothing of the frequency. */
export const LEAP = 20;
/** Fewer returns than this make too poor a covariance, however long a time they span. */
const SHORTEST_WINDOW = 12;

const regular = (frequency: Regular): Calendar => ({ frequency, periodsPerYear: ROWS_A_YEAR[frequency] });

export const stepsOf = (days: ArrayLike<number>): number[] => range(days.length - 1).map((i) => days[i + 1] - days[i]);

/** The calendar of ascending day numbers. Irregular dates count as many rows a year as they have on average. */
export function calendarOf(days: ArrayLike<number>): Calendar {
  const steps = stepsOf(days);
  if (steps.length === 0 || !steps.every((step) => step > 0)) return regular('5-day');
  const usual = quantile(steps, 0.5);
  // Dates that are daily for some years, and weekly or monthly for others, have many long steps.
  const long = steps.filter((step) => step > 4 * usual + 2);
  const changes = long.length >= 6 && sum(long) > sum(steps) / 4;
  const counted = changes ? steps : steps.filter((step) => step <= LEAP * usual);
  const measured = (DAYS_A_YEAR * counted.length) / sum(counted);
  // A few dates may straddle a long weekend.
  const isDaily = usual < 2 || (steps.length < 8 && usual <= 4);
  const frequency = changes ? undefined : isDaily ? dailyFrequency(days) : coarseFrequency(measured);
  return frequency ? regular(frequency) : { frequency: 'irregular', periodsPerYear: Number(measured.toPrecision(3)) };
}

/** Goes by how many days of the week are usual, since some markets trade from Sunday to Thursday. */
function dailyFrequency(days: ArrayLike<number>): Regular | undefined {
  const counts = new Array<number>(7).fill(0);
  for (let i = 0; i < days.length; i++) counts[dayOfWeek(days[i])]++;
  const usual = counts.map((count) => count > days.length / 15);
  const open = usual.filter(Boolean).length;
  if (days.length < 14) return usual[0] && usual[6] ? '7-day' : '5-day';
  return open === 7 ? '7-day' : open <= 5 ? '5-day' : undefined;
}

const coarseFrequency = (measured: number): Regular | undefined =>
  (['weekly', 'monthly', 'quarterly', 'yearly'] as const).find(
    (frequency) => Math.abs(measured / ROWS_A_YEAR[frequency] - 1) < 0.12,
  );

/** NaN for the labels of a table made by hand that are no ISO dates. Such a table counts as daily. */
const daysOf = ({ dates }: PriceTable): number[] =>
  dates.map((date) => Date.parse(/^\d{4}-\d\d(?:-\d\d)?/.exec(date)?.[0] ?? '') / MS_PER_DAY);

/** The rows in a table's year: as it states, or else as its dates show. */
export function periodsPerYear(table: PriceTable): number {
  return table.periodsPerYear ?? calendarOf(daysOf(table)).periodsPerYear;
}

/**
 * A table that has `rows` in its year. Daily share prices do not state it: results in a run folder are named by a hash
 * of their table, and stay valid for such prices.
 */
export function withPeriodsPerYear({ ...table }: PriceTable, rows: number): PriceTable {
  delete table.periodsPerYear;
  return rows === ROWS_A_YEAR['5-day'] && rows === periodsPerYear(table) ? table : { ...table, periodsPerYear: rows };
}

/** The trading days of a share market that one row stands for. */
export const tradingDaysPerRow = (periodsPerYear: number): number => ROWS_A_YEAR['5-day'] / periodsPerYear;

/** The rows that span as long a time as some trading days of a share market, and at least 1. */
export const rowsSpanning = (tradingDays: number, periodsPerYear: number): number =>
  Math.max(1, Math.round(tradingDays / tradingDaysPerRow(periodsPerYear)));

/** The rows of a month: the default period between trades. */
export const monthOfRows = (periodsPerYear: number): number => Math.max(1, Math.round(periodsPerYear / 12));

/** A default window of about `rows` returns, lengthened where those are too few to estimate from. */
export const usableWindow = (rows: number): number => Math.max(SHORTEST_WINDOW, Math.round(rows));

/** What one row is called: `day`, `week`, `month` and so on. */
export function rowNoun(periodsPerYear: number): string {
  const nouns: Record<number, string> = { 52: 'week', 12: 'month', 4: 'quarter', 1: 'year' };
  return nouns[periodsPerYear] ?? (periodsPerYear > 200 ? 'day' : 'row');
}

/**
 * For each asset, the factor that turns the mean or the variance of its last `window` returns into a yearly one.
 * On a 7-day calendar, an asset that never moves at weekends gets the figures of the days on which such assets trade.
 */
export function yearlyFactors(table: PriceTable, window: number): number[] {
  const rows = periodsPerYear(table);
  if (rows !== ROWS_A_YEAR['7-day']) return table.assets.map(() => rows);
  const days = daysOf(table);
  const recent = range(window).map((k) => days.length - window + k);
  const weekends = recent.filter((row) => !isWeekday(days[row]));
  const moves = (prices: Float64Array, row: number): boolean => prices[row] !== prices[row - 1];
  const rests = table.prices.map((prices) => weekends.length > 1 && !weekends.some((row) => moves(prices, row)));
  const resting = table.prices.filter((_, n) => rests[n]);
  const open = recent.filter((row) => resting.some((prices) => moves(prices, row))).length;
  // Prices that seldom move do not show on which days their market is open.
  const own = open > 0.85 * (window - weekends.length) ? open : window - weekends.length;
  return rests.map((resting) => (resting && own > 0 ? (ROWS_A_YEAR['5-day'] * window) / own : rows));
}
