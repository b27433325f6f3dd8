import { quantile, range } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import { checkLimit, LIMITS } from '../../core/size-limits.js';
import { counted, listed } from '../../core/wording.js';
import { isoDate, isWeekday } from '../../table/day-numbers.js';
import { note } from '../../table/options.js';
import { calendarOf, LEAP, rowNoun, stepsOf, type Calendar } from '../calendar.js';
import type { Listing, PriceTable } from '../prices.js';
import { locateWindow, type DayRange } from '../window.js';
import { carryForward } from './carry-forward.js';
import { tradingDays, type History } from './history.js';
import type { PriceOptions } from './options.js';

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

/** `mixed` is a 7-day calendar on which some assets trade only on weekdays. */
export interface Aligned extends Pick<PriceTable, 'dates' | 'assets' | 'prices' | 'listings' | 'gaps' | 'unadjusted'> {
  frequency: Calendar['frequency'] | 'mixed';
  periodsPerYear: number;
}

type AlignOptions = PriceOptions & { maxGap: number };

/** Fewer dates than this may not show their frequency, which is then that of the dates around them. */
const TELLING_DATES = 15;

/** On a 7-day calendar, the histories without weekends. */
export function weekdayHistories(histories: History[], { frequency }: Calendar): History[] {
  return frequency === '7-day' ? histories.filter(({ days }) => days.length > 2 && days.every(isWeekday)) : [];
}

/** The rows in two weeks of a share market, or 2 rows of slower prices. */
export function defaultMaxGap(histories: History[]): number {
  const calendar = calendarOf(tradingDays(histories));
  if (weekdayHistories(histories, calendar).length > 0) return 14;
  return calendar.frequency === 'irregular' || calendar.frequency.endsWith('day') ? 10 : 2;
}

/** Puts histories on one calendar: the days of the window on which any of them has a price. */
export function align(histories: History[], dates: DayRange, options: AlignOptions): Aligned {
  const calendar = tradingDays(histories);
  const window = locateWindow(calendar, dates);
  const coverages = histories.map((history) => ({
    history,
    stretches: stretchesOf(history, calendar, window, options.maxGap),
  }));
  const { kept, partial } = leaveOutIncomplete(coverages, calendar, window, options);
  const whole = kept.filter((coverage) => !partial.includes(coverage));
  const { start, end } = whole.length > 0 ? commonSpan(whole, calendar, window, options) : window;
  const spans = new Map(
    partial.map(({ history, stretches }) => [history, stretches.map((span) => daysOf(span, calendar))]),
  );

  const complete = kept.map(({ history }) => history);
  // A day on which only the assets left out had a price is no trading day.
  const all = complete.length < histories.length ? tradingDays(complete) : calendar;
  const days = all.filter((day) => day >= calendar[start] && day <= calendar[end - 1]);
  locateWindow(days, dates);
  checkLimit(days.length * complete.length, LIMITS.prices, 'prices', 'Choose fewer with --from, --to or --assets');
  const found = calendarOf(days.length < TELLING_DATES ? all : days);
  const resting = weekdayHistories(complete, found);
  warnOfCalendar(days, found, resting, options);
  return {
    assets: complete.map(({ asset }) => asset),
    ...carryForward(complete, days, resting, spans, options),
    ...(spans.size > 0 && { listings: listingsOf(spans) }),
    frequency: resting.length > 0 ? 'mixed' : found.frequency,
    periodsPerYear: options.periodsPerYear ?? found.periodsPerYear,
  };
}

const daysOf = ({ start, end }: Span, calendar: number[]): DayRange => ({
  first: calendar[start],
  last: calendar[end - 1],
});

function listingsOf(spans: Map<History, DayRange[]>): PriceTable['listings'] {
  const listing = ({ first, last }: DayRange): Listing => ({ from: isoDate(first), to: isoDate(last) });
  return Object.fromEntries([...spans].map(([{ asset }, own]) => [asset, own.map(listing)]));
}

/** The start and the end in the calendar of each run of days without a gap over `maxGap`, one after the other. */
function stretchEdges(days: Int32Array, calendar: number[], maxGap: number): number[] {
  if (days.length > 0 && days.length === calendar.length) return [0, days.length];
  const edges: number[] = [];
  for (let k = 0, index = 0; k < days.length; k++) {
    while (calendar[index] < days[k]) index++;
    if (k === 0 || index - edges[edges.length - 1] > maxGap) edges.push(index, index + 1);
    else edges[edges.length - 1] = index + 1;
  }
  return edges;
}

