// Finds the columns that say more about a row's price: its time of day, its adjustment factor and its series.
import { range } from '../../core/arrays.js';
import { isDate, withoutTime } from '../../table/dates.js';
import { isClock, numericTime } from '../../table/times.js';
import type { Header } from './header.js';
import { headingKey, isField, SERIES, TIME } from './headings.js';
import { distinctRows, filledCells, holdsText, numbersIn, successiveRows } from './sample.js';

/** The column of times of day, if they are not written with the dates. */
export function findTimeColumn(header: Header): number | undefined {
  const { names, dateColumn, sample } = header;
  const datesRepeat = 2 * distinctRows(header, dateColumn) <= sample.length;
  return range(names.length).find((index) => {
    const first = sample[0].cells[index] ?? '';
    if (index === dateColumn || first === '') return false;
    const date = withoutTime(sample[0].cells[dateColumn] ?? '');
    if (datesRepeat && first !== date && withoutTime(first) === date) return true;
    if (isClock(first)) return filledCells(header, index).every(isClock);
    const isUnheaded =
      names[index] === '' &&
      index === dateColumn + 1 &&
      datesRepeat &&
      /^\d{3,6}$/.test(String(first)) &&
      names.length > 3;
    return (
      (TIME.has(names[index]) || isUnheaded) &&
      filledCells(header, index).every((cell) => numericTime(String(cell)) >= 0)
    );
  });
}

export interface FactorColumn {
  index: number;
  /** Whether the heading says that it is a running adjustment, so that even its small changes are to be applied. */
  isRunning: boolean;
  /** False if only its values suggest it. */
  isHeaded: boolean;
}

const RUNNING_FACTOR = /^cfacpr$|cumfacpr|^ajex|adj.*fac|fac.*adj|cum.*fac|复权因子|權因子|修正係数|수정계수/;
const ANY_FACTOR = /fac[tp]|faktor|fator|fattore|split|coef|因子|係数|계수|коэф/;
/** Larger numbers that seldom change are codes or counts of shares. */
const LARGEST_FACTOR = 10_000;

/**
 * The column that may hold an adjustment factor: by its heading, or else by being positive and seldom changing.
 * Whether it does is settled later, by whether its changes explain the jumps in the prices.
 */
export function findFactorColumn(header: Header, indices: number[], symbol?: number): FactorColumn | undefined {
  const numeric = indices.filter((index) => !holdsText(header, index));
  const headed = (pattern: RegExp) => numeric.find((index) => pattern.test(headingKey(header.names[index])));
  const running = headed(RUNNING_FACTOR);
  const rows = successiveRows(header, symbol);
  const steady = numeric
    .filter((index) => !isField(header.names[index]))
    .map((index) => ({ index, values: numbersIn(header, index) }))
    .filter(({ values }) => values.every((value) => value > 0 && value < LARGEST_FACTOR))
    .map(({ index, values }) => ({ index, changes: rows.filter(([a, b]) => values[a] !== values[b]).length }))
    .filter(({ changes }) => rows.length >= 3 && changes <= Math.max(1, rows.length / 5));
  const named = running ?? headed(ANY_FACTOR);
  const index = named ?? (steady.find(({ changes }) => changes > 0) ?? steady.at(-1))?.index;
  return index === undefined ? undefined : { index, isRunning: index === running, isHeaded: index === named };
}

/** In the long layout, the column that tells apart two listings of one symbol, such as its share and its bond. */
export function findSeriesColumn(header: Header, indices: number[], keys: number[]): number | undefined {
  const headed = indices[SERIES.bestOf(indices.map((index) => header.names[index]))];
  const rows = distinctRows(header, ...keys);
  if (rows === header.sample.length) return headed;
  const texts = indices.filter((index) => holdsText(header, index) && !filledCells(header, index).some(isDate));
  const fewestFirst = texts.sort((a, b) => distinctRows(header, a) - distinctRows(header, b));
  const candidates = headed === undefined ? fewestFirst : [headed, ...fewestFirst];
  return candidates.find((index) => distinctRows(header, ...keys, index) > rows) ?? headed;
}
