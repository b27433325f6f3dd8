import { quantile, range, sum } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import { checkLimit, LIMITS } from '../../core/size-limits.js';
import { counted, listed } from '../../core/wording.js';
import { isoDate } from '../../table/day-numbers.js';
import type { PriceTable } from '../prices.js';
import { locateWindow, type DayRange } from '../window.js';
import type { History } from './checks.js';
import { DEFAULT_MAX_GAP, type PriceOptions } from './options.js';

/** Indices `start` … `end` − 1 of the calendar. */
interface Span {
  start: number;
  end: number;
}

/** An asset's history, with the spans of the window in which no gap in its prices is longer than `maxGap`. */
interface Coverage {
  history: History;
  stretches: Span[];
}

/** Puts histories on one calendar: the days of the window on which any of them has a price. */
export function align(
  histories: History[],
  dates: DayRange,
  options: PriceOptions,
): Pick<PriceTable, 'dates' | 'assets' | 'prices'> {
  const calendar = calendarOf(histories);
  const window = locateWindow(calendar, dates);
  const indexOf = new Map(calendar.map((day, index) => [day, index]));
  const coverages = histories.map((history) => ({
    history,
    stretches: stretchesOf(history, indexOf, window, options.maxGap ?? DEFAULT_MAX_GAP),
  }));
  const kept = leaveOutIncomplete(coverages, calendar, window, options);
  const { start, end } = commonSpan(kept, calendar, window, options);

  const complete = kept.map(({ history }) => history);
  // A day on which only the assets left out had a price is no trading day.
  const days = calendarOf(complete).filter((day) => day >= calendar[start] && day <= calendar[end - 1]);
  locateWindow(days, dates);
  checkLimit(days.length * complete.length, LIMITS.prices, 'prices', 'Choose fewer with --from, --to or --assets');
  warnUnlessDaily(days, options);
  return {
    dates: days.map(isoDate),
    assets: complete.map(({ asset }) => asset),
    prices: carryForward(complete, days, options),
  };
}

function calendarOf(histories: History[]): number[] {
  const days = new Set<number>();
  for (const history of histories) {
    for (const day of history.days) days.add(day);
    checkLimit(days.size, LIMITS.days, 'dates', 'Leave out what is not needed');
  }
  return [...days].sort((a, b) => a - b);
}

/**
 * The spans that a history covers, clipped to the window. Gaps are bridged before clipping, so that a holiday on the
 * window's first or last day is a gap like any other.
 */
function stretchesOf({ days }: History, indexOf: Map<number, number>, window: Span, maxGap: number): Span[] {
  const stretches: Span[] = [];
  for (const day of days) {
    const index = indexOf.get(day) as number;
    const last = stretches.at(-1);
    if (last && index - last.end <= maxGap) last.end = index + 1;
    else stretches.push({ start: index, end: index + 1 });
  }
  return stretches
    .map(({ start, end }) => ({ start: Math.max(start, window.start), end: Math.min(end, window.end) }))
    .filter(({ start, end }) => start < end);
}

function leaveOutIncomplete(
  coverages: Coverage[],
  calendar: number[],
  window: Span,
  options: PriceOptions,
): Coverage[] {
  const { maxGap = DEFAULT_MAX_GAP, narrow, assets, onWarning } = options;
  const date = (index: number) => isoDate(calendar[index]);
  // Markets have different holidays, so an asset that lacks a few days at either end shortens the window and is kept.
  const slack = narrow ? Infinity : Math.min(maxGap, Math.ceil((window.end - window.start) / 10));
  const shorten = 'give --narrow or set --from and --to';
  const shortfall = ({ stretches: [first, second] }: Coverage) => {
    if (!first) return { cause: 'has no prices in the window', remedy: 'set --from and --to' };
    if (second) {
      const cause = `has no price for ${counted(second.start - first.end, 'day')} from ${date(first.end)}`;
      return { cause, remedy: 'raise --max-gap' };
    }
    if (first.start - window.start > slack) return { cause: `starts on ${date(first.start)}`, remedy: shorten };
    if (window.end - first.end > slack) return { cause: `stops on ${date(first.end - 1)}`, remedy: shorten };
    return undefined;
  };

  const shortfalls = coverages.map(shortfall);
  const kept = coverages.filter((_, index) => !shortfalls[index]);
  if (kept.length === coverages.length) return kept;
  const causes = shortfalls.flatMap((fault, index) =>
    fault ? `${coverages[index].history.asset} ${fault.cause}` : [],
  );
  const remedies = new Set(shortfalls.flatMap((fault) => fault?.remedy ?? []));
  const span = `${date(window.start)} to ${date(window.end - 1)}`;
  const fix = `To keep ${causes.length === 1 ? 'it' : 'them'}, ${[...remedies].join(', or ')}`;
  // An asset that was asked for by name is never dropped.
  if (kept.length === 0 || assets)
    throw new InputError({ cause: `prices do not cover ${span}: ${listed(causes)}`, fix });
  onWarning?.(`Left out ${counted(causes.length, 'asset')} not covering ${span}: ${causes.join(', ')}. ${fix}.`);
  return kept;
}

/** The part of the window that every asset covers. */
function commonSpan(coverages: Coverage[], calendar: number[], window: Span, { onWarning }: PriceOptions): Span {
  const latest = coverages.reduce((a, b) => (b.stretches[0].start > a.stretches[0].start ? b : a));
  const earliest = coverages.reduce((a, b) => (b.stretches[0].end < a.stretches[0].end ? b : a));
  const [start, end] = [latest.stretches[0].start, earliest.stretches[0].end];
  const [first, last] = [isoDate(calendar[start]), isoDate(calendar[end - 1])];
  const reasons = [
    ...(start > window.start ? [`${latest.history.asset} starts on ${first}`] : []),
    ...(end < window.end ? [`${earliest.history.asset} stops on ${last}`] : []),
  ].join(' and ');
  if (end - start < 2) {
    throw new InputError({
      cause: `the assets have fewer than 2 days in common, as ${reasons}`,
      fix: 'Choose assets that overlap with --assets',
    });
  }
  if (reasons) onWarning?.(`Narrowed the window to ${first} to ${last}, as ${reasons}.`);
  return { start, end };
}

function warnUnlessDaily(days: number[], { onWarning }: PriceOptions): void {
  const steps = range(days.length - 1).map((index) => days[index + 1] - days[index]);
  const usual = Math.round(quantile(steps, 0.5));
  if (usual >= 7) onWarning?.(`The dates are about ${usual} days apart, but each counts as one trading day.`);
  const leap = steps.findIndex((step) => step > 20 * usual);
  if (leap >= 0)
    onWarning?.(
      `The dates leap from ${isoDate(days[leap])} to ${isoDate(days[leap + 1])}, which counts as one trading day. Check them.`,
    );
}

/** Each history's latest price on or before each day. */
function carryForward(histories: History[], days: number[], { onWarning }: PriceOptions): Float64Array[] {
  const gaps = histories.map(() => 0);
  const table = histories.map((history, asset) => {
    let latest = 0;
    return new Float64Array(days.length).map((_, index) => {
      while (latest + 1 < history.days.length && history.days[latest + 1] <= days[index]) latest++;
      if (history.days[latest] !== days[index]) gaps[asset]++;
      return history.prices[latest];
    });
  });
  const counts = histories.flatMap(({ asset }, index) => (gaps[index] > 0 ? `${asset} (${gaps[index]})` : []));
  if (counts.length > 0) onWarning?.(`Carried the last price over ${counted(sum(gaps), 'gap')}: ${listed(counts)}.`);
  return table;
}
