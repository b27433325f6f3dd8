// Reads files of any layout into a history for each asset, before they are put on one calendar.
import type { InputFile } from '../../core/input-file.js';
import { checkLimit, LIMITS } from '../../core/size-limits.js';
import { counted, listed, quoted } from '../../core/wording.js';
import { isoDate } from '../../table/day-numbers.js';
import { openSheet } from '../../table/open-sheet.js';
import { note } from '../../table/options.js';
import { dayRange, locateAssets, type DayRange } from '../window.js';
import { withFactors, withoutBlanks, withUnitsRepaired } from './adjustments.js';
import { defaultMaxGap } from './align.js';
import { doubtsOn } from './doubts.js';
import { isHeading } from './headings.js';
import { historyWithin, sortQuotes, tradingDays, type History, type Quotes } from './history.js';
import { findLayout } from './layout.js';
import { Midnights } from './midnights.js';
import { holdsReturns, type PriceOptions } from './options.js';
import { withoutPadding } from './padding.js';
import { onCommonPeriods } from './periods.js';
import { joined, type QuoteList } from './quote-list.js';
import { QuoteBook, type ColumnRoles, type LayoutKind } from './quotes.js';
import { checkNotGrossReturns, compounded } from './returns.js';
import { chooseSeries } from './series.js';
import { joinSpellings } from './spellings.js';

/** How a file was read. A workbook has a sheet, and text an encoding and a delimiter. */
export interface FileReading {
  file: string;
  sheet?: string;
  encoding?: string;
  delimiter?: string;
  layout: LayoutKind;
  columns: ColumnRoles;
}

export interface Reading {
  files: FileReading[];
  histories: History[];
  window: DayRange;
  maxGap: number;
  /** Whether the files have several prices a day. */
  isIntraday: boolean;
}

export async function readHistories(inputs: InputFile[], options: PriceOptions): Promise<Reading> {
  const window = dayRange(options);
  const book = new QuoteBook(options);
  const files = await readFiles(book, inputs, options);
  joinSpellings(book, options);
  const sorted = await sortBook(book, window, options);
  if (options.returns === undefined) checkNotGrossReturns(sorted.histories);
  const priced = onCommonPeriods(holdsReturns(options) ? compounded(sorted.histories) : sorted.histories);

  const maxGap = options.maxGap ?? defaultMaxGap(priced);
  const traded = withoutPadding(priced, maxGap, options);
  const columns = new Set(
    files.flatMap(({ layout, columns }) => (layout === 'wide' && !options.assets ? columns.taken : [])),
  );
  const within = traded.map((history) => historyWithin(history, window));
  for (const doubt of doubtsOn(within, columns, maxGap, options)) options.onWarning?.(doubt);
  const histories = options.repairUnits ? traded.map(withUnitsRepaired) : traded;
  return { files, histories, window, maxGap, isIntraday: sorted.isIntraday };
}

async function readFiles(book: QuoteBook, inputs: InputFile[], options: PriceOptions): Promise<FileReading[]> {
  const readings: FileReading[] = [];
  const fields = new Set<string>();
  for (const [k, { path: file, bytes }] of inputs.entries()) {
    options.onProgress?.(k, inputs.length, file);
    const layout = await openSheet(file, await bytes(), { ...options, isHeading }, (sheet) =>
      findLayout(sheet, options),
    );
    await book.read(layout, (share) => options.onProgress?.(k + share, inputs.length, file));
    for (const field of layout.fields) fields.add(field);
    const { name: sheet, encoding, delimiter } = layout.sheet;
    readings.push({ file, sheet, encoding, delimiter, layout: layout.kind, columns: layout.columns });
  }
  if (fields.size > 0 && options.column === undefined) {
    const what = holdsReturns(options) ? 'returns' : 'prices';
    note(options, `Took ${what} from ${listed([...fields].map(quoted))}. Choose another column with --column.`);
  }
  return readings;
}

