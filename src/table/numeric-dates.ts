// Dates that are written as bare numbers: counts of days, Unix times and months such as 202401.
import { dayNumber, isoDate, isWeekday, MS_PER_DAY } from './day-numbers.js';

/** The days from which programs count. */
const EPOCHS = [
  { program: 'a spreadsheet', zero: dayNumber(1899, 12, 30) },
  { program: 'R', zero: 0 },
  { program: 'Stata or SAS', zero: dayNumber(1960, 1, 1) },
];
/** Smaller counts would be taken for years. */
const [SMALLEST_COUNT, LARGEST_COUNT] = [2200, 80_000];
const NUMBER = /^([1-9]\d{3,18})(?:[.,](\d*))?$/;
const MONTH = /^((?:18|19|20)\d\d)(?:(0[1-9]|1[0-2])(?:\.0+)?|\.(0[1-9]|1[0-2]))$/;

/** The whole days of a count such as 45293.66, or NaN for other text. */
export function dayCount(text: string): number {
  const count = Number(NUMBER.exec(text)?.[1]);
  return count >= SMALLEST_COUNT && count < LARGEST_COUNT ? count : NaN;
}

/** The milliseconds of a Unix time in s, ms, µs or ns, or NaN for other text. */
export function unixTime(text: string): number {
  const count = Number(NUMBER.exec(text)?.[1]);
  const unit = [1, 1e3, 1e6, 1e9].find((unit) => count / unit >= 1e8 && count / unit < 4e9);
  return Math.floor((count / (unit ?? NaN)) * 1000);
}

/** The first day of a month written as 202401 or 2024.01, or NaN for other text. */
export function numericMonth(text: string): number {
  const [, year, joined, dotted] = MONTH.exec(text) ?? [];
  return year ? dayNumber(Number(year), Number(joined ?? dotted), 1) : NaN;
}

/** The day of a bare number. A count of days starts from `zero`. */
export function numericDate(text: string, zero = EPOCHS[0].zero): number {
  return (
    [zero + dayCount(text), numericMonth(text), Math.floor(unixTime(text) / MS_PER_DAY)].find(Number.isFinite) ?? NaN
  );
}

/**
 * The day from which a file's counts start: the one that puts the most of them on weekdays, or at the turn of a month.
 * Where that does not tell, dates from 1970 on are likelier than earlier ones. `doubt` is set if there was a choice.
 */
export function epochOf(counts: number[]): { zero: number; doubt?: string } {
  const last = counts.reduce((a, b) => Math.max(a, b), 0);
  const today = Date.now() / MS_PER_DAY;
  const possible = EPOCHS.filter(({ zero }, k) => k === 0 || zero + last < today + 366);
  if (counts.length === 0 || possible.length === 1) return EPOCHS[0];
  const areMonths = Math.abs(counts[1] - counts[0]) > 25;
  const isTurn = (day: number): boolean => [day, day + 1].some((each) => isoDate(each).endsWith('-01'));
  const share = (zero: number, fits: (day: number) => boolean): number =>
    counts.filter((count) => fits(zero + count)).length / counts.length;
  const score = ({ zero }: { zero: number }): number =>
    Number(share(zero, isWeekday) > 0.98) +
    2 * Number(areMonths && share(zero, isTurn) > 0.6) +
    (zero + last > 0 ? 0.5 : 0);
  const { zero, program } = possible.reduce((a, b) => (score(b) > score(a) ? b : a));
  return { zero, doubt: `read ${counts[0]} as ${isoDate(zero + counts[0])}, counting days as ${program} does` };
}
