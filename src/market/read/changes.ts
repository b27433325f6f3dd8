// Finds columns that give another column's change from the row before. They show which column is the close.
import { argmin, quantile } from '../../core/arrays.js';
import type { Header } from './header.js';
import { holdsText, numbersIn, stepsInTime } from './sample.js';

/** Indices of a column of changes, and of the prices whose changes they are. */
export interface Change {
  change: number;
  price: number;
}

/** A table with more columns than this lists assets. */
export const MOST_FIELDS = 24;
/** Rounding may put a change off by this share of it. */
const TOLERANCE = 0.1;

/** A change may be an amount, a fraction or per cent. */
const MEASURES = [
  (before: number, after: number) => after - before,
  (before: number, after: number) => after / before - 1,
  (before: number, after: number) => 100 * (after / before - 1),
];

/** The relative error that three in four of the written changes stay within. Signs are ignored, as some are arrows. */
function errorOf(changes: number[], prices: number[], steps: number[][]): number {
  const moves = steps.filter(
    ([a, b]) => prices[a] > 0 && prices[b] > 0 && prices[a] !== prices[b] && changes[b] < Infinity,
  );
  // A constant, or a few positive numbers, may match by chance.
  const varies = new Set(moves.map(([, b]) => changes[b])).size > 1;
  if (!varies || (moves.length < 4 && changes.every((change) => change > 0))) return Infinity;
  const errors = (measure: (typeof MEASURES)[number]) =>
    moves.map(([a, b]) => Math.abs(Math.abs(changes[b] / measure(prices[a], prices[b])) - 1));
  return Math.min(...MEASURES.map((measure) => quantile(errors(measure), 0.75)));
}

/** The columns of changes among some. `symbol` is the column of assets in the long layout. */
export function findChanges(header: Header, indices: number[], symbol?: number): Change[] {
  if (indices.length < 2 || indices.length > MOST_FIELDS) return [];
  const columns = indices
    .filter((index) => !holdsText(header, index))
    .map((index) => ({ index, values: numbersIn(header, index) }));
  const prices = columns.filter(({ values }) => !values.some((value) => value < 0));
  // Prices seldom leap from row to row, and changes often do.
  const leaps = (values: number[]) =>
    values.some((value, row) => value <= 0 || Math.abs(Math.log(value / values[row - 1])) > 0.3);
  const candidates = columns.filter(({ values }) => leaps(values));
  const steps = candidates.length > 0 && prices.length > 0 ? stepsInTime(header, symbol) : [];
  return candidates.flatMap(({ index, values }) => {
    const errors = prices.map((price) => (price.index === index ? Infinity : errorOf(values, price.values, steps)));
    const best = argmin(errors);
    return errors[best] < TOLERANCE ? { change: index, price: prices[best].index } : [];
  });
}