/**
 * The spans that a history covers, clipped to the window. Gaps are bridged before clipping, so that a holiday on the
 * window's first or last day is a gap like any other.
 */
function stretchesOf({ days }: History, calendar: number[], window: Span, maxGap: number): Span[] {
  const edges = stretchEdges(days, calendar, maxGap);
  return range(edges.length / 2)
    .map((k) => ({ start: Math.max(edges[2 * k], window.start), end: Math.min(edges[2 * k + 1], window.end) }))
    .filter(({ start, end }) => start < end);
}

/** The assets to keep, and those of them that cover only part of the window. */
function leaveOutIncomplete(
  coverages: Coverage[],
  calendar: number[],
  window: Span,
  options: AlignOptions,
): Record<'kept' | 'partial', Coverage[]> {
  const { maxGap, narrow, keepPartial, assets, onWarning } = options;
  const date = (index: number) => isoDate(calendar[index]);
  // Markets have different holidays, so an asset that lacks a few days at either end shortens the window and is kept.
  const slack = narrow ? Infinity : Math.min(maxGap, Math.ceil((window.end - window.start) / 10));
  const noun = rowNoun(calendarOf(calendar).periodsPerYear);
  const firsts = coverages.flatMap(({ stretches }) => stretches.slice(0, 1));
  const overlap = Math.min(...firsts.map(({ end }) => end)) - Math.max(...firsts.map(({ start }) => start));
  const shorten = overlap >= 2 ? 'give --narrow or set --from and --to' : 'choose assets that overlap with --assets';
  // Beside assets that trade every day, a share may lack a whole weekend.
  const lacks = (start: number, end: number) =>
    end - start > slack && (noun !== 'day' || calendar.slice(start, end).some(isWeekday));
  const shortfall = ({ history, stretches: [first, second] }: Coverage) => {
    if (!first)
      return {
        cause: 'has no prices in the window',
        remedy: history.days.length > 0 ? 'set --from and --to' : 'fill in the prices',
      };
    if (second) {
      const cause = `has no price for ${counted(second.start - first.end, noun)} from ${date(first.end)}`;
      return { cause, remedy: 'raise --max-gap' };
    }
    if (lacks(window.start, first.start)) return { cause: `starts on ${date(first.start)}`, remedy: shorten };
    if (lacks(first.end, window.end)) return { cause: `stops on ${date(first.end - 1)}`, remedy: shorten };
    return undefined;
  };

  const traded = keepPartial && !narrow ? coverages.filter(({ stretches }) => stretches.length > 0) : [];
  // A halt or a holiday on the last dates is a gap. As a stop it would sell the asset, or backdate every order.
  for (const last of traded.map(({ stretches }) => stretches.at(-1)!)) {
    const isHalt = window.end - last.end <= Math.min(maxGap, last.end - last.start);
    if (isHalt || !lacks(last.end, window.end)) last.end = window.end;
  }
  const partial = traded.filter(shortfall);
  const shortfalls = coverages.map((each) => (partial.includes(each) ? undefined : shortfall(each)));
  const kept = coverages.filter((_, index) => !shortfalls[index]);
  if (kept.length === coverages.length) return { kept, partial };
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
  return { kept, partial };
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

function warnOfCalendar(days: number[], calendar: Calendar, resting: History[], options: PriceOptions): void {
  const { onWarning, periodsPerYear: given } = options;
  const { frequency, periodsPerYear } = calendar;
  const steps = stepsOf(days);
  const usual = Math.round(quantile(steps, 0.5));
  const spacing =
    frequency === 'irregular' ? 'The dates follow no usual calendar' : `The dates are about ${usual} days apart`;
  if (given === undefined && !frequency.endsWith('day'))
    note(options, `${spacing}, so a year counts as ${periodsPerYear} rows. If that is wrong, give --periods-per-year.`);
  if (resting.length > 0)
    note(
      options,
      `Some assets trade at weekends, so every day is a row. Weekdays alone count for ${listed(resting.map(({ asset }) => asset))}.`,
    );
  const leap = steps.findIndex((step) => step > LEAP * usual);
  if (leap >= 0)
    onWarning?.(
      `The dates leap from ${isoDate(days[leap])} to ${isoDate(days[leap + 1])}, which counts as one row. Check them.`,
    );
}
