// Reads a table that has a row for each asset, past its notes, totals and cash.
import { Decimal } from '../../core/decimal.js';
import { InputError } from '../../core/errors.js';
import { isGap, isNumber, NumberReader } from '../../table/numbers.js';
import { note, type DateOrder, type SideFileOptions } from '../../table/options.js';
import { checkWidth, filledWidth, nameIn, unnamedRow, type Cell, type Row, type Sheet } from '../../table/sheet.js';
import type { PriceTable } from '../prices.js';
import { DATE, headingKey, SUMMARY, SYMBOL } from './headings.js';
import { withoutUnit, type PriceOf } from './position-columns.js';
import type { QuantityParts } from './quantity-parts.js';
import { isTitle, looksLikeHeader } from './row-kinds.js';
import { currencyColumn, isAmountHeld, isValueHeading, priceColumn, ROW_KIND, type Meaning } from './value-headings.js';

export interface ValueOptions extends SideFileOptions {
  /** How to read 01/02/2024, in a file of values by date. */
  dateOrder?: DateOrder;
  /** Default: shares. */
  meaning?: Meaning;
  /** The prices that the values go with. They show which column names the assets, and which rows cannot be cash. */
  prices?: PriceTable;
}

export interface LayoutOptions extends ValueOptions {
  priceOf: PriceOf;
}

/** One asset's value, with what else its row says. */
export interface Entry {
  asset: string;
  value: Cell;
  line: number;
  isShort?: boolean;
  /** Absent if the table has no such column. */
  quantity?: Cell;
  money?: Cell;
  price?: Cell;
  currency?: Cell;
  cells?: Cell[];
  /** Refuses a row that is ragged or names no asset. Rows of cash often are. */
  check?(): void;
}

/** A sheet of any layout as a stream of entries. */
export interface ValueLayout {
  firstLine: number;
  /** The heading of the values. */
  heading: Cell;
  /** What the values are, if the table tells. */
  holds?: 'quantity' | 'money';
  /** The headings of the columns that say what a position is worth: its price, its value or both. */
  valuations?: Cell[];
  /** Whether several rows of one asset are added up, rather than refused. */
  addsUp: boolean;
  scan(visit: (entry: Entry) => void): void;
}

/** Indices of columns. The table lacks those that are −1. */
export interface ValueColumns {
  symbol: number;
  value: number;
  quantity: number;
  money: number;
  /** The columns that add up to the quantity, where none is plainly headed as that. */
  parts?: QuantityParts;
}

/** Whether a row is the header of a further table. Brokers put several tables in one file. */
export function isHeader(cells: Cell[]): boolean {
  const isHeading = (cell: Cell): boolean =>
    SYMBOL.has(cell) || DATE.has(cell) || isValueHeading(cell) || cell === 'Header';
  return filledWidth(cells) > 2 && !cells.some(isNumber) && cells.filter(isHeading).length > 1;
}

/** Whether a label marks a row of totals. SUM, MAX and MIN in capitals are tickers. */
const isSummary = (label: Cell): boolean => SUMMARY.has(label) && !/^[A-Z]{3}$/.test(String(label));
const TOTAL = /^(?:sub)?total\b|\btotals?$|summe|gesamt|^totaa?l|合計|合计|합계|итого/i;

export function assetsDown(sheet: Sheet, header: Row, columns: ValueColumns, options: LayoutOptions): ValueLayout {
  const { onWarning, priceOf } = options;
  const { file } = sheet;
  const { symbol, value, parts } = columns;
  const heading = header.cells[value];
  const holds = (['quantity', 'money'] as const).find((kind) => columns[kind] === value);
  const kindColumn = ROW_KIND.bestOf(header.cells);
  const isBrokers = columns.quantity >= 0 && columns.money >= 0;
  const [price, currency] = [priceColumn(header.cells), currencyColumn(header.cells)];
  const numbers = new NumberReader(sheet, header.line + 1, options);
  /** A row's cells with the whole quantity in place of its first part. */
  const withSum = ({ line, cells }: Row): Cell[] => {
    const amounts =
      parts?.columns.map((column) => withoutUnit(cells[column] ?? '')).filter((cell) => !isGap(cell)) ?? [];
    if (line <= header.line || !(parts && parts.columns.length > 1) || !amounts.some(isNumber)) return cells;
    const total = Decimal.sum(amounts.map((cell) => Decimal.of(numbers.read(cell, line, nameIn(cells[symbol])))));
    return cells.map((cell, column) => (column === columns.quantity ? total.toNumber() : cell));
  };
  return {
    valuations: [price, columns.money].flatMap((column) => (column < 0 ? [] : header.cells[column])),
    firstLine: header.line + 1,
    heading,
    holds,
    // Rows that begin with a date are more likely snapshots than lots.
    addsUp:
      (isAmountHeld(heading) || isBrokers || (parts?.columns.includes(value) ?? false)) && !DATE.has(header.cells[0]),
    scan(visit) {
      let previous = 0;
      sheet.scan((row) => {
        const standsApart = previous > header.line && row.line > previous + 1;
        if (!isTitle(row.cells)) previous = row.line;
        const [{ line }, cells] = [row, withSum(row)];
        const at = (column: number) => (column < 0 ? undefined : withoutUnit(cells[column] ?? ''));
        const [asset, cell, quantity, money] = [
          nameIn(cells[symbol]).replace(/:$/, ''),
          options.column === undefined ? at(value)! : withoutUnit(row.cells[value] ?? ''),
          at(columns.quantity),
          at(columns.money),
        ];
        if (line <= header.line || (asset === header.cells[symbol] && cell === heading)) return;
        const hasWordForValue = /^\D+$/.test(String(cell)) && !isGap(cell) && !priceOf(asset);
        if (isHeader(cells) || (standsApart && hasWordForValue && looksLikeHeader(cells))) {
          onWarning?.(`${file}:${line}: another table begins here, and the rest of the file was not read.`);
          return true;
        }
        const kind = headingKey(cells[kindColumn]);
        const isSectionTitle = isTitle(cells) && !priceOf(asset) && !/^[A-Z\d.-]{1,5}$/.test(asset);
        const isNote = filledWidth(cells) === 1 && (isSectionTitle || /\s|^\W+$/.test(String(cells[0])));
        if (isNote || kind === 'lot' || (asset === '' && isGap(cell) && isGap(money ?? ''))) return;
        const labels = [asset, ...cells.slice(0, symbol + 1)].map(String);
        const isTotal =
          isSummary(asset || cells[0]) || (isGap(quantity ?? 0) && labels.some((label) => TOTAL.test(label)));
        if (isTotal && !priceOf(asset)) return note(options, `${file}:${line}: skipped a row that sums the table up.`);
        if (/sell|sold|sale/.test(kind))
          throw new InputError({ file, line, cause: 'this lists trades, not holdings', fix: 'Export the positions' });
        const check = (): void => {
          if (!isGap(cell) || header.cells.length === 2) checkWidth(file, row, header.cells);
          if (asset === '') throw unnamedRow(file, line);
        };
        const beside = { quantity, money, price: at(price), currency: at(currency) };
        visit({ asset, value: cell, line, isShort: kind === 'short', ...beside, cells, check });
      });
    },
  };
}
