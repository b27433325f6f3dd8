// Some sources stamp a day with its midnight at the market, written in UTC. East of Greenwich, that is on the day before.
import { dayOfWeek, isoDate, MS_PER_DAY } from './day-numbers.js';

const HOUR = MS_PER_DAY / 24;
/** No zone is more than 14 hours ahead of UTC, so an earlier time of day is not the next day's midnight anywhere. */
const EARLIEST_MIDNIGHT = 10 * HOUR;
/** The midnights of western Europe and of India, at which no market closes. */
const ONLY_MIDNIGHTS = [23 * HOUR, 18.5 * HOUR];
/** The markets that trade from Sunday to Thursday have closed by this time on their own clocks. */
const EVENING = 18 * HOUR;

/** The moments of one asset's prices: a day number and the milliseconds from midnight for each. */
interface Stamps {
  days: ArrayLike<number>;
  times: ArrayLike<number>;
  /** Whether they are written in UTC. Otherwise they may be in any zone. */
  isUtc: boolean;
}

/** Whether a time of day, if it is some zone's midnight, begins the next day. */
export const isLate = (time: number): boolean => time >= EARLIEST_MIDNIGHT;

/** The times of day, if there is one a day, on a quarter of an hour, that changes only as summer time does. */
function dailyTimes({ days, times }: Stamps): number[] | undefined {
  const distinct = [times[0]];
  for (let i = 1; i < times.length && distinct.length <= 3; i++)
    if (times[i] !== times[i - 1] && !distinct.includes(times[i])) distinct.push(times[i]);
  const hours = distinct.map((time) => (time || MS_PER_DAY) / HOUR);
  const fits = (hour: number) => Number.isInteger(4 * hour) && hours.every((other) => Math.abs(hour - other) <= 2);
  if (distinct.length > 3 || !distinct.some(isLate) || !hours.every(fits)) return undefined;
  if (distinct.length === 1) return distinct;
  const timeOn = new Map<number, number>();
  for (let i = 0; i < days.length; i++) {
    const day = days[i] + Number(isLate(times[i]));
    if ((timeOn.get(day) ?? times[i]) !== times[i]) return undefined;
    timeOn.set(day, times[i]);
  }
  return distinct;
}

/**
 * Whether the late stamps are the `midnights` that begin the next day, or `times` within their own day, such as that of
 * the close. The weekdays tell best: midnights fall on Sundays and never on Fridays, and closes do the opposite.
 */
export function meaningOf(stamps: Stamps): 'midnights' | 'times' | 'either' {
  const times = dailyTimes(stamps);
  if (!times) return 'times';
  const days: number[] = [];
  const onWeekday = new Int32Array(7);
  for (let i = 0; i < stamps.days.length; i++) {
    if (!isLate(stamps.times[i])) continue;
    days.push(stamps.days[i]);
    onWeekday[dayOfWeek(stamps.days[i])]++;
  }
  const [sundays, , , , , fridays, saturdays] = onWeekday;
  const hourChanges = times.length > 1;
  // A few Fridays may stand for special sessions on Saturdays.
  if (sundays > 4 * fridays) {
    if (hourChanges) return 'midnights';
    if (!stamps.isUtc) return times[0] >= EVENING ? 'midnights' : 'either';
    // Riyadh closes at noon all year, which is midnight in New Zealand only from April to September.
    return times[0] === 12 * HOUR && days.some((day) => !/-0[4-9]-/.test(isoDate(day))) ? 'times' : 'midnights';
  }
  if (!stamps.isUtc) return 'times';
  const hasWeekends = saturdays + sundays > 0;
  const isOnlyMidnight = times.some((time) => ONLY_MIDNIGHTS.includes(time));
  if ((hasWeekends || isOnlyMidnight) && days.every((day) => isoDate(day + 1).endsWith('-01'))) return 'midnights';
  if (fridays > 0 && !hasWeekends) return 'times';
  if (isOnlyMidnight) return hourChanges || !hasWeekends ? 'midnights' : 'either';
  return times.every((time) => time % HOUR === 0) ? 'either' : 'times';
}
