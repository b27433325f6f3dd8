// Streams the cells of sheets into one list of quotes for each asset. A quote is a price as a file gives it.
import { InputError } from '../../core/errors.js';
import { host } from '../../core/host.js';
import { checkLimit, LIMITS } from '../../core/size-limits.js';
import { counted, quoted } from '../../core/wording.js';
import { DateIndex } from '../../table/date-index.js';
import { settleDates } from '../../table/dates.js';
import { NumberReader } from '../../table/numbers.js';
import type { Cursor, Sheet } from '../../table/sheet.js';
import type { PriceOptions } from './options.js';
import { QuoteList, type Factor } from './quote-list.js';
import { growthOf, returnKindOf, returnsNotPrices } from './returns.js';

export type LayoutKind = 'wide' | 'long' | 'one asset' | 'stacked' | 'joined' | 'dates across';

/** The headings of a sheet's columns, by what became of them. */
export interface ColumnRoles {
  date?: string;
  time?: string;
  /** The column that names the asset of each row. */
  asset?: string;
  series?: string;
  /** A column that is headed as an adjustment factor. A warning says if it was applied. */
  factor?: string;
  taken: string[];
  left: string[];
}

/** How to read a sheet, as settled on its first rows. */
export interface Layout {
  sheet: Sheet;
  kind: LayoutKind;
  /** The line on which the data begins. */
  firstLine: number;
  /** The headings from which prices are taken, such as `Adj Close`. */
  fields: string[];
  /** The heading of the unadjusted close, where the prices are adjusted. */
  unadjusted?: string;
  columns: ColumnRoles;
  /** Whether a minus marks the midpoint of bid and ask, and 0 a gap, as in CRSP's files. */
  hasMidpoints?: boolean;
  factor?: Factor & { index: number };
  /** Gives the function that adds a row's quotes. It returns true where the table ends before the sheet does. */
  rowReader(quotes: SheetQuotes): (row: Cursor) => boolean | void;
}

/** What is known of a file once it has been read. */
interface BookedFile extends Pick<Layout, 'unadjusted'> {
  file: string;
  linesBefore: number;
  isUtc?: boolean;
}

/** The cells read between two looks at the clock, and the milliseconds between two turns of the event loop. */
const [BATCH, TURN] = [50_000, 40];

/** The quotes of all the files. */
export class QuoteBook {
  /** The lists of each asset by series, with the assets in order of first mention. */
  readonly lists = new Map<string, Map<string, QuoteList>>();
  /** The day of each date, by its number. */
  readonly days: number[] = [];
  private readonly files: BookedFile[] = [];
  private lines = 0;
  private count = 0;
  private readonly wanted?: Set<string>;
  private turnedAt = performance.now();

  constructor(private readonly options: PriceOptions) {
    this.wanted = options.assets && new Set(options.assets.map((asset) => asset.trim().toLowerCase()));
  }

  /** The file of a line that is counted through all the files. */
  fileOf(line: number): BookedFile {
    return this.files.findLast(({ linesBefore }) => linesBefore < line)!;
  }

  /** The place of a line that is counted through all the files. */
  placeOf(line: number): { file: string; line: number } {
    const { file, linesBefore } = this.fileOf(line);
    return { file, line: line - linesBefore };
  }

  listOf(asset: string, series: string): QuoteList {
    const lists = this.lists.get(asset) ?? new Map<string, QuoteList>();
    const list = lists.get(series) ?? new QuoteList(asset, series, this.wanted?.has(asset.toLowerCase()) ?? true);
    this.lists.set(asset, lists.set(series, list));
    const place = { file: this.files.at(-1)?.file };
    // A few assets may be picked from files that name many more than a table can hold.
    if (this.wanted) checkLimit(this.lists.size, 20 * LIMITS.assets, 'assets', 'Leave out what is not needed', place);
    else checkLimit(this.lists.size, LIMITS.assets, 'assets', 'Choose some with --assets', place);
    checkLimit(lists.size, 200, `series of ${asset}`, 'Leave out what is not needed', place);
    return list;
  }

  /** Adds a sheet's quotes. `onProgress` is told the share of the sheet that has been read. */
  async read(layout: Layout, onProgress: (share: number) => void): Promise<void> {
    const { options } = this;
    const { file } = layout.sheet;
    const booked: BookedFile = { file, linesBefore: this.lines, unadjusted: layout.unadjusted };
    this.files.push(booked);
    const quotes = new SheetQuotes(this, layout, this.lines, options);
    const [readRow, row] = [layout.rowReader(quotes), layout.sheet.open()];
    const readBatch = (): boolean => {
      for (let cells = 0; cells < BATCH; cells += row.width)
        if (!row.next() || (row.line >= layout.firstLine && readRow(row))) return false;
      return true;
    };
    for (let more = true; more;) {
      more = readBatch();
      checkLimit(this.count + quotes.count, LIMITS.prices, 'prices', 'Choose fewer files or --assets', { file });
      onProgress(more ? row.progress : 1);
      await this.pause();
    }
    this.count += quotes.count;
    this.lines += row.line;
    booked.isUtc = quotes.dates.isUtc;
    quotes.finish();
    for (const day of settleDates(file, quotes.dates.distinct, options.dateOrder, options.onWarning))
      this.days.push(day);
  }

