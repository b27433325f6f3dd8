// Finds open, high, low and close by their values, for tables whose headings are absent or in an unknown language.
import { dot, mean, quantile, sum } from '../../core/arrays.js';
import { possibleDates } from '../../table/dates.js';
import { nameIn } from '../../table/sheet.js';
import type { Header } from './header.js';
import { OTHER_FIELD } from './headings.js';
import { holdsText, numbersIn, successiveRows } from './sample.js';

export interface Bar {
  close: number;
  low: number;
  high: number;
}

interface Column {
  index: number;
  values: number[];
}

/** High and low are neighbours, with open and close around, before or after them. `close` is the usual one of the two. */
const ORDERS = [
  { open: -1, close: 2 },
  { open: -2, close: -1 },
  { open: 2, close: 3 },
];
/** A table with more columns of numbers than this, or with its high further to the right, lists assets. */
const [MOST_COLUMNS, LATEST_HIGH] = [24, 6];
/** A ticker, or a name that ends in a short label, as in `Class A` or `Fund 2`. */
const LIKE_ASSET = /^(?![OHLC]$)[A-Z\d.^=:-]{1,5}$|^[A-Z\d]+[.:/=-][A-Z\d]+$|\d|[ _-][A-Z]{1,3}$/;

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
  return swaps ? together > 0.5 : highFirst && together > 0.9;
}

/** Of the columns between low and high, the close is the one nearest to another's next value: the next open. */
function closeAmong(header: Header, inner: Column[], usual: Column, symbol?: number): Column {
  const candidates = inner.filter(({ index }) => !OTHER_FIELD.has(header.names[index]));
  const rows = successiveRows(header, symbol);
  const readings = (row: number) => possibleDates(header.sample[row].cells[header.dateColumn] ?? '');
  // Under the wrong order of day and month, the dates within one month still run the same way.
  const count = (isOrder: (a: string, b: string) => boolean) =>
    rows.filter(([a, b]) => isOrder(readings(a)[0], readings(b)[0])).length;
  const isBackwards = count((a, b) => a > b) > count((a, b) => a < b);
  const steps = isBackwards ? rows.map((pair) => pair.toReversed()) : rows;
  const distance = (close: Column, open: Column) =>
    sum(steps.map(([before, after]) => Math.abs(Math.log(open.values[after] / close.values[before])) || 0));
  const gapOf = (close: Column) =>
    Math.min(...inner.map((open) => (open === close ? Infinity : distance(close, open))));
  const nearest = candidates.reduce((a, b) => (gapOf(b) < gapOf(a) ? b : a), candidates[0] ?? usual);
  return !candidates.includes(usual) || gapOf(nearest) < 0.6 * gapOf(usual) ? nearest : usual;
}

/**
 * The bar among some columns, if there is one. `areFields` says that the columns cannot be assets, as in a table
 * without a header. `symbol` is the column of assets in the long layout.
 */
export function findBar(header: Header, indices: number[], areFields: boolean, symbol?: number): Bar | undefined {
  if (!areFields && indices.length > MOST_COLUMNS) return undefined;
  const columns = indices
    .slice(0, 2 * MOST_COLUMNS)
    .filter((index) => !holdsText(header, index))
    .map((index) => ({ index, values: numbersIn(header, index) }));
  for (let at = 0; at + 1 < columns.length && (areFields || at < LATEST_HIGH); at++) {
    for (const [high, low] of [columns.slice(at, at + 2), columns.slice(at, at + 2).reverse()]) {
      const inner = columns.filter((each) => each !== high && each !== low && shareBetween(each, low, high) >= 0.97);
      const order = ORDERS.find(({ open, close }) => [open, close].every((k) => inner.includes(columns[at + k])));
      const ratios = high.values.map((value, row) => value / low.values[row]).filter(Number.isFinite);
      if (!order || !(quantile(ratios, 0.5) < 2)) continue;
      const [open, close] = [columns[at + order.open], columns[at + order.close]];
      if (areFields || isOneAsset(header, [low, high, open, close], high === columns[at]))
        return { close: closeAmong(header, inner, close, symbol).index, low: low.index, high: high.index };
    }
  }
  return undefined;
}
