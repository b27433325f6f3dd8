// Times of day, as milliseconds from midnight. They put the rows of one date in order.
import { MS_PER_DAY } from './day-numbers.js';
import { unixTime } from './numeric-dates.js';
import type { Cell } from './sheet.js';

const CLOCK = /(\d\d?)[:.](\d\d)(?:[:.](\d\d(?:[.,]\d+)?))?/;
const ONLY_CLOCK =
  /^(?:\p{L}{2} ?)?\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]\.?m\.?)?(?: ?[A-Z]{1,4}| ?[+-]\d\d:?\d\d)?$/iu;
const AFTERNOON = /(?<![a-z])p\.?m\b|오후|下午|午後/i;
const MORNING = /(?<![a-z])a\.?m\b|오전|上午|午前/i;
const UTC = /\dZ$|(?:[+-]00(?::?00)?|\b(?:UTC|GMT))(?: \d{4}| \(.*\))?$/i;

const milliseconds = (hours: number, minutes: number, seconds: number): number =>
  hours <= 24 && minutes < 60 && seconds < 61
    ? Math.min(MS_PER_DAY - 1, Math.round(1000 * (3600 * hours + 60 * minutes + seconds)))
    : NaN;

/** Whether a cell is a time of day and nothing else, such as `16:00:00` or `4:00 PM`. */
export const isClock = (cell: Cell): boolean => String(cell).length < 40 && ONLY_CLOCK.test(String(cell));

/** Whether a date with a time of day is in UTC, as a Unix time is. */
export const isUtc = (cell: Cell): boolean => UTC.test(String(cell)) || unixTime(String(cell)) > 0;

/** The first time of day that is written with hours and minutes in a text, or NaN. */
export function clockTime(text: string): number {
  const [, hours, minutes, seconds = '0'] = CLOCK.exec(text) ?? [];
  const half = AFTERNOON.test(text) ? 12 : MORNING.test(text) ? 0 : undefined;
  const hour = half === undefined ? Number(hours) : (Number(hours) % 12) + half;
  return milliseconds(hour, Number(minutes), Number(seconds.replace(',', '.')));
}

/** A time written as `93000` or `0930`, or as a spreadsheet's fraction of a day. NaN for other text. */
export function numericTime(text: string): number {
  if (/^0[.,]\d+$/.test(text)) return Math.floor(MS_PER_DAY * Number(text.replace(',', '.')));
  if (!/^\d{1,6}$/.test(text)) return NaN;
  // Hours and minutes alone are read as minutes and seconds, which keeps their order.
  const digits = Number(text);
  return milliseconds(Math.floor(digits / 1e4), Math.floor(digits / 100) % 100, digits % 100);
}

/** The time in a cell of a column of times, or NaN. */
export function timeOfDay(cell: Cell): number {
  const text = String(cell);
  return text.includes(':') ? clockTime(text) : numericTime(text);
}