  /** The day of each quote in a list. */
  daysOf(list: QuoteList): number[] {
    return Array.from(list.dates().subarray(0, list.length), (date) => this.days[date]);
  }

  /** Lets an abort arrive now and then, and throws if one has. */
  async pause(): Promise<void> {
    const { signal } = this.options;
    if (signal && performance.now() - this.turnedAt > TURN) {
      await host().nextTurn();
      this.turnedAt = performance.now();
    }
    if (signal?.aborted) throw new Error('interrupted while reading the prices');
  }
}

/** Takes the quotes of one sheet, as its layout finds them. */
export class SheetQuotes {
  readonly dates: DateIndex;
  count = 0;
  private readonly numbers: NumberReader;
  private readonly lists = new Set<QuoteList>();
  private negatives = 0;
  private percentages?: { count: number; asset: string; cell: string; line: number };
  private midpoints?: { count: number; first: string };

  constructor(
    private readonly book: QuoteBook,
    private readonly layout: Layout,
    private readonly linesBefore: number,
    private readonly options: PriceOptions,
  ) {
    this.dates = new DateIndex(layout.sheet.file, book.days.length);
    this.numbers = new NumberReader(layout.sheet, layout.firstLine, options);
  }

  listOf(asset: string, series = ''): QuoteList {
    const list = this.book.listOf(asset, series);
    this.lists.add(list);
    return list;
  }

  /** Adds the price in a row's `column`, with the unadjusted close in `closeColumn` unless that is −1. */
  add(list: QuoteList, stamp: number, row: Cursor, column: number, closeColumn = -1): void {
    if (!list.isWanted) return;
    const { factor, hasMidpoints } = this.layout;
    let price = this.numbers.plainAt(row, column);
    if (this.options.returns !== undefined || Number.isNaN(price)) price = this.priceAt(row, column, list.asset);
    if (hasMidpoints && price <= 0) price = this.midpoint(price, row.line, list.asset);
    if (price < 0) this.negatives++;
    this.count++;
    if (list.isFull) list.grow(row.progress);
    list.add(stamp, price, this.linesBefore + row.line);
    if (factor) list.addFactor(this.sideNumber(row, factor.index) || 0, factor);
    if (closeColumn >= 0) list.addClose(this.sideNumber(row, closeColumn));
  }

  /** A price in any spelling or, in a table of returns, the growth that a return stands for. */
  private priceAt(row: Cursor, column: number, asset: string): number {
    const { returns } = this.options;
    const [cell, place] = [row.cell(column), { file: this.layout.sheet.file, line: row.line }];
    const hasSign = typeof cell === 'string' && cell.endsWith('%');
    const isReturn = returns !== undefined && returns !== 'none';
    // CRSP gives the reason for a missing return as a letter.
    if (isReturn && /^[A-E]$/.test(String(cell))) return NaN;
    const value = this.numbers.read(cell, row.line, asset);
    if (isReturn) return growthOf(value, hasSign, returns, asset, place);
    if (hasSign) (this.percentages ??= { count: 0, asset, cell, line: row.line }).count++;
    return value;
  }

  private midpoint(price: number, line: number, asset: string): number {
    if (price === 0) return NaN;
    (this.midpoints ??= { count: 0, first: `${line}: ${asset} has price ${price}` }).count++;
    return -price;
  }

  /** A number beside a price, or NaN. A faulty one is no reason to refuse the file. */
  private sideNumber(row: Cursor, column: number): number {
    const plain = this.numbers.plainAt(row, column);
    return Number.isNaN(plain) ? this.numbers.tolerantly(row.cell(column)) : plain;
  }

  /** Refuses returns where prices are expected, and any other percentage. */
  private checkHoldsPrices(): void {
    const { file } = this.layout.sheet;
    const { percentages } = this;
    if (!percentages && (this.negatives === 0 || this.options.returns !== undefined)) return;
    const series = [...this.lists].map(({ prices, length }) => prices.subarray(0, length));
    // A table of returns would have them in its column of closes too.
    const hasCloses = [...this.lists].every(
      ({ closes }) => closes?.some((close) => close > 0) && !closes.some((close) => close < 0),
    );
    const kind = hasCloses && !percentages ? undefined : returnKindOf(series, percentages?.count);
    if (kind && this.options.returns === undefined) throw returnsNotPrices(kind, { file, line: percentages?.line });
    if (!percentages) return;
    const { asset, cell, line } = percentages;
    throw new InputError({
      file,
      line,
      cause: `${asset} has ${quoted(cell)}, which is a percentage and not a price`,
      fix:
        series.length > 1
          ? 'Correct the cell or, to leave the asset out, name the others with --assets'
          : 'Give prices',
    });
  }

  finish(): void {
    const { file } = this.layout.sheet;
    this.checkHoldsPrices();
    if (!this.midpoints) return;
    const { count, first } = this.midpoints;
    this.options.onWarning?.(
      `${file}:${first}. Dropped the minus of ${counted(count, 'price')}, with which CRSP marks the midpoint of bid and ask.`,
    );
  }
}
