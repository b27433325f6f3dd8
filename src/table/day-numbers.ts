/** Dates are held as day numbers, counted from 1970-01-01 in UTC, so that no time zone can move them. */
export const MS_PER_DAY = 86_400_000;

/** The number of a date whose month counts from 1, or NaN if the calendar has no such date. */
export function dayNumber(year: number, month: number, day: number): number {
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists = date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists ? date.getTime() / MS_PER_DAY : NaN;
}

export function isoDate(day: number): string {
  return new Date(day * MS_PER_DAY).toISOString().slice(0, 10);
}

/** From 0 for Sunday to 6 for Saturday. */
export function dayOfWeek(day: number): number {
  return (((day + 4) % 7) + 7) % 7;
}

export function isWeekday(day: number): boolean {
  return dayOfWeek(day) % 6 !== 0;
}
