// Finds open, high, low and close by their values, for tables whose headings are absent or in an unknown language.
import { dot, mean, quantile, sum } from '../../core/arrays.js';
import { nameIn } from '../../table/sheet.js';
import { MOST_FIELDS } from './changes.js';
import type { Header } from './header.js';
import { OTHER_FIELD } from './headings.js';
import { filledCells, holdsText, numbersIn, stepsInTime } from './sample.js';

/** Indices of columns. */
export interface Bar {
  low: number;
  high: number;
  /** The columns between low and high. */
  inner: number[];
  /** The close, or the two columns that may be it. */
  closes: number[];
}

interface Column {
  index: number;
  values: number[];
}

/**
 * High and low are neighbours. These are the places of the open and the close, counted from the first of the two. Where
 * both come just before, sources differ on which is first.
 */
const ORDERS = [
  { open: -1, close: 2, isUsual: true },
  { open: -2, close: -1, isUsual: false },
  { open: 2, close: 3, isUsual: true },
  { open: -1, close: -3, isUsual: true },
];
/** A table with its high further to the right lists assets. */
const LATEST_HIGH = 6;
/** A cell that is no price of any asset: a change with its sign, a percentage, or a volume such as `1.4M`. */
const NO_PRICE = /^[-+−▲▼] ?\d|%|^\d[\d.,]* ?[KMB万億亿]$/;
/** A ticker, or a name that ends in a short label, as in `Class A` or `Fund 2`. */
export const LIKE_ASSET = /^(?![OHLC]$)[A-Z\d.^=:-]{1,5}$|^[A-Z\d]+[.:/=-][A-Z\d]+$|\d|[ _-][A-Z]{1,3}$/;

/** The share of the rows, of those with all their values, in which `column` lies between the two others. */
function shareBetween(column: Column, low: Column, high: Column): number {
  const rows = [...column.values.keys()].filter((row) => [column, low, high].every(({ values }) => values[row] > 0));
  const isBetween = (row: number) => low.values[row] <= column.values[row] && column.values[row] <= high.values[row];
  return rows.length < 2 ? 0 : rows.filter(isBetween).length / rows.length;
}

function correlation(a: number[], b: number[]): number {
  const [x, y] = [a, b].map((values) => values.map((value) => value - mean(values)));
  return dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y));
}

/** Whether one of two columns keeps starting where the other left off, as an open does and another asset does not. */
function opensAtClose([first, second]: Column[], rows: number[]): boolean {
  const distance = (a: Column, b: Column) =>
    sum(rows.slice(1).map((row, k) => Math.abs(Math.log(b.values[row] / a.values[rows[k]]))));
  const gap = Math.min(distance(first, second), distance(second, first));
  return rows.length >= 5 && gap < 0.3 * Math.min(distance(first, first), distance(second, second));
}

/**
 * Whether four columns, two of which lie between the others, are one asset's bar rather than four assets. A bar's range
 * is like a day's move, its columns move together, and its open is now above and now below its close.
 */
function isOneAsset(header: Header, [low, high, open, close]: Column[], highFirst: boolean): boolean {
  const rows = [...low.values.keys()].filter((row) => [low, high, open, close].every(({ values }) => values[row] > 0));
  const moves = (...columns: Column[]) =>
    rows.slice(1).map((row, k) => mean(columns.map(({ values }) => Math.log(values[row] / values[rows[k]]))));
  const ranges = rows.map((row) => Math.log(high.values[row] / low.values[row]));
  const body = moves(open, close);
  if (rows.length < 3 || ranges[0] === 0 || !(quantile(ranges, 0.5) < 25 * mean(body.map(Math.abs)))) return false;
  const together = Math.min(correlation(moves(low), body), correlation(moves(high), body));
  const rising = mean(rows.map((row) => Number(close.values[row] > open.values[row])));
  const swaps = rising > 0.1 && rising < 0.9;
  if (swaps && rows.length >= 20) return together > 0.5;
  if ([low, high, open, close].every(({ index }) => LIKE_ASSET.test(nameIn(header.names[index])))) return false;
  return (swaps ? together > 0.5 : highFirst && together > 0.9) || (highFirst && opensAtClose([open, close], rows));
}

