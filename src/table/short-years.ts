// Dates that cannot be read one at a time: those with a year of two digits, and those whose digits are run together.
import { argmin, sum } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { quoted } from '../core/wording.js';
import { BUDDHIST_OFFSET, calendarName, dayInAnyCalendar, MINGUO_OFFSET, withoutEra } from './calendars.js';
import { dayNumber, isWeekday, MS_PER_DAY } from './day-numbers.js';
import { numericMonth } from './numeric-dates.js';

export interface WrittenDate {
  text: string;
  line: number;
}

/** A date's day numbers, one for each order of day and month. NaN where it is invalid. */
type Read = (text: string) => number[];

const YEAR_FIRST = /^(\d\d)(?:[-/. ]|\. | ?[年년] ?)(\d\d?)(?:[-/. ]|\. | ?[月월] ?)(\d\d?)[.日일]?$/;
const YEAR_LAST = /(?<!\d{3}.*)(?<=^\D*\d\d?\D+(?:\d\d?\D+)?|^\p{L}{3,}\W+)\d\d(?=\.?$)/u;
const RUN_TOGETHER = /^(\d{2,4})(\d\d)(\d\d)$/;
/** Fewer dates than this may avoid the weekends by chance. */
const TELLING_DATES = 4;

/** Two digits stand for 1950 … 2049, unless the file shows otherwise. */
export const usualYear = (digits: number): number => digits + (digits < 50 ? 2000 : 1900);

const isFuture = (day: number): boolean => day > Date.now() / MS_PER_DAY + 366;

/** Whether a text such as `99/12/31` or `29/02/67` is a date under some reading of its year. */
export function isShortDate(text: string): boolean {
  const [, first, second, third] = (YEAR_FIRST.exec(text) ?? []).map(Number);
  const exists = (month: number, day: number) => Number.isFinite(dayNumber(2000, month, day));
  return (/^\d\d\D+\d\d?\D+\d\d$|[年년/]/.test(text) && exists(second, third)) || (first === 29 && second === 2);
}

/** Whether a bare number such as 240311, 1130311 or 25670311 may be a date. */
export function isRunTogether(text: string): boolean {
  const [, year, month, day] = RUN_TOGETHER.exec(text) ?? [];
  if (year?.length !== 2)
    return calendarName(year ?? '') !== undefined && Number.isFinite(dayInAnyCalendar(+year, +month, +day));
  const exists = (month: string, day: string) => Number.isFinite(dayNumber(2000, +month, +day));
  return exists(month, day) || exists(month, year) || exists(year, month);
}

/** The days walked from each date to the next. The right reading of a file's dates makes for a short walk. */
const walk = (days: number[]): number => sum(days.slice(1).map((day, k) => Math.abs(day - days[k])));

/** The days of some dates, as one list for each order of day and month. */
function byOrder(texts: string[], read: Read): number[][] {
  const readings = texts.map(read);
  return readings[0].map((_, order) => readings.map((days) => days[order]));
}

/** Where dates such as 24/01/02, 24/01/03 have their year. They are refused if a few of them only hint that it is first. */
function placeOfYear(file: string, dates: WrittenDate[], read: Read): 'first' | 'last' | 'either' {
  const parts = dates.map(({ text }) => YEAR_FIRST.exec(text)?.map(Number));
  if (!parts.every((part) => part !== undefined)) return 'last';
  // The 29th of February is passed over, since it depends on the calendar.
  const plain = dates.filter((_, k) => parts[k][2] !== 2 || (parts[k][1] !== 29 && parts[k][3] !== 29));
  if (plain.length === 0) return 'last';
  const texts = plain.map(({ text }) => text);
  const days = texts.map((text) => {
    const [, year, month, day] = YEAR_FIRST.exec(text)!.map(Number);
    return dayNumber(usualYear(year), month, day);
  });
  if (days.some(Number.isNaN)) return 'last';
  const others = byOrder(texts, read).filter((other) => !other.some(Number.isNaN));
  // 31/04/24 is more likely a faulty day than the year 2031.
  if (others.length === 0) return parts.some(([, first]) => first === 30 || first === 31) ? 'last' : 'first';
  const other = others[argmin(others.map(walk))];
  if (days.some(isFuture) || 0.75 * walk(days) >= walk(other)) return 'last';
  if (walk(days) >= 0.75 * walk(other)) return 'either';
  const withinMonth = new Set(parts.map(([, year, month]) => 12 * year + month)).size === 1;
  if (3 * walk(days) < walk(other) && (!withinMonth || days.length > 7 || (days.length > 2 && days.every(isWeekday))))
    return 'first';
  throw new InputError({
    file,
    line: dates[0].line,
    cause: `${quoted(dates[0].text)} may have the year first or last`,
    fix: 'Write years in four digits or, if the year is last, give --date-order',
  });
}

