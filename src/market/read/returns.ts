// Tables of returns: tells them from prices, and compounds them on request.
import { mean } from '../../core/arrays.js';
import { choicesOf, InputError, type Place } from '../../core/errors.js';
import { isWeekday, MS_PER_DAY } from '../../table/day-numbers.js';
import { calendarOf } from '../calendar.js';
import { checkPrice, tradingDays, type History } from './history.js';
import type { ReturnKind } from './options.js';

/** How each kind writes a gain of 1%. */
const EXAMPLES: Record<ReturnKind, string> = {
  net: '0.01',
  percent: '1 or 1%',
  gross: '1.01',
  'gross-percent': '101',
  log: '0.00995',
};
/** Ken French's and CRSP's marks for a missing return. */
const MISSING = new Set([-99.99, -999]);
const MISSING_NET = new Set([-66, -77, -88, -99]);
const FIRST_PRICE = 100;

const isStated = (value: number): boolean => !Number.isNaN(value) && !MISSING.has(value);

export function returnsNotPrices(kind: ReturnKind, place: Place): InputError {
  const isGross = kind.startsWith('gross');
  return new InputError({
    ...place,
    cause: 'the file seems to hold returns, but prices are needed',
    fix: `Give --returns ${kind} if a gain of 1% is written as ${EXAMPLES[kind]}${isGross ? ', or --returns none if these are prices' : '; the kinds are net, percent, gross, gross-percent and log'}`,
    remedies: choicesOf('returns', kind, ...(isGross ? ['none'] : [])),
  });
}

/** Whether values stay near the one before, as prices do and net returns do not. A few values do not tell. */
export function hasMemory(series: ArrayLike<number>[]): boolean {
  let [steps, sizes, count] = [0, 0, 0];
  for (const values of series)
    for (let i = 1; i < values.length; i++) {
      if (!isStated(values[i]) || !isStated(values[i - 1])) continue;
      steps += Math.abs(values[i] - values[i - 1]);
      sizes += (Math.abs(values[i]) + Math.abs(values[i - 1])) / 2;
      count++;
    }
  return steps < (count < 4 * series.length ? 0.1 : 0.6) * sizes;
}

/** How net returns of these sizes are written, or undefined if they would lose everything even in per cent. */
export function unitOfReturns(values: number[]): ReturnKind | undefined {
  const stated = values.filter(isStated);
  const losses = stated.filter((value) => value <= -1 && !MISSING_NET.has(value));
  if (losses.some((value) => value <= -100)) return undefined;
  const tiny = stated.filter((value) => Math.abs(value) < 0.2);
  return losses.length === 0 && tiny.length > 0.75 * stated.length ? 'net' : 'percent';
}

/**
 * The kind of net returns that some assets' values are, if they compound into sane prices. Returns are often negative
 * and, unless in per cent, nearly always small. `withSign` of the values were written with `%`.
 */
export function returnKindOf(series: Float64Array[], withSign = 0): ReturnKind | undefined {
  if (hasMemory(series)) return undefined;
  const values = series.flatMap((each) => [...each]).filter((value) => !Number.isNaN(value));
  const share = (fits: (value: number) => boolean) => values.filter(fits).length / values.length;
  const [negative, areSmall] = [share((value) => value < 0), share((value) => Math.abs(value) < 1) > 0.9];
  if (withSign > 0) return areSmall || withSign === values.length ? 'percent' : undefined;
  const areReturns = (negative > 0.1 && areSmall) || (negative > 0.25 && negative * values.length >= 3);
  return areReturns ? unitOfReturns(values) : undefined;
}

/** The factor by which a return grows a price, or NaN for a gap. `hasSign` says that the cell ended in `%`. */
export function growthOf(value: number, hasSign: boolean, kind: ReturnKind, asset: string, place: Place): number {
  if (MISSING.has(value) || (kind === 'net' && MISSING_NET.has(value))) return NaN;
  const fraction = kind.endsWith('percent') && !hasSign ? value / 100 : value;
  const growth = kind === 'log' ? Math.exp(fraction) : kind.startsWith('gross') ? fraction : 1 + fraction;
  if (!(growth <= 0)) return growth;
  throw new InputError({
    ...place,
    cause: `${asset} has the return ${value}, which under --returns ${kind} loses everything`,
    fix:
      kind === 'net' && !hasSign && value > -100
        ? 'For per cent, give --returns percent'
        : 'Check --returns, or empty the cell to mark a gap',
  });
}

/**
 * Whether values scatter about `centre` without memory, as gross returns do. A price stays near its last value, so its
 * steps are smaller than its distance from the centre. Pegged prices scatter too, but by less than any return.
 */
export function scattersAbout(centre: number, series: Float64Array[]): boolean {
  let [steps, distances, count] = [0, 0, 0];
  for (const values of series) {
    if (Math.abs(mean(values) / centre - 1) > 0.1) return false;
    for (let i = 1; i < values.length; i++, count++) {
      steps += (values[i] - values[i - 1]) ** 2;
      distances += ((values[i] - centre) ** 2 + (values[i - 1] - centre) ** 2) / 2;
    }
  }
  const isShort = count < 30 * series.length;
  // Prices are often rebased to start at 1 or 100, and a few of them may then scatter by chance.
  if (count < 4 || (isShort && (centre !== 1 || series.every(([first]) => first === centre)))) return false;
  return steps > 1.2 * distances && Math.sqrt(distances / count) > 0.0015 * centre;
}

/** Refuses histories that are all gross returns. */
export function checkNotGrossReturns(histories: History[]): void {
  const series = histories.map(({ prices }) => prices).filter(({ length }) => length > 0);
  const kind = scattersAbout(1, series) ? 'gross' : scattersAbout(100, series) && 'gross-percent';
  if (kind) throw returnsNotPrices(kind, { file: histories.find(({ days }) => days.length > 0)!.placeOf(0).file });
}

/** The date of the row that would come before the first of some days. */
function dayBefore(days: number[]): number {
  const [first, { frequency, periodsPerYear }] = [days[0], calendarOf(days)];
  if (frequency === '5-day') return [1, 2, 3].map((back) => first - back).find(isWeekday)!;
  if (frequency === 'irregular' || periodsPerYear > 12) return first - Math.max(1, Math.round(365 / periodsPerYear));
  const date = new Date(first * MS_PER_DAY);
  const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth() - 12 / periodsPerYear, date.getUTCDate()];
  return (day > 25 ? Date.UTC(year, month + 1, 0) : Date.UTC(year, month, day)) / MS_PER_DAY;
}

/** Turns histories of growth into prices. Each starts at 100 on the row before its first return, so that none is lost. */
export function compounded(histories: History[]): History[] {
  const calendar = tradingDays(histories);
  return histories.map((history) => {
    const { asset, days, prices: growth } = history;
    if (days.length === 0) return history;
    const placeOf = (index: number) => history.placeOf(Math.max(0, index - 1));
    const prices = new Float64Array(days.length + 1).fill(FIRST_PRICE);
    growth.forEach((factor, i) => checkPrice((prices[i + 1] = prices[i] * factor), asset, placeOf, i + 1));
    const start = calendar[calendar.indexOf(days[0]) - 1] ?? dayBefore(calendar);
    return { ...history, days: Int32Array.from([start, ...days]), prices, placeOf };
  });
}