/**
 * The close is the column between low and high that is clearly the nearest to another's next value, the next open.
 * Failing that it is the `usual` one or, where no place is usual, either of two.
 */
function closesAmong(header: Header, inner: Column[], usual: Column[], symbol?: number): Column[] {
  const candidates = inner.filter(({ index }) => !OTHER_FIELD.has(header.names[index]));
  const steps = stepsInTime(header, symbol);
  const distance = (close: Column, open: Column) =>
    sum(steps.map(([before, after]) => Math.abs(Math.log(open.values[after] / close.values[before])) || 0));
  const gapOf = (close: Column) =>
    Math.min(...inner.map((open) => (open === close ? Infinity : distance(close, open))));
  const nearest = candidates.reduce((a, b) => (gapOf(b) < gapOf(a) ? b : a), candidates[0] ?? usual[0]);
  const rivals = usual.filter((column) => column !== nearest && candidates.includes(column));
  // The more rows there are, the smaller the lead that is beyond chance.
  const lead = Math.max(0.6, usual.length > 1 ? Math.exp(-1.5 / Math.sqrt(steps.length)) : 0);
  return rivals.every((rival) => gapOf(nearest) < lead * gapOf(rival))
    ? [nearest]
    : usual.filter((column) => candidates.includes(column));
}

/** Whether the headings run as Investing.com's do: close, open, high, low, perhaps a volume, and a change in per cent. */
function isInvestingLayout(header: Header, indices: number[], high: number): boolean {
  const last = filledCells(header, indices[indices.length - 1]);
  return (
    indices[2] === high && indices.length <= 6 && last.length > 0 && last.every((cell) => String(cell).includes('%'))
  );
}

/**
 * The bar among some columns, if there is one. `areFields` says that the columns cannot be assets, as in a table
 * without a header. `symbol` is the column of assets in the long layout.
 */
export function findBar(header: Header, indices: number[], areFields: boolean, symbol?: number): Bar | undefined {
  if (!areFields && indices.length > MOST_FIELDS) return undefined;
  const columns = indices
    .slice(0, 2 * MOST_FIELDS)
    .filter((index) => !holdsText(header, index))
    .map((index) => ({ index, values: numbersIn(header, index) }));
  for (let at = 0; at + 1 < columns.length && (areFields || at < LATEST_HIGH); at++) {
    for (const [high, low] of [columns.slice(at, at + 2), columns.slice(at, at + 2).reverse()]) {
      const inner = columns.filter((each) => each !== high && each !== low && shareBetween(each, low, high) >= 0.97);
      const order = ORDERS.find(({ open, close }) => [open, close].every((k) => inner.includes(columns[at + k])));
      const ratios = high.values.map((value, row) => value / low.values[row]).filter(Number.isFinite);
      if (!order || !(quantile(ratios, 0.5) < 2)) continue;
      const [open, close] = [columns[at + order.open], columns[at + order.close]];
      const hasOtherFigures = () =>
        indices.some((index) => filledCells(header, index).filter((cell) => NO_PRICE.test(String(cell))).length > 1) &&
        !inner.some(({ index }) => LIKE_ASSET.test(nameIn(header.names[index])));
      if (!areFields && !hasOtherFigures() && !isOneAsset(header, [low, high, open, close], high === columns[at]))
        continue;
      const closes = closesAmong(header, inner, order.isUsual ? [close] : [open, close], symbol).map(
        ({ index }) => index,
      );
      return {
        low: low.index,
        high: high.index,
        inner: inner.map(({ index }) => index),
        closes: isInvestingLayout(header, indices, high.index) ? closes.slice(0, 1) : closes,
      };
    }
  }
  return undefined;
}
