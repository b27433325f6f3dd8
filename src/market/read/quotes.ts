import { checkLimit, LIMITS } from '../../core/size-limits.js';
import { settleDates, withoutTime } from '../../table/dates.js';
import { numberReader } from '../../table/numbers.js';
import type { Cell } from '../../table/sheet.js';
import { returnsNotPrices } from './columns.js';
import type { Layout } from './layout.js';
import type { PriceOptions } from './options.js';

/** One price as a file gives it; NaN marks a gap. */
export interface Quote {
  day: number;
  price: number;
  file: string;
  line: number;
}

/** One asset's quotes in one file, packed as (index of date, price, line), since there may be millions in all. */
export class QuoteList {
  length = 0;
  private packed = new Float64Array(3 * 8);

  /** `days` gives the day number for each index of a date, by the time the list is unpacked. */
  constructor(
    private readonly file: string,
    private readonly days: number[],
  ) {}

  add(date: number, price: number, line: number): void {
    const at = 3 * this.length++;
    if (at === this.packed.length) {
      const larger = new Float64Array(2 * at);
      larger.set(this.packed);
      this.packed = larger;
    }
    this.packed[at] = date;
    this.packed[at + 1] = price;
    this.packed[at + 2] = line;
  }

  unpack(): Quote[] {
    const { file, days, packed, length } = this;
    return Array.from({ length }, (_, i) => ({
      day: days[packed[3 * i]],
      price: packed[3 * i + 1],
      file,
      line: packed[3 * i + 2],
    }));
  }
}

/** The quotes of each asset in a sheet. The lists of assets that are not among `options.assets` stay empty. */
export function readQuotes(layout: Layout, options: PriceOptions): Map<string, QuoteList> {
  const { file } = layout.sheet;
  const wanted = options.assets && new Set(options.assets.map((asset) => asset.trim().toLowerCase()));
  const readNumber = numberReader(layout.sheet, layout.firstLine, options);
  const dates = new DateIndex(file);
  const days: number[] = [];
  const lists = new Map<string, QuoteList>();
  const tally = { prices: 0, negative: 0, small: 0 };

  layout.scan((asset, date, cell, line) => {
    let list = lists.get(asset);
    if (!list) {
      lists.set(asset, (list = new QuoteList(file, days)));
      checkAssetCount(lists.size, options, file);
    }
    const dateIndex = dates.indexOf(date, line);
    if (wanted && !wanted.has(asset.toLowerCase())) return;
    const price = readNumber(cell, line, asset);
    if (typeof cell === 'string' && cell.endsWith('%')) throw returnsNotPrices(file, line);
    list.add(dateIndex, price, line);
    if (list.length > LIMITS.days)
      checkLimit(list.length, LIMITS.days, `rows of ${asset}`, 'Keep one row a day', { file, line });
    if (!Number.isNaN(price)) tally.prices++;
    if (price < 0) tally.negative++;
    if (Math.abs(price) < 1) tally.small++;
  });

  // Returns are often negative and, unless in per cent, nearly always small. A stray bad price is neither.
  const { prices, negative, small } = tally;
  if ((negative > prices / 10 && small > 0.9 * prices) || (negative >= 3 && negative > 0.3 * prices))
    throw returnsNotPrices(file);
  for (const day of settleDates(file, dates.distinct, options.dateOrder)) days.push(day);
  return lists;
}

/** A few assets may be picked from files that name many more than a table can hold. */
export function checkAssetCount(count: number, { assets }: PriceOptions, file: string): void {
  if (assets) checkLimit(count, 20 * LIMITS.assets, 'assets', 'Leave out what is not needed', { file });
  else checkLimit(count, LIMITS.assets, 'assets', 'Choose some with --assets', { file });
}

/**
 * Numbers a file's distinct dates. They are parsed only at the end, since any of them may show if day or month is
 * first.
 */
class DateIndex {
  readonly distinct: { text: string; line: number }[] = [];
  private readonly indices = new Map<string, number>();
  private latest?: { cell: Cell; index: number };

  constructor(private readonly file: string) {}

  indexOf(cell: Cell, line: number): number {
    if (cell === this.latest?.cell) return this.latest.index;
    const text = withoutTime(cell);
    let index = this.indices.get(text);
    if (index === undefined) {
      index = this.distinct.push({ text, line }) - 1;
      this.indices.set(text, index);
      checkLimit(this.distinct.length, LIMITS.days, 'dates', 'Keep one row a day', { file: this.file, line });
    }
    this.latest = { cell, index };
    return index;
  }
}
