import { InputError } from '../../core/errors.js';
import { quoted } from '../../core/wording.js';
import { isNumericDate, isDate, notADate } from '../../table/dates.js';
import { isGap, isNumber } from '../../table/numbers.js';
import type { TableOptions } from '../../table/options.js';
import { checkWidth, filledWidth, nameIn, type Cell, type Row, type Scan, type Sheet } from '../../table/sheet.js';
import { dateColumnsOf, findPriceColumns } from './columns.js';
import { findHeader, type Header } from './header.js';
import { DATE, SUMMARY } from './headings.js';

/** A sheet of any layout as a stream of price cells. */
export interface Layout {
  sheet: Sheet;
  /** The line on which the data begins. */
  firstLine: number;
  /** The headings from which prices are taken, such as `Adj Close`. */
  fields: string[];
  scan(visit: (asset: string, date: Cell, price: Cell, line: number) => void): void;
}

export function findLayout(sheet: Sheet, options: TableOptions): Layout {
  const header = findHeader(sheet);
  const layout = header ? datesDown(sheet, header, options) : datesAcross(sheet);
  if (layout) return layout;
  const opening = sheet.head.slice(0, 2).map(({ cells }) => quoted(cells.join(sheet.delimiter)));
  throw new InputError({
    file: sheet.file,
    line: sheet.head[0].line,
    cause: `there are no rows with a date and a price; the file begins ${opening.join(', then ')}`,
    fix: 'Give a header such as Date,AAA,BBB and then rows such as 2024-01-31,10.5,20',
  });
}

function datesDown(sheet: Sheet, header: Header, options: TableOptions): Layout | undefined {
  const { file } = sheet;
  const { names, dateColumn, sample } = header;
  const columns = findPriceColumns(file, header, options);
  if (columns.length === 0) return undefined;
  const dateColumns = dateColumnsOf(header, columns);
  const firstLine = sample[0].line;
  const symbol = columns[0].asset;
  const scan = typeof symbol === 'number' && !sheet.delimiter ? fillDown(sheet, [dateColumn, symbol]) : sheet.scan;

  // Dates already recognised are not parsed again, since the long layout repeats each one for every asset.
  const seenDates = new Set<Cell>();
  const isData = (row: Row) => {
    const { line, cells } = row;
    const date = cells[dateColumn] ?? '';
    // Yahoo's page lists dividends and splits between the prices.
    if (filledWidth(cells) === 2 && /^[\d.:/]+ (?:Dividend|Stock Splits?)$/.test(String(cells[1]))) return false;
    if (seenDates.has(date) || isDate(date) || isNumericDate(date)) {
      seenDates.add(date);
      return true;
    }
    if (date === names[dateColumn] && DATE.has(date)) {
      checkRepeatedHeader(file, row, names);
      return false;
    }
    if (cells.slice(0, dateColumn + 1).some((cell) => SUMMARY.has(cell))) {
      options.onWarning?.(`${file}:${line}: skipped a row that sums the table up.`);
      return false;
    }
    const isComment = /^(?:#(?: |$)|(?:source|note|quelle)s?:)/i.test(String(cells[0]));
    return (
      !isComment && (columns.some(({ index }) => isNumber(cells[index] ?? '')) || /^\d[\d/.-]*$/.test(String(date)))
    );
  };

  return {
    sheet,
    firstLine,
    fields: [...new Set(columns.flatMap(({ field }) => field || []))],
    scan: (visit) =>
      scan((row) => {
        if (row.line < firstLine || !isData(row)) return;
        const { line, cells } = row;
        checkWidth(file, row, names);
        for (const { index, asset } of columns) {
          const date = cells[dateColumns[index]] ?? '';
          const price = cells[index] ?? '';
          const name = typeof asset === 'string' ? asset : nameIn(cells[asset]);
          if ((date === '' || name === '') && isGap(price)) continue;
          if (date === '') throw notADate(file, line, date);
          if (name === '') throw unnamedRow(file, line);
          visit(name, date, price, line);
        }
      }),
  };
}

/**
 * Copies a merged cell down its rows. A workbook in the long layout may merge the left one of its date and asset
 * columns over several rows, and stores the value only in the first.
 */
function fillDown(sheet: Sheet, keyColumns: number[]): Scan {
  const [outer, inner] = keyColumns.toSorted((a, b) => a - b);
  return (visit) => {
    let key: Cell = '';
    sheet.scan(({ line, cells }) => {
      key = cells[outer] || key;
      return visit({ line, cells: cells[inner] === '' ? cells : cells.with(outer, key) });
    });
  };
}

/** Files joined end to end repeat their header, which is harmless only if the columns are the same. */
function checkRepeatedHeader(file: string, { line, cells }: Row, names: Cell[]): void {
  if (cells.every((cell, index) => cell === (names[index] ?? ''))) return;
  throw new InputError({
    file,
    line,
    cause: 'a second table with other columns begins here',
    fix: 'Save each table as a file of its own, and give them all',
  });
}

/** `Ticker,2024-01-02,2024-01-03`: a row for each asset. */
function datesAcross(sheet: Sheet): Layout | undefined {
  const { file, head } = sheet;
  // A name or a sector may stand between the asset and its prices.
  const firstDate = (cells: Cell[]): number => cells.findIndex((cell, index) => index > 0 && isDate(cell));
  const header = head.find(({ cells }) => {
    const start = firstDate(cells);
    const dates = cells.slice(start, filledWidth(cells));
    return start > 0 && dates.length > 1 && dates.every(isDate);
  });
  if (!header) return undefined;
  const [dates, first] = [header.cells.slice(0, filledWidth(header.cells)), firstDate(header.cells)];
  return {
    sheet,
    firstLine: header.line + 1,
    fields: [],
    scan: (visit) =>
      sheet.scan((row) => {
        const { line, cells } = row;
        if (line <= header.line || filledWidth(cells) < 2) return;
        checkWidth(file, row, dates);
        const asset = nameIn(cells[0]);
        if (asset === '') throw unnamedRow(file, line);
        for (let index = first; index < dates.length; index++) visit(asset, dates[index], cells[index], line);
      }),
  };
}

export function unnamedRow(file: string, line: number): InputError {
  return new InputError({ file, line, cause: 'the row names no asset', fix: 'Fill the name in, or remove the row' });
}
