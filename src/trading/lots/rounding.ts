import { range, sum } from '../../core/arrays.js';
import type { Aim } from './aim.js';
import { MOST_ROUNDED, ROUNDING } from './defaults.js';
import type { Levels } from './levels.js';
import type { Blend } from './mixture.js';
import { meetsExactly } from './task.js';

/**
 * The nearest account within the limits that comes of rounding a relaxation up or down, if it leaves only a few assets
 * between two neighbouring levels. A dive alone would keep to the very edge of a limit, where there may be no room.
 */
export function roundedAccount(levels: Levels, aim: Aim, blends: Blend[]): Float64Array | undefined {
  const mixed = range(blends.length).filter((n) => blends[n].length > 1);
  if (mixed.length > MOST_ROUNDED || mixed.some((n) => blends[n].at(-1)!.level - blends[n][0].level > 1))
    return undefined;
  const lowest = Float64Array.from(blends, ([{ level }]) => level);
  const paid = levels.totalFees(lowest);
  const room = levels.rows.map((row) => row.bound + ROUNDING - levels.totalUsage(row, lowest, paid));
  const rise = (raised: number[], value: (n: number, level: number) => number): number =>
    sum(raised.map((n) => value(n, lowest[n] + 1) - value(n, lowest[n])));
  return range(2 ** mixed.length)
    .map((choice) => mixed.filter((_, k) => (choice >> k) & 1))
    .filter((raised) =>
      levels.rows.every((row, k) => rise(raised, (n, level) => levels.usage(row, n, level, paid)) <= room[k]),
    )
    .map((raised) => ({ raised, distance: rise(raised, (n, level) => aim.own(n, level)) }))
    .sort((a, b) => a.distance - b.distance)
    .map(({ raised }) => lowest.map((level, n) => level + Number(raised.includes(n))))
    .find((account) => levels.meets(account) && meetsExactly(levels.task, levels.tradesAt(account)));
}