/** An asset's quotes. The numbers of its dates become days in place, so this is called once for any list. */
function quotesOf(book: QuoteBook, lists: QuoteList[]): Quotes {
  const days = joined(lists, Int32Array, (list) => list.dates());
  for (let i = 0; i < days.length; i++) days[i] = book.days[days[i]];
  let lines: Int32Array | undefined;
  const lineOf = (index: number): number => (lines ??= joined(lists, Int32Array, (list) => list.lines()))[index];
  return {
    asset: lists[0].asset,
    days,
    times: lists.some(({ times }) => times) ? joined(lists, Int32Array, (list) => list.times) : undefined,
    prices: joined(lists, Float64Array, (list) => list.prices),
    placeOf: (index) => book.placeOf(lineOf(index)),
    soundColumnAt(index) {
      const closes = joined(lists, Float64Array, (list) => list.closes);
      return closes[index] > 0 && !closes.some((close) => close <= 0)
        ? book.fileOf(lineOf(index)).unadjusted
        : undefined;
    },
  };
}

/** Notes the days of the quotes that are gaps. */
function addBlankDays({ days, prices }: Quotes, blank: Set<number>): void {
  for (let i = 0; i < prices.length; i++) if (Number.isNaN(prices[i])) blank.add(days[i]);
}

/** The history of each chosen asset, adjusted by any factors beside its prices. */
async function sortBook(
  book: QuoteBook,
  window: DayRange,
  options: PriceOptions,
): Promise<Pick<Reading, 'histories' | 'isIntraday'>> {
  const names = [...book.lists.keys()];
  const assets = locateAssets(names, options.assets).map((index) => names[index]);
  checkLimit(assets.length, LIMITS.assets, 'assets', 'Choose fewer', { path: '--assets' });
  const histories: History[] = [];
  const [intraday, adjusted]: string[][] = [[], []];
  const [factorNames, blankDays] = [new Set<string>(), new Set<number>()];
  const midnights = new Midnights();
  for (const lists of chooseSeries(book, assets, options)) {
    const quotes = quotesOf(book, lists);
    midnights.correct(
      quotes,
      lists.some(({ firstLine, length }) => length > 0 && book.fileOf(firstLine).isUtc),
    );
    addBlankDays(quotes, blankDays);
    const { history, taken, isIntraday } = sortQuotes(quotes, window, holdsReturns(options));
    if (isIntraday) intraday.push(history.asset);
    const factor = lists.find((list) => list.factor)?.factor;
    const beside = (name: 'factors' | 'closes'): Float64Array => {
      const values = joined(lists, Float64Array, (list) => list[name]);
      return taken ? new Float64Array(taken).map((i) => values[i]) : values;
    };
    const restated = factor && withFactors(history, beside('factors'), factor.isRunning);
    if (restated) {
      adjusted.push(history.asset);
      factorNames.add(quoted(factor.name));
    }
    const closes = lists.some((list) => list.closes)
      ? withoutBlanks(beside('closes'), history.prices)
      : restated && history.prices;
    histories.push({ ...(restated ?? history), closes });
    await book.pause();
  }

  midnights.report(options);
  if (intraday.length > 0 && !holdsReturns(options))
    note(options, `Took each day's last price of several for ${listed(intraday)}.`);
  if (adjusted.length > 0)
    note(
      options,
      `Adjusted the earlier prices of ${listed(adjusted)} by ${listed([...factorNames])}. To keep them as they are, name their column with --column.`,
    );
  // A row without any price is a holiday, not a day of zero returns.
  if (blankDays.size > 0) for (const day of [...tradingDays(histories), ...midnights.vacated]) blankDays.delete(day);
  const blank = [...blankDays].filter((day) => day >= window.first && day <= window.last).sort((a, b) => a - b);
  if (blank.length > 0)
    note(options, `Skipped ${counted(blank.length, 'date')} without any price: ${listed(blank.map(isoDate), 3)}.`);
  return { histories, isIntraday: intraday.length > 0 };
}
