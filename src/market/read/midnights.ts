import { listed } from '../../core/wording.js';
import { isLate, meaningOf } from '../../table/local-midnights.js';
import type { TableOptions } from '../../table/options.js';
import type { Quotes } from './history.js';

/** Moves daily prices that are stamped with their market's midnight in UTC to the market's own date. */
export class Midnights {
  /** The days from which prices were moved. */
  readonly vacated = new Set<number>();
  private readonly moved: string[] = [];
  private readonly doubtful: string[] = [];

  /** Corrects an asset's days in place. `isUtc` says that its file gives times in UTC. */
  correct(
    { asset, days, times, prices }: Pick<Quotes, 'asset' | 'days' | 'times'> & Partial<Quotes>,
    isUtc: boolean,
  ): void {
    if (!times?.some(isLate)) return;
    // A table of several markets has a row for each one's midnight, with gaps for the others.
    const isPriced = (_: number, i: number) => !Number.isNaN(prices?.[i]);
    const priced = prices?.includes(NaN)
      ? { days: days.filter(isPriced), times: times.filter(isPriced) }
      : { days, times };
    const meaning = meaningOf({ ...priced, isUtc });
    if (meaning === 'either') this.doubtful.push(asset);
    if (meaning !== 'midnights') return;
    this.moved.push(asset);
    for (let i = 0; i < days.length; i++) {
      if (!isLate(times[i])) continue;
      this.vacated.add(days[i]++);
      times[i] = 0;
    }
  }

  report({ onWarning }: TableOptions): void {
    const remedy = 'write the dates without times';
    if (this.moved.length > 0)
      onWarning?.(
        `The times of ${listed(this.moved)} are a market's midnight written in UTC, so each row was dated by the day that begins then. If that is wrong, ${remedy}.`,
      );
    if (this.doubtful.length > 0)
      onWarning?.(
        `The times of ${listed(this.doubtful)} may be a market's midnight written in UTC, but the dates were kept. If each row is the next day's, add a day and ${remedy}.`,
      );
  }
}
