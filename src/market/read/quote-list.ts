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

/** The quotes of one asset in one series, in the order of the files. There may be millions in all, so they lie in columns. */
export class QuoteList {
  length = 0;
  /** The number of each quote's date in the book. */
  dates = new Int32Array(FIRST_SIZE);
  /** NaN marks a gap. */
  prices = new Float64Array(FIRST_SIZE);
  /** Lines, counted through all the files. */
  lines = new Int32Array(FIRST_SIZE);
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

  get isFull(): boolean {
    return this.length === this.dates.length;
  }

  /** Makes room for the quotes to be expected, when those so far came from some `share` of a file. */
  grow(share: number): void {
    const size = Math.ceil(this.length * Math.min(16, Math.max(2, 1.05 / share)));
    this.dates = resized(this.dates, size);
    this.prices = resized(this.prices, size);
    this.lines = resized(this.lines, size);
    this.times &&= resized(this.times, size);
    this.factors &&= resized(this.factors, size);
    this.closes &&= resized(this.closes, size);
  }

  /** Adds a quote, for which there must be room. `stamp` is as a DateIndex gives it. */
  add(stamp: number, price: number, line: number): void {
    const at = this.length++;
    const date = Math.floor(stamp / MS_PER_DAY);
    const time = stamp - date * MS_PER_DAY;
    this.dates[at] = date;
    this.prices[at] = price;
    this.lines[at] = line;
    if (time > 0) (this.times ??= new Int32Array(this.dates.length))[at] = time;
  }

  /** Notes the factor beside the latest quote. */
  addFactor(value: number, factor: Factor): void {
    this.factor = factor;
    (this.factors ??= new Float64Array(this.dates.length))[this.length - 1] = value;
  }

  /** Notes the unadjusted close beside the latest quote. */
  addClose(value: number): void {
    (this.closes ??= new Float64Array(this.dates.length))[this.length - 1] = value;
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
