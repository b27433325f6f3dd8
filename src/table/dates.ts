import { choicesOf, InputError } from '../core/errors.js';
import { quoted } from '../core/wording.js';
import { calendarName, dayInAnyCalendar, withoutEra } from './calendars.js';
import { dayNumber, isoDate, MS_PER_DAY } from './day-numbers.js';
import { dayCount, epochOf, numericDate, unixTime } from './numeric-dates.js';
import type { DateOrder } from './options.js';
import type { Cell } from './sheet.js';
import { isShortDate, usualYear, withFullYears, type WrittenDate } from './short-years.js';
import { clockTime, numericTime } from './times.js';

/**
 * A date's day number if read day first and if read month first; NaN where invalid. Most formats give one day for both.
 */
type DayByOrder = Record<DateOrder, number>;

const TIME =
  /(?:,? +(?:at )?|T|(?<=[a-z]\d{4}):)\d\d?:\d\d.*$|(?<=\d{4}) \d\d?\.\d\d\.\d\d$| (?:오[전후]|[上下]午|午[前後]).*|(?<=^\d{8})[T ;]\d{4,6}Z?$|(?<=-\d\d)Z$/i;
/** A time of day before the year, as in `Tue Jan 16 00:00:00 UTC 2024`. */
const CLOCK_BEFORE_YEAR = / \d\d:\d\d:\d\d(?: [A-Z]{3,4})?(?= \d{4}$)/;
const YEAR_FIRST = /^(\d{3,4})(?:[-/. _]|\. | ?[年년] ?)(\d\d?)(?:[-/. _]|\. | ?[月월] ?)(\d\d?)[.日일]?$/;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:\.0+)?$/;
const YEAR_MONTH = /^(\d{4}|1\d\d(?= ?年|\/\d\d$))(?:[-/Mm]|-M| ?[年년] ?)(\d\d?)[月월]?$/;
const MONTH_YEAR = /^(\d\d?)[-/]((?:19|20)\d\d)$/;
const QUARTER = /^(?:(\d{4})[- ]?Q([1-4])|Q([1-4])[- /](\d{4}))$/i;
/** A month's name with a year of two digits, as in `Jan-24` or `24-Jan`. */
const SHORT_MONTH = /^(?:(\p{L}{3,})\.?[-/ ]'?(\d\d)|(\d\d)-(\p{L}{3,}))$/u;
const YEAR_LAST = /^(\d\d?)(?:[-/. ]|\. )(\d\d?)(?:[-/. ]|\. )(\d{4}|\d\d)\.?$/;
const LOCALES = ['en', 'de', 'de-AT', 'fr', 'es', 'it', 'pt', 'nl', 'sv'];
/** Thai's short names of months are initials, not the starts of the long ones. */
const THAI_WORD = /\p{sc=Thai}[\p{sc=Thai}.]+/u;
const LONGEST = 80;

/** Whether a cell is written as a date. Bare numbers do not count: see `isNumericDate`. */
export function isDate(cell: Cell): boolean {
  const text = withoutTime(cell);
  const { dmy, mdy } = writtenDate(text);
  return !Number.isNaN(dmy) || !Number.isNaN(mdy) || isShortDate(text);
}

/** Whether a cell could be a count of days, a Unix time or a month in digits. */
export function isNumericDate(cell: Cell): boolean {
  return !Number.isNaN(numericDate(String(cell)));
}

/** A cell's date, as text, and its time of day in milliseconds, which is 0 if it has none. */
export function splitTime(cell: Cell): { date: string; time: number } {
  const text = String(cell);
  const date = withoutTime(text);
  if (date.length < text.length) {
    const rest = (CLOCK_BEFORE_YEAR.exec(text) ?? TIME.exec(text.normalize('NFKC')))?.[0] ?? '';
    return { date, time: clockTime(rest) || numericTime(rest.replace(/\D/g, '')) || 0 };
  }
  const [count, unix] = [dayCount(date), unixTime(date)];
  if (count > 0) return { date: String(count), time: numericTime(date.replace(/^\d+/, '0')) || 0 };
  return unix > 0 ? { date: isoDate(Math.floor(unix / MS_PER_DAY)), time: unix % MS_PER_DAY } : { date, time: 0 };
}

/** A cell's text without its time of day. The zone is dropped, not applied, so that a close keeps its market's date. */
export function withoutTime(cell: Cell): string {
  const text = String(cell);
  return text.length > LONGEST
    ? text
    : text
        .normalize('NFKC')
        .replace(/^'|^X(?=\d{4}\.\d\d\.)/, '')
        .replace(CLOCK_BEFORE_YEAR, '')
        .replace(TIME, '');
}

/**
 * Parses all of a file's dates, already stripped by `withoutTime`, into day numbers. One order of day and month holds
 * for all: `order`, or else the one that the first unambiguous date shows, or else the one `borrowed` from another file.
 */
export function settleDates(
  file: string,
  dates: WrittenDate[],
  order?: DateOrder,
  onWarning?: (message: string) => void,
  borrowed?: DateOrder,
): number[] {
  const { zero, doubt } = epochOf(dates.map(({ text }) => dayCount(text)).filter(Number.isFinite));
  if (doubt) onWarning?.(`${file}: ${doubt}. If that is wrong, write the dates as in 2024-01-31.`);
  const { texts, isUnusual } = withFullYears(file, dates, (order ?? borrowed) !== undefined, (text) =>
    Object.values(writtenDate(text)),
  );
  const readings = dates.map(({ text, line }, k) => {
    const day = numericDate(texts[k], zero);
    const reading = Number.isNaN(day) ? writtenDate(texts[k]) : inBothOrders(day);
    if (!Number.isNaN(reading.dmy) || !Number.isNaN(reading.mdy)) return reading;
    throw notADate(file, line, text);
  });
  const firstUnambiguous = readings.findIndex(({ dmy, mdy }) => Number.isNaN(dmy) || Number.isNaN(mdy));
  const evident = firstUnambiguous < 0 ? undefined : Number.isNaN(readings[firstUnambiguous].dmy) ? 'mdy' : 'dmy';
  const settled = order ?? evident ?? borrowed ?? customaryOrder(file, dates, readings);
  const doubtful = borrowed && !(order ?? evident) && dates.find((_, k) => readings[k].dmy !== readings[k].mdy);
  if (doubtful)
    onWarning?.(
      `${file}:${doubtful.line}: ${quoted(doubtful.text)} is read with the ${settled === 'dmy' ? 'day' : 'month'} first, by --date-order. If that is wrong, write the dates as in 2024-01-31.`,
    );
  const days = readings.map((reading) => reading[settled]);

  const misfit = dates[days.findIndex(Number.isNaN)];
  if (misfit) {
    const reason = order
      ? `--date-order ${order}`
      : `${quoted(dates[firstUnambiguous].text)} on line ${dates[firstUnambiguous].line}`;
    throw new InputError({
      file,
      line: misfit.line,
      cause: `${quoted(misfit.text)} does not have the ${settled === 'dmy' ? 'day' : 'month'} first, unlike ${reason}`,
      fix: 'Write all dates in one order, and check any --date-order',
    });
  }
  checkNotHalfConverted(file, dates, days);
  checkHasYear(file, dates);
  const calendar = texts.length > 0 && !Number.isFinite(numericDate(texts[0])) && calendarName(texts[0]);
  if (calendar || isUnusual)
    onWarning?.(
      `${file}: read ${quoted(dates[0].text)} as ${isoDate(days[0])}${calendar ? `, by the ${calendar} calendar` : ''}. If that is wrong, write the dates as in 2024-01-31.`,
    );
  return days;
}

export function notADate(file: string, line: number, cell: Cell): InputError {
  const cause = cell === '' ? 'the row has no date' : `${quoted(cell)} is not a date`;
  return new InputError({ file, line, cause, fix: 'Write the date as in 2024-01-31, or remove the row' });
}

/** The order where no date shows it. Dates with dots are day first everywhere; slashes and dashes are refused. */
function customaryOrder(file: string, dates: WrittenDate[], readings: DayByOrder[]): DateOrder {
  const doubtful = dates.find(({ text }, index) => readings[index].dmy !== readings[index].mdy && !text.includes('.'));
  if (!doubtful) return 'dmy';
  throw new InputError({
    file,
    line: doubtful.line,
    cause: `${quoted(doubtful.text)} may have the day or the month first, and no other date tells which`,
    fix: 'Give --date-order dmy or --date-order mdy, or write the dates as in 2024-01-31',
    remedies: choicesOf('dateOrder', 'dmy', 'mdy'),
  });
}

/**
 * Refuses dates that a spreadsheet has half converted. One that expects the other order swaps day and month in dates up
 * to the 12th, and leaves the rest as text.
 */
function checkNotHalfConverted(file: string, dates: WrittenDate[], days: number[]): void {
  const left = dates.map(({ text }) => YEAR_LAST.test(text));
  if (!left.includes(true) || !left.includes(false)) return;
  const swapped = days.map((day, index) => {
    const [year, month, date] = isoDate(day).split('-').map(Number);
    return left[index] ? day : dayNumber(year, date, month);
  });
  const inOrder = (values: number[]) =>
    [1, -1].some((sign) => values.every((day, i) => i === 0 || sign * (day - values[i - 1]) > 0));
  if (inOrder(days) || !inOrder(swapped)) return;
  const text = dates[left.indexOf(true)];
  throw new InputError({
    file,
    line: dates[swapped.findIndex((day, index) => day !== days[index])].line,
    cause: `a spreadsheet has swapped day and month here, and left dates such as ${quoted(text.text)} as text`,
    fix: 'Give the file as it was before the spreadsheet opened it',
  });
}

/** Refuses dates such as Jan-24, Jan-25, Jan-26: the days of one month, rather than the months of a year. */
function checkHasYear(file: string, dates: WrittenDate[]): void {
  const months = dates.flatMap(({ text }) => (SHORT_MONTH.test(text) ? text.replace(/\P{L}/gu, '') : []));
  const repeats = months.filter((month, index) => month === months[index - 1]).length;
  if (2 * repeats < Math.max(1, dates.length - 1)) return;
  throw new InputError({
    file,
    line: dates[0].line,
    cause: `${quoted(dates[0].text)} may be a day without its year`,
    fix: 'Write years in four digits',
  });
}

/** The ISO dates that a cell may stand for, under either order of day and month. */
export function possibleDates(cell: Cell): string[] {
  const text = withoutTime(cell);
  return [numericDate(text), ...Object.values(writtenDate(text))].filter(Number.isFinite).map(isoDate);
}

function writtenDate(written: string): DayByOrder {
  if (written.length > LONGEST) return inBothOrders(NaN);
  const text = withoutEra(written);
  const yearFirst = YEAR_FIRST.exec(text) ?? COMPACT.exec(text) ?? YEAR_MONTH.exec(text);
  if (yearFirst)
    return inBothOrders(dayInAnyCalendar(Number(yearFirst[1]), Number(yearFirst[2]), Number(yearFirst[3] ?? 1)));
  const monthFirst = MONTH_YEAR.exec(text);
  if (monthFirst) return inBothOrders(dayNumber(Number(monthFirst[2]), Number(monthFirst[1]), 1));
  const quarter = QUARTER.exec(text);
  if (quarter)
    return inBothOrders(dayNumber(Number(quarter[1] ?? quarter[4]), 3 * Number(quarter[2] ?? quarter[3]) - 2, 1));
  // A weekday may come first.
  const yearLast = YEAR_LAST.exec(text.replace(/^\p{L}+\.?,? (?=\d+[-/.]\d+[-/.])/u, ''));
  if (!yearLast) return inBothOrders(dateWithMonthName(text));
  const [first, second, year] = [Number(yearLast[1]), Number(yearLast[2]), fullYear(yearLast[3])];
  return { dmy: dayInAnyCalendar(year, second, first), mdy: dayInAnyCalendar(year, first, second) };
}

/** `Jan 3, 2024`, `03-Jan-24`, `03JAN2024`, `Wednesday, 3rd January 2024`, `3. März 2024`, `2024-Jan-03`, `Jan-24`. */
function dateWithMonthName(text: string): number {
  const numbers = text.match(/\d+/g) ?? [];
  const words = text.match(THAI_WORD) ?? text.match(/\p{L}{3,}/gu) ?? [];
  if (numbers.length === 0 || numbers.length > 2 || words.length === 0 || words.length > 3) return NaN;
  // The month is the last word: a weekday such as the Spanish "mar" may come before it.
  const month = monthNumber(words[words.length - 1]);
  if (numbers.length === 1) {
    const hasYear = (words.length === 1 && numbers[0].length === 4) || SHORT_MONTH.test(text);
    return hasYear ? dayInAnyCalendar(fullYear(numbers[0]), month, 1) : NaN;
  }
  const [day, year] = numbers[0]?.length === 4 ? numbers.toReversed() : numbers;
  return dayInAnyCalendar(fullYear(year), month, Number(day));
}

let monthNames: Map<string, number> | undefined;

/** A month's number, from 1, by its name or any unambiguous prefix of three letters or more. NaN if there is none. */
function monthNumber(word: string): number {
  const plain = (name: string) =>
    name
      .normalize('NFD')
      .replace(/[\u0300-\u036f.]/g, '')
      .toLowerCase();
  if (!monthNames) {
    monthNames = new Map([
      ['mrz', 3],
      ['mrt', 3],
    ]);
    for (const locale of LOCALES) {
      const format = new Intl.DateTimeFormat(locale, { month: 'long', timeZone: 'UTC' });
      for (let month = 1; month <= 12; month++) {
        const name = plain(format.format(Date.UTC(2000, month - 1)));
        for (let length = 3; length <= name.length; length++) {
          const start = name.slice(0, length);
          monthNames.set(start, (monthNames.get(start) ?? month) === month ? month : NaN);
        }
      }
    }
    for (const length of ['short', 'long'] as const) {
      const format = new Intl.DateTimeFormat('th', { month: length, timeZone: 'UTC' });
      for (let month = 1; month <= 12; month++) monthNames.set(plain(format.format(Date.UTC(2000, month - 1))), month);
    }
  }
  return monthNames.get(plain(word)) ?? NaN;
}

function fullYear(digits: string): number {
  if (digits.length !== 2) return digits.length === 4 ? Number(digits) : NaN;
  return usualYear(Number(digits));
}

function inBothOrders(day: number): DayByOrder {
  return { dmy: day, mdy: day };
}
