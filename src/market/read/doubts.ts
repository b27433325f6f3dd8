// Warns of what is implausible in the prices, whatever layout they came in. Nothing here changes or refuses them.
// - A column that is constant, seldom changes or has a long stale stretch.
// - A column that looks like a volume, a code or gross returns, or that repeats another.
// - An asset named like a field, a date or a time of day.
// - A move by a factor of about 100, a lone move by almost exactly 2, 3 or 3:2, or any move by a factor of 3.5 or more.
import { quantile, range } from '../../core/arrays.js';
import { counted, listed, quoted } from '../../core/wording.js';
import { isDate } from '../../table/dates.js';
import { isoDate } from '../../table/day-numbers.js';
import { isClock } from '../../table/times.js';
import { unitChange } from './adjustments.js';
import { isField } from './headings.js';
import type { History } from './history.js';
import type { PriceOptions } from './options.js';
import { isFrozen, moveCount } from './padding.js';
import { scattersAbout } from './returns.js';

/** Fewer prices than this are too few to doubt. */
const FEWEST_PRICES = 5;
/** A day's move by this factor, up or down, is more often a stock split or a typing error than a real move. */
const SUSPECT_JUMP = 3.5;
/** The factors by which common splits move a price. A rise by 3:2 is far more often a takeover. */
const SPLITS = [1 / 2, 1 / 3, 2 / 3, 2, 3];
/** Names of fields that the headings do not list, since they may as well be tickers. */
const LIKE_FIELD =
  /(?:^|[^a-z])(?:[Vv]olume|VOLUME|[Rr]eturns?|[Oo]utstanding)$|^(?:[Bb]id|[Aa]sk|[Yy]ear|[Mm]onth|[Dd]ay|[ohlcv])$/;
const CHOOSE = 'To leave an asset out, name the others with --assets';

const isWhole = (prices: Float64Array): boolean => prices.every(Number.isInteger);

/** The median size of the latest moves over `rows` rows, as logarithms. */
function usualMove(prices: Float64Array, rows: number): number {
  const recent = prices.subarray(-200);
  return quantile(
    recent.subarray(rows).map((price, i) => Math.abs(Math.log(price / recent[i]))),
    0.5,
  );
}

/** Whether values swing widely and yet keep returning to their level. A price wanders off instead. */
function isLikeVolume(prices: Float64Array): boolean {
  if (!prices.subarray(-20).some((price, i, recent) => Math.abs(price / recent[i - 1] - 1) > 0.06)) return false;
  const isCount = prices[0] >= 100 && isWhole(prices);
  const usual = usualMove(prices, 1);
  if (prices.length < 20) return isCount && prices.length >= FEWEST_PRICES && usual > 0.15;
  return usual > (isCount ? 0.06 : 0.15) && usualMove(prices, 8) < 1.7 * usual;
}

/** Why a column may not be prices at all. */
function strangeColumn({ prices }: History): string | undefined {
  if (prices.length < FEWEST_PRICES) return undefined;
  const moves = moveCount(prices);
  if (moves === 0)
    return prices[0] >= 1000 && isWhole(prices)
      ? `is always ${prices[0]}, like a code`
      : `is always ${prices[0]}, and so seems free of risk`;
  if (prices.length >= 20 && moves < prices.length / 6)
    return `changes on only ${moves} of ${prices.length} dates, and so may be stale`;
  if (isLikeVolume(prices)) return 'swings like a volume, not like a price';
  return prices.length >= 30 && scattersAbout(1, [prices]) ? 'hovers around 1, like gross returns' : undefined;
}

/** A long stretch of one price within a history that otherwise moves. */
function staleStretch({ days, prices }: History, maxGap: number): string | undefined {
  let [longest, end] = [0, 0];
  for (let i = 1, run = 0; i < prices.length; i++) {
    run = prices[i] === prices[i - 1] ? run + 1 : 0;
    if (run > longest) [longest, end] = [run, i];
  }
  if (longest < prices.length / 25 || !isFrozen(prices, longest, maxGap)) return undefined;
  return `stays at ${prices[end]} from ${isoDate(days[end - longest])} to ${isoDate(days[end])}, and so may be stale`;
}

/** Whether the move to price `i` is almost exactly a split's, and far beyond the moves around it. */
function isLikeSplit(prices: Float64Array, i: number): boolean {
  const move = (at: number) => Math.log(prices[at] / prices[at - 1]);
  const around = range(11)
    .map((k) => i - 5 + k)
    .filter((at) => at > 0 && at < prices.length && at !== i);
  const usual = Math.hypot(...around.map(move)) / Math.sqrt(around.length || 1);
  const tolerance = Math.min(0.06, Math.max(0.03, 2.5 * usual));
  return SPLITS.some((factor) => Math.abs(move(i) - Math.log(factor)) < tolerance) && Math.abs(move(i)) > 12 * usual;
}

