// Finds the columns of a broker's table by their values, given the assets that have prices.
import { argmin, quantile, range } from '../../core/arrays.js';
import { roughNumber } from '../../table/numbers.js';
import { nameIn, type Cell, type Row, type Sheet } from '../../table/sheet.js';

/** The last price of the asset that a name stands for, if it has prices. */
export type PriceOf = (name: string) => number | undefined;

/** Only this many columns from the left are tried against each other. */
const MOST_COLUMNS = 30;
const UNIT =
  /(?<=\d)(?: (?!(?:mi[lo]\w*|mrd|mm|mn|bn|tsd|thousand|billion|lakh|crore?)\b)\p{L}[\p{L}.()]+| ?[株股주口])$/iu;

/** A number without the unit after it, as in `10,5 Stück` or `15 shares`. A multiplier such as `Mio` stays. */
export const withoutUnit = (cell: Cell): Cell =>
  typeof cell === 'string' && /^[-+(]?\d/.test(cell) ? cell.replace(UNIT, '') : cell;

const widthOf = (rows: Row[]): number => Math.min(MOST_COLUMNS, Math.max(0, ...rows.map(({ cells }) => cells.length)));

/** The column that names the most assets with prices, or −1 if none does. `preferred` wins a tie. */
export function matchingColumn(rows: Row[], priceOf: PriceOf, preferred = -1): number {
  const counts = range(widthOf(rows)).map(
    (column) => rows.filter(({ cells }) => priceOf(nameIn(cells[column]))).length,
  );
  const most = Math.max(0, ...counts);
  return most === 0 ? -1 : counts[preferred] === most ? preferred : counts.indexOf(most);
}

/**
 * The columns of quantity and of market value: the two whose quotient is a column of prices, or else is near the last
 * prices. Of several such pairs, as with a cost beside the value, the nearest to the last prices is taken.
 */
export function quantityAndMoney(
  sheet: Sheet,
  rows: Row[],
  symbol: number,
  priceOf: PriceOf,
): { quantity: number; money: number } | undefined {
  const held = rows.filter(({ cells }) => priceOf(nameIn(cells[symbol]))).slice(0, 20);
  const last = held.map(({ cells }) => priceOf(nameIn(cells[symbol]))!);
  const columns = range(widthOf(held))
    .map((index) => ({ index, values: held.map(({ cells }) => roughNumber(withoutUnit(cells[index] ?? ''), sheet)) }))
    .filter(({ index, values }) => index !== symbol && values.every(Number.isFinite));
  const distance = (a: number[], b: number[]): number =>
    quantile(
      a.map((value, row) => Math.abs(Math.log(value / b[row]))),
      0.5,
    );
  const pairs = columns.flatMap((quantity) =>
    columns.flatMap((money) => {
      const prices = money.values.map((value, row) => value / quantity.values[row]);
      const others = columns.filter((column) => column !== quantity && column !== money);
      const limit = others.some(({ values }) => distance(prices, values) < 0.005) ? 0.7 : 0.1;
      const error = distance(prices, last);
      return money !== quantity && error < limit ? { quantity: quantity.index, money: money.index, error } : [];
    }),
  );
  return pairs[argmin(pairs.map(({ error }) => error))];
}