/**
 * Writes out years of two digits. Where 1950 … 2049 puts dates in the future, or on weekends, the last century or the
 * Buddhist or Minguo calendar is tried.
 */
function withCenturies(texts: string[], yearFirst: boolean, read: Read): string[] {
  const place = yearFirst ? /^\d\d(?!\d)/ : YEAR_LAST;
  const written = (yearOf: (digits: number) => number) =>
    texts.map((text) => text.replace(place, (digits) => String(yearOf(Number(digits)))));
  const misfits = (dates: string[]) =>
    Math.min(...byOrder(dates, read).map((days) => days.filter((day) => Number.isNaN(day) || !isWeekday(day)).length));
  const reachesFuture = (dates: string[]) => dates.some((date) => read(date).some(isFuture));
  const buddhist = (digits: number) => 2500 + digits + BUDDHIST_OFFSET;
  const minguo = (digits: number) => digits + MINGUO_OFFSET;
  if (texts.some((text) => /\p{sc=Thai}/u.test(text))) return written(buddhist);
  if (texts.some((text) => calendarName(text) === 'Minguo')) return written(minguo);

  const usual = written(usualYear);
  if (reachesFuture(usual)) {
    const past = written((digits) => digits + (isFuture(dayNumber(2000 + digits, 1, 1)) ? 1900 : 2000));
    return misfits(past) <= misfits(usual) ? past : usual;
  }
  const isOld = texts.every((text) => Number(place.exec(text)?.[0]) >= 50);
  if (!isOld || texts.length < TELLING_DATES || misfits(usual) === 0) return usual;
  const other = written(yearFirst ? minguo : buddhist);
  const isDaily = byOrder(other, read).some((days) => walk(days) < 3 * days.length);
  return isDaily && !reachesFuture(other) && misfits(other) === 0 ? other : usual;
}

/**
 * A file's dates, each spelt so that it can be read alone. `isYearLast` says that the user gave an order of day and
 * month. `isUnusual` is set if a year may stand first, or is not in 1950 … 2049.
 */
export function withFullYears(
  file: string,
  dates: WrittenDate[],
  isYearLast: boolean,
  read: Read,
): { texts: string[]; isUnusual: boolean } {
  const areMonths = dates.every(({ text }) => Number.isFinite(numericMonth(text)));
  const areRunTogether = !areMonths && dates.every(({ text }) => isRunTogether(text));
  const parted = areRunTogether
    ? dates.map(({ text, line }) => ({ text: text.replace(RUN_TOGETHER, '$1/$2/$3'), line }))
    : dates;
  const given = parted.map(({ text }) => withoutEra(text));
  if (!given.some((text) => !/\d{3}/.test(text) && (YEAR_FIRST.test(text) || YEAR_LAST.test(text))))
    return { texts: given, isUnusual: false };
  const isMinguo = given.some((text) => calendarName(text) === 'Minguo');
  const place = isMinguo ? 'first' : isYearLast ? 'last' : placeOfYear(file, parted, read);
  const texts = withCenturies(given, place === 'first', read);
  return {
    texts,
    isUnusual: place !== 'last' || texts.some((text, k) => String(read(text)) !== String(read(given[k]))),
  };
}
