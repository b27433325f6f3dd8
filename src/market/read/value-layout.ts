// Finds the assets and their values in a table of holdings, weights or expected returns.
import { InputError } from '../../core/errors.js';
import { listed, quoted } from '../../core/wording.js';
import { isDate } from '../../table/dates.js';
import { isGap, isNumber } from '../../table/numbers.js';
import { note } from '../../table/options.js';
import { checkWidth, filledWidth, nameIn, unnamedRow, type Cell, type Row, type Sheet } from '../../table/sheet.js';
import { DATE, headingKey, LIKE_SYMBOL, SYMBOL } from './headings.js';
import { matchingColumn, quantityAndMoney, withoutUnit } from './position-columns.js';
import { quantityParts } from './quantity-parts.js';
import { isTitle } from './row-kinds.js';
import {
  contradicts,
  isOtherFigure,
  isQuantityPart,
  isValueHeading,
  moneyColumn,
  quantityColumn,
  valueColumn,
} from './value-headings.js';
import { assetsDown, isHeader, type LayoutOptions, type ValueColumns, type ValueLayout } from './value-rows.js';

export function findValueLayout(sheet: Sheet, options: LayoutOptions): ValueLayout {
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

const isAmount = (cell: Cell = ''): boolean => isNumber(withoutUnit(cell));

/** The columns of a table with these headings, of which `symbol` or `value` is −1 if they are not its headings. */
function columnsUnder(
  sheet: Sheet,
  names: Cell[],
  body: Row[],
  options: LayoutOptions,
): ValueColumns & { isHeaded: boolean; hasChoice: boolean } {
  const { column, meaning = 'shares', priceOf } = options;
  const first = body[0]?.cells ?? [];
  const unlessValueColumn = (name: Cell, index: number): Cell =>
    isValueHeading(name) && isAmount(first[index]) ? '' : name;
  const named = [SYMBOL.bestOf(names), LIKE_SYMBOL.bestOf(names.map(unlessValueColumn))].find((index) => index >= 0);
  const mayBeHeader =
    !names.some(isAmount) &&
    body.some(({ cells }) => filledWidth(cells) > 1) &&
    filledWidth(names) >= Math.min(3, filledWidth(first));
  const matching = mayBeHeader && filledWidth(names) > 1 ? matchingColumn(body, priceOf, named) : -1;
  const symbol = matching >= 0 ? matching : (named ?? (column !== undefined || names[0] === '' ? 0 : -1));
  const others = names.map((name, index) => (index === symbol ? '' : name));
  const hasChoice = others.filter((name, index) => name && body.some(({ cells }) => isAmount(cells[index]))).length > 1;

  // The values are asked only under the last row of text, since a title may be as wide as the header.
  const found = matching >= 0 && first.some(isAmount) ? quantityAndMoney(sheet, body, symbol, priceOf) : undefined;
  const [headedQuantity, headedMoney] = [quantityColumn(others), moneyColumn(others)];
  // Alone in a table of weights, Position or Holding need not count shares.
  const counts = hasChoice || meaning === 'shares' || contradicts(others[headedQuantity] ?? '', meaning);
  const shown = found && !isQuantityPart(names[found.quantity]) ? found.quantity : -1;
  const known = headedQuantity >= 0 && counts ? headedQuantity : shown;
  const mayHaveParts = symbol >= 0 && mayBeHeader && meaning !== 'figures';
  const parts = mayHaveParts ? quantityParts({ sheet, names, rows: body, symbol, priceOf }, known) : undefined;
  const quantity = parts?.columns[0] ?? (known >= 0 ? known : (found?.quantity ?? -1));
  const money = headedMoney >= 0 ? headedMoney : found?.quantity === quantity ? found.money : -1;
  const fitting = { shares: [quantity], weights: [money, options.prices ? quantity : -1], figures: [] }[meaning];
  const value =
    column === undefined
      ? ([valueColumn(others, meaning, hasChoice), ...fitting].find((index) => index >= 0) ?? -1)
      : others.findIndex((name) => headingKey(name) === headingKey(column));
  return {
    symbol,
    value,
    quantity,
    money,
    parts,
    hasChoice,
    isHeaded: named !== undefined || (matching >= 0 && hasChoice && first.some(isAmount)),
  };
}

/** A table with a header, such as a broker's export: one column names the assets, and another has the values. */
function headedColumns(sheet: Sheet, options: LayoutOptions): ValueLayout | undefined {
  const { file, head } = sheet;
  const { column, meaning = 'shares' } = options;
  const headers = head.map(({ cells }) => isHeader(cells));
  let refusal: InputError | undefined;
  for (const [position, row] of head.entries()) {
    // R leaves the heading of its row names out.
    const next = head[position + 1]?.cells ?? [];
    const names =
      filledWidth(next) === row.cells.length + 1 && /^\d+$/.test(String(next[0])) ? ['', ...row.cells] : row.cells;
    const end = headers.indexOf(true, position + 1);
    const body = head.slice(position + 1, end < 0 ? undefined : end).filter(({ cells }) => !isTitle(cells));
    const columns = columnsUnder(sheet, names, body, options);
    const { symbol, value, parts, isHeaded, hasChoice } = columns;
    if (symbol >= 0 && value >= 0) {
      if (parts?.warning && column === undefined && value === columns.quantity)
        options.onWarning?.(`${file}: ${parts.warning}.`);
      else if (column === undefined && hasChoice)
        note(
          options,
          `${file}: took the values from ${quoted(names[value])}. Choose another column with --value-column.`,
        );
      return assetsDown(sheet, { line: row.line, cells: names }, columns, options);
    }
    const valuesAcross = next.every(isNumber) || isValueHeading(next[0]);
    if (isHeaded && filledWidth(names) > 2 && !valuesAcross) {
      const wanted = { shares: 'a quantity', weights: 'a weight or a value', figures: 'a return or a weight' }[meaning];
      const choices = names.filter(
        (name, index) =>
          name && index !== symbol && !isOtherFigure(name, meaning) && body.some(({ cells }) => isAmount(cells[index])),
      );
      const heading = { shares: 'Quantity', weights: 'Weight', figures: 'Expected Return or Weight' }[meaning];
      refusal ??= new InputError({
        file,
        line: row.line,
        cause: column === undefined ? `no column is headed as ${wanted}` : `there is no column ${quoted(column)}`,
        fix:
          choices.length > 0
            ? `If one of ${listed(choices.map(quoted))} is ${wanted}, name it with --value-column`
            : `Add a column headed ${heading}`,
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
        visit({ asset: nameIn(names[index]), value: cells[index], line });
      }
    },
  };
}

/**
 * A column of assets and one of values, under any header or none. pandas heads a Series `,0` or `Ticker,2024-01-31`.
 */
function twoColumns(sheet: Sheet, options: LayoutOptions): ValueLayout | undefined {
  const { file, head } = sheet;
  const first = head.findIndex(({ cells }) => cells[0] !== '' && !SYMBOL.has(cells[0]) && isAmount(cells[1]));
  if (first < 0 || filledWidth(head[first].cells) !== 2) return undefined;
  const [label = '', heading = ''] = head[first - 1]?.cells ?? [];
  // A second cell that starts with a digit is a mistyped value, so its row is data and not the header.
  const faulty = label !== '' && !isNumber(heading) && !isDate(heading) && /^\W*\d/.test(String(heading));
  const likeTicker = /^[A-Z][A-Z\d.-]*$/.test(String(label)) && !SYMBOL.has(label) && !LIKE_SYMBOL.has(label);
  if (likeTicker && !faulty && !isValueHeading(heading))
    options.onWarning?.(`${file}:${head[first - 1].line}: took the row of ${label} for a header, as it has no number.`);
  const header = { line: head[faulty ? first - 1 : first].line - 1, cells: ['asset', heading || 'the value'] };
  const [quantity, money] = [contradicts(heading, 'weights'), moneyColumn([heading]) === 0].map((is) => (is ? 1 : -1));
  return assetsDown(sheet, header, { symbol: 0, value: 1, quantity, money }, options);
}