/** One warning for each kind of suspect jump in an asset's price. */
function jumpWarnings({ asset, prices, placeOf }: History, { repairUnits }: PriceOptions): string[] {
  const [units, splits, others]: number[][] = [[], [], []];
  for (let i = 1; i < prices.length; i++) {
    const ratio = prices[i] / prices[i - 1];
    if (ratio > 0.72 && ratio < 1.8) continue;
    if (Math.max(ratio, 1 / ratio) >= SUSPECT_JUMP)
      (unitChange(prices[i - 1], prices[i]) === 1 ? others : units).push(i);
    else if (prices.length >= 4 && isLikeSplit(prices, i)) splits.push(i);
  }
  const warning = ([first, ...rest]: number[], advice: string): string[] => {
    if (first === undefined) return [];
    const { file, line } = placeOf(first);
    const [before, after] = [first - 1, first].map((i) => Number(prices[i].toPrecision(10)));
    const more = rest.length > 0 ? ` (and ${counted(rest.length, 'more such jump')})` : '';
    return [`${file}:${line}: ${asset} jumps from ${before} to ${after}${more}, ${advice}.`];
  };
  const remedy = repairUnits ? 'All its prices are now in the latest unit' : 'If so, give --repair-units';
  return [
    ...warning(units, `which looks like a change of unit, as from pence to pounds. ${remedy}`),
    ...warning(splits, 'which is almost exactly the ratio of a split. If it is one, give adjusted prices'),
    ...warning(others, 'which may be a split or a typing slip. Check the cell'),
  ];
}

/** Assets that are named like something else. `columns` are the names that came from headings. */
function nameWarnings(assets: string[], columns: Set<string>): string[] {
  // LOW and OPEN are tickers too, so one name in capitals proves nothing.
  const known = assets.filter((name) => columns.has(name) && isField(name));
  const fields = assets.filter(
    (name) =>
      (columns.has(name) && LIKE_FIELD.test(name)) ||
      (known.includes(name) && (known.length > 2 || !/^[A-Z]{1,5}$/.test(name))),
  );
  const moments = assets.filter((name) => isClock(name) || (/^\d+\D\d+\D\d/.test(name) && isDate(name)));
  return [
    fields.length > 0 &&
      `Found no column of closes, and took every column for an asset, even ${listed(fields.map(quoted))}. ${CHOOSE}.`,
    moments.length > 0 &&
      `Some assets are named like a date or a time of day: ${listed(moments.map(quoted), 4)}. Check the columns with \`tensorfolio inspect\`.`,
  ].filter((warning) => warning !== false);
}

/** Assets with the very same prices as an earlier one. */
function twinWarnings(histories: History[]): string[] {
  const seen = new Map<string, History>();
  const twins = histories.flatMap((history) => {
    const { asset, prices } = history;
    const key = [prices.length, prices[0], prices[prices.length >> 1], prices.at(-1)].join();
    const twin = seen.get(key);
    if (!twin) seen.set(key, history);
    const isSame = twin && prices.length >= FEWEST_PRICES && prices.every((price, i) => price === twin.prices[i]);
    return isSame ? `${asset} has the prices of ${twin.asset}` : [];
  });
  return twins.length > 0 ? [`Doubtful prices: ${listed(twins)}. ${CHOOSE}.`] : [];
}

/** The warnings on histories, which are cut to the window. `columns` are the assets that were named by a heading. */
export function doubtsOn(histories: History[], columns: Set<string>, maxGap: number, options: PriceOptions): string[] {
  const reasons = histories.flatMap((history) => {
    const reason = strangeColumn(history) ?? staleStretch(history, maxGap);
    return reason ? `${history.asset} ${reason}` : [];
  });
  const shown = [...reasons.slice(0, 12), ...(reasons.length > 12 ? [`and ${reasons.length - 12} more`] : [])];
  return [
    ...nameWarnings(
      histories.map(({ asset }) => asset),
      columns,
    ),
    ...(reasons.length > 0 ? [`Doubtful prices: ${shown.join('; ')}. ${CHOOSE}.`] : []),
    ...twinWarnings(histories),
    ...histories.flatMap((history) => (isLikeVolume(history.prices) ? [] : jumpWarnings(history, options))),
  ];
}
