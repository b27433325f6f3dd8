import { MS_PER_DAY } from '../../table/day-numbers.js';
import { calendarOf, type Calendar } from '../calendar.js';
import { tradingDays, type History } from './history.js';

function monthOf(day: number): number {
  const date = new Date(day * MS_PER_DAY);
  return 12 * date.getUTCFullYear() + date.getUTCMonth();
}

/** The number of the period that a day lies in. Weeks begin on Monday. */
const PERIOD_OF: Partial<Record<Calendar['frequency'], (day: number) => number>> = {
  weekly: (day) => Math.floor((day + 3) / 7),
  monthly: monthOf,
  quarterly: (day) => Math.floor(monthOf(day) / 3),
  yearly: (day) => Math.floor(monthOf(day) / 12),
};

/**
 * Gives weekly, monthly or slower histories one date for each period: the latest that any of them uses. One source
 * dates a month by its last day and another by its last trading day, which would otherwise make two rows of it.
 */
export function onCommonPeriods(histories: History[]): History[] {
  const dated = histories.filter(({ days }) => days.length > 2);
  const frequency = dated.length > 1 ? calendarOf(dated[0].days).frequency : undefined;
  const periodOf = frequency && PERIOD_OF[frequency];
  if (!periodOf || dated.some(({ days }) => calendarOf(days).frequency !== frequency)) return histories;
  const latest = new Map(tradingDays(histories).map((day) => [periodOf(day), day]));
  return histories.map((history) => {
    const moved = history.days.map((day) => latest.get(periodOf(day))!);
    // A history that has two dates in one period keeps the earlier where it is.
    return { ...history, days: moved.map((day, i) => (day === moved[i + 1] ? history.days[i] : day)) };
  });
}
