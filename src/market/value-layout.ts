import { InputError } from '../core/errors.js';
import { listed, quoted } from '../core/wording.js';
import { DATE, headingKey, LIKE_SYMBOL, SUMMARY, SYMBOL, Vocabulary } from './headings.js';
import { unnamedRow } from './layout.js';
import { isGap, isNumber } from './numbers.js';
import type { TableOptions } from './options.js';
import { checkWidth, filledWidth, nameIn, type Cell, type Row, type Sheet } from './sheet.js';

/** Amounts held, which add up when an asset comes in several lots. */
const HOLDING = new Vocabulary(
  'quantity qty shares units sharesheld unitsheld numberofshares position holding holdings stück anzahl quantité',
  'weight weights allocation',
);
const OTHER_VALUE = new Vocabulary('expectedreturn expectedreturns return returns mu mean value amount');

/** A sheet of any layout as a stream of (asset, value) cells. */
interface ValueLayout {
  firstLine: number;
  addsUp: boolean;
  scan(visit: (asset: string, value: Cell, line: number) => void): void;
}

export function findLayout(sheet: Sheet, options: TableOptions): ValueLayout {
  const layout = headedColumns(sheet, options) ?? assetsAcross(sheet) ?? twoColumns(sheet);
  if (!layout) throw noValues(sheet.file);
  return layout;
}

export function noValues(file: string): InputError {
  return new InputError({
    file,
    cause: 'there are no assets with a number each',
    fix: 'Give two columns, as in AAA,100, or head two of the columns Symbol and Quantity',
  });
}

/** A broker's table, of which one column names the assets and another is to be read. */
function headedColumns(sheet: Sheet, { column, onWarning }: TableOptions): ValueLayout | undefined {
  const { file, head } = sheet;
  let doubt: InputError | undefined;
  for (const [position, row] of head.entries()) {
    // R leaves the heading of its row names out.
    const next = head[position + 1]?.cells ?? [];
    const names =
      filledWidth(next) === row.cells.length + 1 && /^\d+$/.test(String(next[0])) ? ['', ...row.cells] : row.cells;
    const unheaded = names[0] === '' ? 0 : -1;
    const named = [SYMBOL.bestOf(names), LIKE_SYMBOL.bestOf(names)].find((index) => index >= 0);
    const symbol = named ?? (column === undefined ? unheaded : 0);
    const choices =
      column === undefined
        ? [HOLDING.bestOf(names), OTHER_VALUE.bestOf(names)]
        : [names.findIndex((name) => headingKey(name) === headingKey(column))];
    const value = choices.find((index) => index >= 0 && index !== symbol);
    if (symbol >= 0 && value !== undefined) {
      if (column === undefined && next.filter((cell, index) => names[index] && isNumber(cell)).length > 1)
        onWarning?.(
          `${file}: took the values from ${quoted(names[value])}. Choose another column with --value-column.`,
        );
      return assetsDown(sheet, { line: row.line, cells: names }, symbol, value);
    }
    const valuesAcross = next.every(isNumber) || HOLDING.has(next[0]) || OTHER_VALUE.has(next[0]);
    if (named !== undefined && filledWidth(names) > 2 && !valuesAcross) {
      const headings = listed(names.filter(Boolean).map(quoted));
      doubt ??= new InputError({
        file,
        line: row.line,
        cause:
          column === undefined
            ? 'no column is headed as a quantity or a weight'
            : `there is no column ${quoted(column)}`,
        fix: `Give --value-column one of ${headings}`,
      });
    }
  }
  if (doubt) throw doubt;
  if (column === undefined) return undefined;
  throw new InputError({
    file,
    cause: `there is no column ${quoted(column)}`,
    fix: 'Correct --value-column or leave it out',
  });
}

/** A row of assets and a row of values, perhaps after a label, a date or a row number. */
function assetsAcross({ file, head }: Sheet): ValueLayout | undefined {
  const rows = head.filter(({ cells }) => filledWidth(cells) > 1);
  if (rows.length !== 2) return undefined;
  const [header, { line, cells }] = rows;
  const names = header.cells.length + 1 === filledWidth(cells) ? ['', ...header.cells] : header.cells;
  const labelled = names[0] === '' || DATE.has(names[0]) || !(isNumber(cells[0]) || isGap(cells[0]));
  // Two rows of two cells are more often two assets, or a header and one.
  if (filledWidth(names) === 2 && (labelled || isNumber(names[1]) || SYMBOL.has(names[0]))) return undefined;
  return {
    firstLine: line,
    addsUp: false,
    scan: (visit) => {
      checkWidth(file, { line, cells }, names.slice(0, filledWidth(names)));
      for (let index = labelled ? 1 : 0; index < filledWidth(names); index++) {
        if (names[index] === '') throw unnamedRow(file, header.line);
        visit(nameIn(names[index]), cells[index], line);
      }
    },
  };
}

/** Assets and values under any header or none. That of a pandas Series is `,0` or `Ticker,0`. */
function twoColumns(sheet: Sheet): ValueLayout | undefined {
  const rows = sheet.head.filter(({ cells }) => filledWidth(cells) > 1);
  const first = rows.findIndex(({ cells }) => cells[0] !== '' && !SYMBOL.has(cells[0]) && isNumber(cells[1]));
  if (first < 0 || filledWidth(rows[first].cells) !== 2) return undefined;
  // A cell with a digit in it is a faulty value rather than a heading.
  const before = rows[first - 1];
  const faulty =
    before && before.cells[0] !== '' && !isNumber(before.cells[1]) && /^\W*\d/.test(String(before.cells[1]));
  const heading = before?.cells[1] || 'value';
  return assetsDown(sheet, { line: rows[faulty ? first - 1 : first].line - 1, cells: ['asset', heading] }, 0, 1);
}

function assetsDown(sheet: Sheet, header: Row, symbol: number, value: number): ValueLayout {
  return {
    firstLine: header.line + 1,
    addsUp: HOLDING.has(header.cells[value]),
    scan: (visit) =>
      sheet.scan((row) => {
        const { line, cells } = row;
        if (line <= header.line) return;
        const asset = nameIn(cells[symbol]);
        const cell = cells[value] ?? '';
        // SUM, MAX and MIN in capitals are tickers.
        const isSummary = (label: Cell) => SUMMARY.has(label) && !/^[A-Z]{3}$/.test(String(label));
        const isNote = filledWidth(cells) === 1 && /\s|^\W+$/.test(String(cells[0]));
        const isHeader = asset === header.cells[symbol] && cell === header.cells[value];
        if (isNote || isHeader || isSummary(asset || cells[0]) || (asset === '' && isGap(cell))) return;
        checkWidth(sheet.file, row, header.cells);
        if (asset === '') throw unnamedRow(sheet.file, line);
        visit(asset, cell, line);
      }),
  };
}
