// Some brokers split a quantity over several columns, such as the shares that are free, pledged or not yet settled.
import { range, sum } from '../../core/arrays.js';
import { listed, quoted } from '../../core/wording.js';
import { roughNumber } from '../../table/numbers.js';
import { nameIn, type Cell, type Row, type Sheet } from '../../table/sheet.js';
import { withoutUnit, type PriceOf } from './position-columns.js';
import { FREE, isQuantityPart, WHOLE } from './value-headings.js';

const MOST_PARTS = 6;
const MOST_COLUMNS = 30;

/** The columns that add up to the quantity held. There is a warning unless one column plainly is that. */
export interface QuantityParts {
  columns: number[];
  warning?: string;
}

interface Column {
  index: number;
  values: number[];
}

const agree = (a: number, b: number, slack: number): boolean => Math.abs(a - b) <= 0.002 * Math.abs(b) + slack;

/** Whether some quantities explain another column in every row: a value by a price, or a gain by a price and a cost. */
function explainFigures(quantities: number[], prices: Column[], figures: Column[]): boolean {
  const totals = figures.filter(({ values }) => values.some((value) => value !== 0));
  const costs = [undefined, ...figures];
  // A price may be rounded to the cent.
  const gives = (price: Column, cost: Column | undefined, total: Column) =>
    quantities.every((quantity, row) =>
      agree(quantity * (price.values[row] - (cost?.values[row] ?? 0)), total.values[row], 0.01 * Math.abs(quantity)),
    );
  return prices.some((price) =>
    costs.some(
      (cost) =>
        cost !== price && totals.some((total) => total !== price && total !== cost && gives(price, cost, total)),
    ),
  );
}

/** Every choice of one or more of some columns, the fewest first. */
const subsetsOf = (columns: Column[]): Column[][] =>
  range(2 ** columns.length - 1)
    .map((bits) => columns.filter((_, k) => ((bits + 1) >> k) & 1))
    .sort((a, b) => a.length - b.length);

const added = (columns: Column[]): number[] =>
  columns[0].values.map((_, row) => sum(columns.map(({ values }) => values[row])));

/** The rows of a broker's table, with the column that names their assets. */
interface Positions {
  sheet: Sheet;
  names: Cell[];
  rows: Row[];
  symbol: number;
  priceOf: PriceOf;
}

/** A table's columns over the rows that have a quantity in one of `counted`, and those of them that may be prices. */
function columnsOf(
  { sheet, names, rows, symbol, priceOf }: Positions,
  counted: number[],
): Record<'all' | 'prices', Column[]> {
  const numberIn = ({ cells }: Row, index: number) => roughNumber(withoutUnit(cells[index] ?? ''), sheet) || 0;
  const lastPrice = ({ cells }: Row) => priceOf(nameIn(cells[symbol]));
  const positions = rows.filter((row) => row.cells[symbol] && counted.some((index) => numberIn(row, index)));
  const held = positions.some(lastPrice) ? positions.filter(lastPrice) : positions;
  const all = range(Math.min(MOST_COLUMNS, names.length))
    .map((index) => ({ index, values: held.map((row) => numberIn(row, index)) }))
    .filter(({ index, values }) => index !== symbol && values.some((value) => value !== 0));
  const isNearLast = (value: number, row: number) => Math.abs(Math.log(value / (lastPrice(held[row]) ?? value))) < 0.7;
  return { all, prices: all.filter(({ index, values }) => !counted.includes(index) && values.every(isNearLast)) };
}

/**
 * Of the columns that are headed as some kind of quantity, those whose sum explains the table's values or gains. Failing
 * that, the one that is the whole, or else the shares that are free. A column that is `known` as the quantity, unless
 * that is −1, gives way only to a sum that explains more than it does.
 */
export function quantityParts(table: Positions, known: number): QuantityParts | undefined {
  const { names, symbol } = table;
  const headed = range(names.length).filter(
    (index) => index !== symbol && index !== known && isQuantityPart(names[index]),
  );
  const counted = known < 0 ? headed : [known, ...headed];
  const { all, prices } = columnsOf(table, counted);
  const countsShares = (column: Column) =>
    known >= 0 && !prices.includes(column) && column.values.every(Number.isInteger);
  const parts = [
    ...counted.flatMap((index) => all.filter((column) => column.index === index)),
    ...(headed.length === 0 ? all.filter((column) => column.index !== known && countsShares(column)) : []),
  ].slice(0, MOST_PARTS);
  const figures = all.filter(({ index }) => !counted.includes(index));
  const proven = subsetsOf(parts)
    .filter(([first]) => known < 0 || first.index === known)
    .find((subset) =>
      explainFigures(
        added(subset),
        prices,
        figures.filter((column) => !subset.includes(column)),
      ),
    );

  const titles = (columns: Column[]) => listed(columns.map(({ index }) => quoted(names[index])));
  if (proven && proven.length > 1)
    return {
      columns: proven.map(({ index }) => index),
      warning: `added up ${titles(proven)}, whose sum fits the file's other figures. Some of these shares may not be free to sell; --value-column takes one column alone`,
    };
  if (known >= 0 || parts.length === 0) return undefined;
  const headedAs = (pattern: RegExp) => parts.find(({ index }) => pattern.test(String(names[index])));
  const isSumOfOthers = (part: Column) =>
    subsetsOf(parts.filter((other) => other !== part)).some(
      (others) => others.length > 1 && added(others).every((value, row) => agree(value, part.values[row], 0)),
    );
  const whole = proven?.[0] ?? parts.find(isSumOfOthers) ?? headedAs(WHOLE);
  const chosen = whole ?? headedAs(FREE) ?? parts[0];
  const left = parts.filter((part) => part !== chosen);
  if (whole || left.length === 0) return { columns: [chosen.index] };
  return {
    columns: [chosen.index],
    warning: `took the quantities from ${titles([chosen])}, without ${titles(left)}. If those are held too, add a column Quantity with the sum`,
  };
}
