// The rows between and after the prices: notes, totals, repeated headers and further tables.
import { InputError } from '../../core/errors.js';
import { isNumber } from '../../table/numbers.js';
import { note, type TableOptions } from '../../table/options.js';
import { filledWidth, type Row } from '../../table/sheet.js';
import type { Header } from './header.js';
import { DATE, SUMMARY } from './headings.js';

/** A `table` is a header without a heading for the dates. It may continue the prices, or begin other figures. */
type RowKind = 'data' | 'note' | 'table';

/** What a row without a date is. `prices` are the columns of prices. */
export function undatedRowKind(row: Row, header: Header, prices: number[], options: TableOptions): RowKind {
  const [{ line, cells }, { sheet, names, dateColumn }] = [row, header];
  const date = cells[dateColumn] ?? '';
  if (date === names[dateColumn] && DATE.has(date)) {
    // Files joined end to end repeat their header, which is harmless only if the columns are the same.
    if (cells.every((cell, index) => cell === (names[index] ?? ''))) return 'note';
    throw new InputError({
      file: sheet.file,
      line,
      cause: 'a second table with other columns begins here',
      fix: 'Save each table as a file of its own, and give them all',
    });
  }
  if (filledWidth(cells) > 1 && cells.every((cell, index) => cell === (names[index] ?? ''))) return 'table';
  if (cells.slice(0, dateColumn + 1).some((cell) => SUMMARY.has(cell))) {
    note(options, `${sheet.file}:${line}: skipped a row that sums the table up.`);
    return 'note';
  }
  if (/^(?:#(?: |$)|(?:source|note|quelle)s?:)/i.test(String(cells[0]))) return 'note';
  return prices.some((index) => isNumber(cells[index] ?? '')) || /^\d[\d/.-]*$/.test(String(date)) ? 'data' : 'note';
}
