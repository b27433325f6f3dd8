// Some sources stamp a day with its midnight at the market, written in UTC. East of Greenwich, that is on the day before.
import { dayOfWeek, isoDate, MS_PER_DAY } from './day-numbers.js';

const HOUR = MS_PER_DAY / 24;
/** No market is further ahead of UTC than New Zealand in summer, where the next day begins at this time. */
const EARLIEST_MIDNIGHT = 11 * HOUR;
/** The hours in UTC of the midnights that fall between whole hours, as those of Adelaide, India and Iran do. */
const ODD_MIDNIGHTS = [13.5, 14.5, 17.5, 18.25, 18.5, 19.5, 20.5];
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

/** The times of day, if there is one a day, that is some zone's midnight and changes only as summer time does. */
function dailyTimes({ days, times }: Stamps): number[] | undefined {
  const distinct = [times[0]];
  for (let i = 1; i < times.length && distinct.length <= 3; i++)
    if (times[i] !== times[i - 1] && !distinct.includes(times[i])) distinct.push(times[i]);
  // A spreadsheet's fraction of a day may fall just short of the hour.
  const hours = distinct.map((time) => (time < 23.5 * HOUR ? Math.round(time / 1000) / 3600 || 24 : NaN));
  const fits = (hour: number) =>
    (Number.isInteger(hour) || ODD_MIDNIGHTS.includes(hour)) && hours.every((other) => Math.abs(hour - other) <= 2);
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
