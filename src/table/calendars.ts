// Years that are not counted as in the Gregorian calendar: those of Taiwan, Thailand, Japan, Iran and Saudi Arabia.
import { dayNumber, MS_PER_DAY } from './day-numbers.js';

interface Calendar {
  name: string;
  /** The years that are taken for this calendar's. No two calendars share one, and no market has such Gregorian years. */
  years: [first: number, last: number];
  dayOf(year: number, month: number, day: number): number;
}

/** What is added to a year of these calendars to give the Gregorian one. */
export const [MINGUO_OFFSET, BUDDHIST_OFFSET] = [1911, -543];

/** The Gregorian year before each era's first. */
const ERAS: Record<string, number> = {
  ...{ R: 2018, 令: 2018, 令和: 2018, H: 1988, 平: 1988, 平成: 1988, S: 1925, 昭: 1925, 昭和: 1925 },
  ...{ 民國: MINGUO_OFFSET, 民国: MINGUO_OFFSET, 中華民國: MINGUO_OFFSET },
};
const ERA_YEAR = new RegExp(`^(${Object.keys(ERAS).join('|')})\\.? ?(\\d{1,3}|元)(?= ?年|[-/.]\\d\\d?[-/.]\\d)`, 'i');

const withOffset = (offset: number) => (year: number, month: number, day: number) =>
  dayNumber(year + offset, month, day);

/** Converts from a calendar with months of its own. `zero` is the day before its year 1, and `length` its mean year. */
function withOwnMonths(calendar: string, zero: number, length: number): Calendar['dayOf'] {
  let format: Intl.DateTimeFormat | undefined;
  return (year, month, day) => {
    format ??= new Intl.DateTimeFormat('en-US', { calendar, timeZone: 'UTC', month: 'numeric', day: 'numeric' });
    const estimate = Math.round(zero + length * (year - 1 + (month - 1) / 12) + day);
    const near = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6].map((shift) => estimate + shift);
    return near.find((each) => format!.format(each * MS_PER_DAY) === `${month}/${day}`) ?? NaN;
  };
}

const CALENDARS: Calendar[] = [
  { name: 'Minguo', years: [100, 150], dayOf: withOffset(MINGUO_OFFSET) },
  { name: 'Persian', years: [1340, 1419], dayOf: withOwnMonths('persian', dayNumber(622, 3, 21), 365.2422) },
  { name: 'Hijri', years: [1420, 1480], dayOf: withOwnMonths('islamic-umalqura', dayNumber(622, 7, 18), 354.367) },
  { name: 'Buddhist', years: [2480, 2620], dayOf: withOffset(BUDDHIST_OFFSET) },
];

const calendarWith = (year: number): Calendar | undefined =>
  CALENDARS.find(({ years }) => year >= years[0] && year <= years[1]);

/** The day number of a date in the calendar that its year shows, or NaN if that has no such date. */
export function dayInAnyCalendar(year: number, month: number, day: number): number {
  return calendarWith(year)?.dayOf(year, month, day) ?? (year >= 1000 ? dayNumber(year, month, day) : NaN);
}

/** The name of the calendar that a date's year shows, unless it is the Gregorian. */
export function calendarName(date: string): string | undefined {
  return calendarWith(Number(/(?<!\d)\d{3,4}(?!\d)/.exec(date)?.[0]))?.name;
}

/** A date with the Gregorian year in place of an era's, as in `令和6年3月11日` or `R6.3.11`. */
export function withoutEra(date: string): string {
  return date.replace(ERA_YEAR, (_, era: string, year: string) =>
    String(ERAS[era.toUpperCase()] + (Number(year) || 1)),
  );
}
