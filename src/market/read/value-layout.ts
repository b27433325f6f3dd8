// Finds the assets and their values in a table of holdings, weights or expected returns.
import { InputError } from '../../core/errors.js';
import { listed, quoted } from '../../core/wording.js';
import { isDate } from '../../table/dates.js';
import { isGap, isNumber } from '../../table/numbers.js';
import type { TableOptions } from '../../table/options.js';
import { checkWidth, filledWidth, nameIn, unnamedRow, type Cell, type Row, type Sheet } from '../../table/sheet.js';
import { DATE, headingKey, LIKE_SYMBOL, SUMMARY, SYMBOL } from './headings.js';
import { isAmountHeld, isValueHeading, ROW_KIND, valueColumn, type Meaning } from './value-headings.js';

export interface ValueOptions extends TableOptions {
  /** Default: shares. */
  meaning?: Meaning;
}

/** A sheet of any layout as a stream of (asset, value) cells. */
interface ValueLayout {
  firstLine: number;
  /** The heading of the values. */
  heading: Cell;
  /** Whether several rows of one asset are added up, rather than refused. */
  addsUp: boolean;
  scan(visit: (asset: string, value: Cell, line: number, short?: boolean) => void): void;
}

export function findValueLayout(sheet: Sheet, options: ValueOptions): ValueLayout {
  const layout = headedColumns(sheet, options) ?? assetsAcross(sheet) ?? twoColumns(sheet, options);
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

/** A table with a header, such as a broker's export: one column names the assets, and another has the values. */
function headedColumns(sheet: Sheet, options: ValueOptions): ValueLayout | undefined {
  const { file, head } = sheet;
  const { column, meaning = 'shares', onWarning } = options;
  let refusal: InputError | undefined;
  for (const [position, row] of head.entries()) {
    // R leaves the heading of its row names out.
    const next = head[position + 1]?.cells ?? [];
    const names =
      filledWidth(next) === row.cells.length + 1 && /^\d+$/.test(String(next[0])) ? ['', ...row.cells] : row.cells;
    const unheaded = names[0] === '' ? 0 : -1;
    const unlessValueColumn = (name: Cell, index: number): Cell =>
      isValueHeading(name) && isNumber(next[index] ?? '') ? '' : name;
    const named = [SYMBOL.bestOf(names), LIKE_SYMBOL.bestOf(names.map(unlessValueColumn))].find((index) => index >= 0);
    const symbol = named ?? (column === undefined ? unheaded : 0);
    const others = names.map((name, index) => (index === symbol ? '' : name));
    const hasChoice = next.filter((cell, index) => others[index] && isNumber(cell)).length > 1;
    const value =
      column === undefined
        ? valueColumn(others, meaning, hasChoice)
        : others.findIndex((name) => headingKey(name) === headingKey(column));
    if (symbol >= 0 && value >= 0) {
      if (column === undefined && hasChoice)
        onWarning?.(
          `${file}: took the values from ${quoted(names[value])}. Choose another column with --value-column.`,
        );
      return assetsDown(sheet, { line: row.line, cells: names }, symbol, value, options);
    }
    const valuesAcross = next.every(isNumber) || isValueHeading(next[0]);
    if (named !== undefined && filledWidth(names) > 2 && !valuesAcross) {
      const wanted = { shares: 'a quantity', weights: 'a weight or a value', figures: 'a return or a weight' }[meaning];
      refusal ??= new InputError({
        file,
        line: row.line,
        cause: column === undefined ? `no column is headed as ${wanted}` : `there is no column ${quoted(column)}`,
        fix: `Give --value-column one of ${listed(names.filter(Boolean).map(quoted))}`,
      });
    }
  }
  if (refusal) throw refusal;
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
  const hasCorner = names[0] === '' || DATE.has(names[0]);
  const labelled = hasCorner || !(isNumber(cells[0]) || isGap(cells[0]));
  // Two rows of two cells more often list assets downwards. So do two rows that each have a name and then a number.
  if (filledWidth(names) === 2 && (labelled || isNumber(names[1]) || SYMBOL.has(names[0]))) return undefined;
  if (labelled && !hasCorner && !SYMBOL.has(names[0]) && isNumber(header.cells[1])) return undefined;
  return {
    firstLine: line,
    heading: labelled ? cells[0] : '',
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

/**
 * A column of assets and one of values, under any header or none. pandas heads a Series `,0` or `Ticker,2024-01-31`.
 */
function twoColumns(sheet: Sheet, options: ValueOptions): ValueLayout | undefined {
  const { file, head } = sheet;
  const first = head.findIndex(({ cells }) => cells[0] !== '' && !SYMBOL.has(cells[0]) && isNumber(cells[1] ?? ''));
  if (first < 0 || filledWidth(head[first].cells) !== 2) return undefined;
  const [label = '', heading = ''] = head[first - 1]?.cells ?? [];
  // A second cell that starts with a digit is a mistyped value, so its row is data and not the header.
  const faulty = label !== '' && !isNumber(heading) && !isDate(heading) && /^\W*\d/.test(String(heading));
  const likeTicker = /^[A-Z][A-Z\d.-]*$/.test(String(label)) && !SYMBOL.has(label) && !LIKE_SYMBOL.has(label);
  if (likeTicker && !faulty && !isValueHeading(heading))
    options.onWarning?.(`${file}:${head[first - 1].line}: took the row of ${label} for a header, as it has no number.`);
  const header = { line: head[faulty ? first - 1 : first].line - 1, cells: ['asset', heading || 'the value'] };
  return assetsDown(sheet, header, 0, 1, options);
}

/** Whether a row is the header of a further table. Brokers put several tables in one file. */
function isHeader(cells: Cell[]): boolean {
  const isHeading = (cell: Cell): boolean =>
    SYMBOL.has(cell) || DATE.has(cell) || isValueHeading(cell) || cell === 'Header';
  return filledWidth(cells) > 2 && !cells.some(isNumber) && cells.filter(isHeading).length > 1;
}

/** Whether a label marks a row of totals. SUM, MAX and MIN in capitals are tickers. */
const isSummary = (label: Cell): boolean => SUMMARY.has(label) && !/^[A-Z]{3}$/.test(String(label));

function assetsDown(
  sheet: Sheet,
  header: Row,
  symbol: number,
  value: number,
  { onWarning }: ValueOptions,
): ValueLayout {
  const { file } = sheet;
  const heading = header.cells[value];
  const kindColumn = ROW_KIND.bestOf(header.cells);
  return {
    firstLine: header.line + 1,
    heading,
    // Rows that begin with a date are more likely snapshots than lots.
    addsUp: isAmountHeld(heading) && !DATE.has(header.cells[0]),
    scan: (visit) =>
      sheet.scan((row) => {
        const { line, cells } = row;
        const [asset, cell] = [nameIn(cells[symbol]).replace(/:$/, ''), cells[value] ?? ''];
        if (line <= header.line || (asset === header.cells[symbol] && cell === heading)) return;
        if (isHeader(cells)) {
          onWarning?.(`${file}:${line}: another table begins here, and the rest of the file was not read.`);
          return true;
        }
        const kind = headingKey(cells[kindColumn]);
        const isNote = filledWidth(cells) === 1 && /\s|^\W+$/.test(String(cells[0]));
        if (isNote || kind === 'lot' || (asset === '' && isGap(cell))) return;
        if (isSummary(asset || cells[0]))
          return void onWarning?.(`${file}:${line}: skipped a row that sums the table up.`);
        if (/sell|sold|sale/.test(kind))
          throw new InputError({ file, line, cause: 'this lists trades, not holdings', fix: 'Export the positions' });
        if (!isGap(cell) || header.cells.length === 2) checkWidth(file, row, header.cells);
        if (asset === '') throw unnamedRow(file, line);
        visit(asset, cell, line, kind === 'short');
      }),
  };
}
