// Sorts an asset's quotes into one price a day, and refuses bad and contradictory ones.
import { range } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import { checkLimit, LIMITS } from '../../core/size-limits.js';
import { quoted } from '../../core/wording.js';
import { isoDate } from '../../table/day-numbers.js';
import type { DayRange } from '../window.js';

type Line = { file: string; line: number };

/** An asset's prices on the days for which it has one, ascending. */
export interface History {
  asset: string;
  days: Int32Array;
  prices: Float64Array;
  /** Where the prices are adjusted: the close as it was quoted beside each, or 0. */
  closes?: Float64Array;
  /** Where a price was read. */
  placeOf(index: number): Line;
}

/** An asset's prices as the files give them: in any order, with NaN for a gap, and perhaps with times of day. */
export interface Quotes extends History {
  times?: Int32Array;
  /** The heading of the unadjusted closes beside a quote, if they are sound where the prices are not. */
  soundColumnAt(index: number): string | undefined;
}

interface SortedQuotes {
  history: History;
  /** For each day of the history, the index of its quote. Absent if the quotes were the history already. */
  taken?: Int32Array;
  /** Whether some day has prices at several times. */
  isIntraday: boolean;
}

/** Prices within these bounds keep every ratio, and its square, finite. */
const SMALLEST_PRICE = 1e-50;
const LARGEST_PRICE = 1e50;

const isPrice = (price: number): boolean => price > SMALLEST_PRICE && price < LARGEST_PRICE;

/** Refuses a bad price. `soundColumn` is the heading of other prices that would do. */
export function checkPrice(
  price: number,
  asset: string,
  placeOf: History['placeOf'],
  index: number,
  soundColumn?: string,
): void {
  if (isPrice(price)) return;
  const rule = price > 0 ? `lie between ${SMALLEST_PRICE} and ${LARGEST_PRICE}` : 'be positive';
  throw new InputError({
    ...placeOf(index),
    cause: `${asset} has price ${price}, but prices must ${rule}`,
    fix: soundColumn
      ? `For the unadjusted prices, give --column ${/\W/.test(soundColumn) ? quoted(soundColumn) : soundColumn}. Or correct the cell, or empty it to mark a gap`
      : 'Correct the cell, or empty it to mark a gap',
  });
}

function twoPrices({ asset, days, prices, placeOf }: Quotes, first: number, second: number): InputError {
  const [there, { file, line }] = [placeOf(first), placeOf(second)];
  const sameRow = there.file === file && there.line === line;
  const other = sameRow
    ? 'in another column'
    : there.file === file
      ? `on line ${there.line}`
      : `at ${there.file}:${there.line}`;
  const date = isoDate(days[first]);
  return new InputError({
    file,
    line,
    cause: `${asset} has two prices for ${date}: ${prices[second]} here and ${prices[first]} ${other}`,
    fix: sameRow ? 'Give each column a name of its own' : 'Keep one price a day for each asset',
  });
}

/** Whether quotes are sound prices on ascending days, as most are. */
function isHistory({ days, prices }: Quotes): boolean {
  for (let i = 0; i < days.length; i++) if (!isPrice(prices[i]) || (i > 0 && days[i] <= days[i - 1])) return false;
  return true;
}

/** Orders quotes, given by index, by day and time. */
function comparer({ days, times }: Quotes): (a: number, b: number) => number {
  return (a, b) => days[a] - days[b] || (times ? times[a] - times[b] : 0);
}

/**
 * Takes each day's last price or, if the quotes are `growth`, their product. Faults outside the window are passed over,
 * as they do no harm.
 */
export function sortQuotes(quotes: Quotes, window: DayRange, growth: boolean): SortedQuotes {
  const { asset, prices, placeOf } = quotes;
  const { length } = prices;
  if (isHistory(quotes)) return { history: { asset, days: quotes.days, prices, placeOf }, isIntraday: false };
  const compare = comparer(quotes);
  const order = range(length).sort(compare);
  const [days, taken, closes] = [new Int32Array(length), new Int32Array(length), new Float64Array(length)];
  let last = -1;
  let isIntraday = false;
  // A quote that contradicts the one taken. It matters only if no later time of the day follows.
  let rival = -1;
  for (let k = 0; k < length; k++) {
    const i = order[k];
    const price = prices[i];
    const day = quotes.days[i];
    const matters = day >= window.first && day <= window.last;
    if (!isPrice(price)) {
      if (matters && !Number.isNaN(price)) checkPrice(price, asset, placeOf, i, quotes.soundColumnAt(i));
    } else if (last < 0 || day !== days[last]) {
      if (rival >= 0) break;
      days[++last] = day;
      taken[last] = i;
      closes[last] = price;
    } else if (compare(i, taken[last]) > 0) {
      isIntraday = true;
      rival = -1;
      taken[last] = i;
      closes[last] = growth ? closes[last] * price : price;
    } else if (matters && rival < 0 && Math.abs(prices[taken[last]] / price - 1) > 1e-9) rival = i;
  }
  if (rival >= 0) throw twoPrices(quotes, taken[last], rival);
  const history = { asset, days: days.subarray(0, last + 1), prices: closes.subarray(0, last + 1) };
  return {
    history: { ...history, placeOf: (index) => placeOf(taken[index]) },
    taken: taken.subarray(0, last + 1),
    isIntraday,
  };
}

/** The prices with indices `start` … `end` − 1. */
export function sliceHistory(history: History, start: number, end: number): History {
  const [days, prices] = [history.days.subarray(start, end), history.prices.subarray(start, end)];
  const closes = history.closes?.subarray(start, end);
  return { asset: history.asset, days, prices, closes, placeOf: (index) => history.placeOf(start + index) };
}

export function historyWithin(history: History, { first, last }: DayRange): History {
  const start = history.days.findIndex((day) => day >= first);
  return start < 0
    ? sliceHistory(history, 0, 0)
    : sliceHistory(history, start, history.days.findLastIndex((day) => day <= last) + 1);
}

/** The days on which any of the histories has a price, ascending. */
export function tradingDays(histories: History[]): number[] {
  const ends = histories.flatMap(({ days }) => (days.length > 0 ? [days[0], days[days.length - 1]] : []));
  if (ends.length === 0) return [];
  const first = Math.min(...ends);
  const isOpen = new Uint8Array(Math.max(...ends) - first + 1);
  for (const { days } of histories) for (let i = 0; i < days.length; i++) isOpen[days[i] - first] = 1;
  const days: number[] = [];
  isOpen.forEach((open, offset) => open && days.push(first + offset));
  checkLimit(days.length, LIMITS.days, 'dates', 'Leave out what is not needed');
  return days;
}
