// Fills the days on which an asset has no price with its last one, and records which those are.
import { sum } from '../../core/arrays.js';
import { counted, listed } from '../../core/wording.js';
import { isoDate } from '../../table/day-numbers.js';
import { note, type TableOptions } from '../../table/options.js';
import type { Listing, PriceTable } from '../prices.js';
import type { DayRange } from '../window.js';
import { tradingDays, type History } from './history.js';

/** One asset on the common calendar. */
interface Row {
  asset: string;
  prices: Float64Array;
  closes?: Float64Array;
  gaps: Listing[];
  /** The days in the gaps on which the asset's market was open. */
  missing: number;
}

interface Days {
  days: number[];
  dates: string[];
  isOpen(day: number): boolean;
  isListed(day: number): boolean;
}

function rowOf(history: History, { days, dates, isOpen, isListed }: Days): Row {
  const { asset } = history;
  const first = history.days.indexOf(days[0]);
  const end = first + days.length;
  if (first >= 0 && history.days[end - 1] === days[days.length - 1]) {
    // A part is copied, so that the rest can be freed. The whole need not be.
    const part = (values: Float64Array) => (values.length === days.length ? values : values.slice(first, end));
    return {
      asset,
      prices: part(history.prices),
      closes: history.closes && part(history.closes),
      gaps: [],
      missing: 0,
    };
  }
  const prices = new Float64Array(days.length);
  const closes = history.closes && new Float64Array(days.length);
  const row: Row = { asset, prices, closes, gaps: [], missing: 0 };
  let gap: Listing | undefined;
  for (let index = 0, latest = 0; index < days.length; index++) {
    const day = days[index];
    while (latest + 1 < history.days.length && history.days[latest + 1] <= day) latest++;
    prices[index] = history.prices[latest];
    if (closes) closes[index] = history.closes![latest];
    if (history.days[latest] === day || !isListed(day)) gap = undefined;
    else if (isOpen(day)) {
      row.missing++;
      if (!gap) row.gaps.push((gap = { from: dates[index], to: dates[index] }));
    }
    // A weekend begins no gap, but one that has begun lasts through it.
    if (gap) gap.to = dates[index];
  }
  return row;
}

/**
 * Each history's latest price on or before each day. A day on which all of `resting` are closed is no gap in theirs, and
 * nor is a day outside an asset's `spans`.
 */
export function carryForward(
  histories: History[],
  days: number[],
  resting: History[],
  spans: Map<History, DayRange[]>,
  options: TableOptions,
): Pick<PriceTable, 'dates' | 'prices' | 'gaps' | 'unadjusted'> {
  const [dates, open] = [days.map(isoDate), new Set(tradingDays(resting))];
  const rows = histories.map((history) => {
    const [rests, own] = [resting.includes(history), spans.get(history)];
    return rowOf(history, {
      days,
      dates,
      isOpen: (day) => !rests || open.has(day),
      isListed: (day) => own?.some(({ first, last }) => first <= day && day <= last) ?? true,
    });
  });
  const gapped = rows.filter(({ missing }) => missing > 0);
  const closes = rows.flatMap(({ asset, closes }) => (closes ? [[asset, closes] as const] : []));
  if (gapped.length > 0) {
    const counts = listed(gapped.map(({ asset, missing }) => `${asset} (${missing})`));
    note(
      options,
      `Carried the last price over ${counted(sum(gapped.map(({ missing }) => missing)), 'gap')}: ${counts}.`,
    );
  }
  return {
    dates,
    prices: rows.map(({ prices }) => prices),
    ...(gapped.length > 0 && { gaps: Object.fromEntries(gapped.map(({ asset, gaps }) => [asset, gaps])) }),
    ...(closes.length > 0 && { unadjusted: { dates, closes: Object.fromEntries(closes) } }),
  };
}
