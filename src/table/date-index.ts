import { checkLimit, LIMITS } from '../core/size-limits.js';
import { isDate, isNumericDate, splitTime } from './dates.js';
import { MS_PER_DAY } from './day-numbers.js';
import type { Cell, Cursor } from './sheet.js';
import { isRunTogether, type WrittenDate } from './short-years.js';
import { isUtc } from './times.js';

/** Intraday files have more distinct cells than are worth remembering. */
const MOST_REMEMBERED = 2 * LIMITS.days;

const mayBeDate = (text: string): boolean => isDate(text) || isNumericDate(text) || isRunTogether(text);

/**
 * Numbers a file's distinct dates. They are parsed only at the end, since any of them may show if day or month is first.
 * A stamp is `MS_PER_DAY` times a date's number, plus the time of day.
 */
export class DateIndex {
  readonly distinct: WrittenDate[] = [];
  /** Whether the first time of day is written in UTC. */
  isUtc?: boolean;
  private readonly numbers = new Map<string, number>();
  private readonly stamps = new Map<Cell, number>();
  private latest: Cell = '';
  private latestStamp = NaN;

  /** The dates are numbered from `first`, so that several files can share one list of them. */
  constructor(
    private readonly file: string,
    private readonly first: number,
  ) {}

  /** The stamp of a cell at a cursor, or NaN if it is no date. */
  stampAt(cursor: Cursor, column: number): number {
    const raw = cursor.raw(column);
    if (raw === this.latest) return this.latestStamp;
    let stamp = this.stamps.get(raw);
    if (stamp === undefined) {
      if (this.stamps.size === MOST_REMEMBERED) this.stamps.clear();
      this.stamps.set(raw, (stamp = this.stampOf(cursor.cell(column), cursor.line)));
    }
    this.latest = raw;
    return (this.latestStamp = stamp);
  }

  /** Whether a cell is a date that the index has, another date or none. It adds nothing to the index. */
  lookUp(cell: Cell): 'known' | 'new' | 'none' {
    const { date } = splitTime(cell);
    return this.numbers.has(date) ? 'known' : mayBeDate(date) ? 'new' : 'none';
  }

  stampOf(cell: Cell, line: number): number {
    const { date: text, time } = splitTime(cell);
    if (time > 0) this.isUtc ??= isUtc(cell);
    let number = this.numbers.get(text);
    if (number === undefined) {
      if (!mayBeDate(text)) return NaN;
      this.numbers.set(text, (number = this.first + this.distinct.push({ text, line }) - 1));
      checkLimit(this.distinct.length, LIMITS.days, 'dates', 'Leave out what is not needed', { file: this.file, line });
    }
    return number * MS_PER_DAY + time;
  }
}
