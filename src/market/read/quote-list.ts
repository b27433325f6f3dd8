import { sum } from '../../core/arrays.js';
import { MS_PER_DAY } from '../../table/day-numbers.js';

/** A column of possible adjustment factors. */
export interface Factor {
  name: string;
  /** Whether its heading says that it is a running adjustment. */
  isRunning: boolean;
}

const FIRST_SIZE = 32;

type Column = Int32Array | Float64Array;

function resized<Values extends Column>(values: Values, size: number): Values {
  const larger = new (values.constructor as new (size: number) => Values)(size);
  larger.set(values);
  return larger;
}

function countingFrom(first: number, size: number): Int32Array {
  const values = new Int32Array(size);
  for (let i = 0; i < size; i++) values[i] = first + i;
  return values;
}

/** The quotes of one asset in one series, in the order of the files. There may be millions in all, so they lie in columns. */
export class QuoteList {
  length = 0;
  /** NaN marks a gap. */
  prices = new Float64Array(FIRST_SIZE);
  /** The first quote's line, counted through all the files, and the number of its date in the book. */
  firstLine = 0;
  private firstDate = 0;
  /** Absent while each quote has the next date and the next line, as in a wide file. That saves writing them. */
  private listed?: Record<'dates' | 'lines', Int32Array>;
  /** Milliseconds from midnight. Absent while no quote has a time of day. */
  times?: Int32Array;
  /** The value of `factor` beside each quote, or 0. */
  factors?: Float64Array;
  factor?: Factor;
  /** The unadjusted close beside each adjusted price: NaN for a gap, and 0 where a file has no such column. */
  closes?: Float64Array;

  constructor(
    readonly asset: string,
    readonly series: string,
    /** The lists of assets that are not asked for stay empty. */
    readonly isWanted: boolean,
  ) {}

  /** The number of each quote's date in the book. */
  dates(): Int32Array {
    return this.listed?.dates ?? countingFrom(this.firstDate, this.prices.length);
  }

  /** Each quote's line, counted through all the files. */
  lines(): Int32Array {
    return this.listed?.lines ?? countingFrom(this.firstLine, this.prices.length);
  }

  get isFull(): boolean {
    return this.length === this.prices.length;
  }

  /** Makes room for the quotes to be expected, when those so far came from some `share` of a file. */
  grow(share: number): void {
    const size = Math.ceil(this.length * Math.min(16, Math.max(2, 1.05 / share)));
    this.prices = resized(this.prices, size);
    this.listed &&= { dates: resized(this.listed.dates, size), lines: resized(this.listed.lines, size) };
    this.times &&= resized(this.times, size);
    this.factors &&= resized(this.factors, size);
    this.closes &&= resized(this.closes, size);
  }

  /** Adds a quote, for which there must be room. `stamp` is as a DateIndex gives it. */
  add(stamp: number, price: number, line: number): void {
    const at = this.length++;
    const date = Math.floor(stamp / MS_PER_DAY);
    const time = stamp - date * MS_PER_DAY;
    this.prices[at] = price;
    if (at === 0) [this.firstDate, this.firstLine] = [date, line];
    else if (this.listed || date !== this.firstDate + at || line !== this.firstLine + at) {
      this.listed ??= { dates: this.dates(), lines: this.lines() };
      this.listed.dates[at] = date;
      this.listed.lines[at] = line;
    }
    if (time > 0) (this.times ??= new Int32Array(this.prices.length))[at] = time;
  }

  /** Notes the factor beside the latest quote. */
  addFactor(value: number, factor: Factor): void {
    this.factor = factor;
    (this.factors ??= new Float64Array(this.prices.length))[this.length - 1] = value;
  }

  /** Notes the unadjusted close beside the latest quote. */
  addClose(value: number): void {
    (this.closes ??= new Float64Array(this.prices.length))[this.length - 1] = value;
  }
}

/** One column of several lists, end to end, with zeros for a list that lacks it. A single list's is not copied. */
export function joined<Values extends Column>(
  lists: QuoteList[],
  Kind: new (size: number) => Values,
  columnOf: (list: QuoteList) => Values | undefined,
): Values {
  const parts = lists.map(
    (list) => (columnOf(list)?.subarray(0, list.length) as Values | undefined) ?? new Kind(list.length),
  );
  if (parts.length === 1) return parts[0];
  const values = new Kind(sum(parts.map(({ length }) => length)));
  let at = 0;
  for (const part of parts) {
    values.set(part, at);
    at += part.length;
  }
  return values;
}
