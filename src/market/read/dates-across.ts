import { isDate } from '../../table/dates.js';
import { filledWidth, nameIn, rowAt, unnamedRow, widthChecker, type Cell, type Sheet } from '../../table/sheet.js';
import type { Layout } from './quotes.js';

/** The layout `Ticker,2024-01-02,2024-01-03`, with a row for each asset. */
export function datesAcross(sheet: Sheet): Layout | undefined {
  const { file, head } = sheet;
  // A name or a sector may stand between the asset and its prices.
  const firstDate = (cells: Cell[]): number => cells.findIndex((cell, index) => index > 0 && isDate(cell));
  const header = head.find(({ cells }) => {
    const start = firstDate(cells);
    const dates = cells.slice(start, filledWidth(cells));
    return start > 0 && dates.length > 1 && dates.every(isDate);
  });
  if (!header) return undefined;
  const [names, first] = [header.cells.slice(0, filledWidth(header.cells)), firstDate(header.cells)];
  return {
    sheet,
    kind: 'dates across',
    firstLine: header.line + 1,
    fields: [],
    columns: {
      asset: nameIn(names[0]) || 'column 1',
      taken: names.slice(first).map(nameIn),
      left: names.slice(1, first).map(nameIn),
    },
    rowReader(quotes) {
      const stamps = names.slice(first).map((date) => quotes.dates.stampOf(date, header.line));
      const checkWidth = widthChecker(file, names);
      return (row) => {
        if (row.cell(first) === '' && filledWidth(rowAt(row).cells) < 2) return;
        checkWidth(row);
        const asset = nameIn(row.cell(0));
        if (asset === '') throw unnamedRow(file, row.line);
        const list = quotes.listOf(asset);
        stamps.forEach((stamp, k) => quotes.add(list, stamp, row, first + k));
      };
    },
  };
}
