// Some sources repeat an asset's last price after it stops trading, or its first before it starts.
import { listed } from '../../core/wording.js';
import { isoDate } from '../../table/day-numbers.js';
import type { TableOptions } from '../../table/options.js';
import { sliceHistory, type History } from './history.js';

/** Fewer moves than this do not show how often a price moves. */
const FEWEST_MOVES = 5;
const SHORTEST_RUN = 5;

/** The count of prices that differ from the one before. */
export function moveCount(prices: Float64Array): number {
  let moves = 0;
  for (let i = 1; i < prices.length; i++) if (prices[i] !== prices[i - 1]) moves++;
  return moves;
}

/** Whether a price that repeats `run` times is over `maxGap`, and beyond chance given how often it repeats elsewhere. */
export function isFrozen(prices: Float64Array, run: number, maxGap: number): boolean {
  if (run <= maxGap || run < SHORTEST_RUN) return false;
  const [moves, others] = [moveCount(prices), prices.length - 1 - run];
  return moves >= FEWEST_MOVES && ((others - moves + 1) / (others + 2)) ** run < 1e-5;
}

/** The histories without their padding, so that each starts and stops when its asset did. */
export function withoutPadding(histories: History[], maxGap: number, { onWarning }: TableOptions): History[] {
  const padded: string[] = [];
  const trimmed = histories.map((history) => {
    const { asset, days, prices } = history;
    const { length } = prices;
    const leading = prices.findIndex((price) => price !== prices[0]) - 1;
    const trailing = length - 2 - prices.findLastIndex((price) => price !== prices[length - 1]);
    const end = isFrozen(prices.subarray(Math.max(0, leading)), trailing, maxGap) ? length - trailing : length;
    // Long histories often open with some weeks of thin trading, which do little harm.
    const start = leading >= length / 10 && isFrozen(prices.subarray(0, end), leading, maxGap) ? leading : 0;
    if (start > 0) padded.push(`${asset} stays at ${prices[0]} until ${isoDate(days[start])}`);
    if (end < length) padded.push(`${asset} stays at ${prices[end - 1]} from ${isoDate(days[end - 1])}`);
    return sliceHistory(history, start, end);
  });
  if (padded.length > 0)
    onWarning?.(`Took unchanging prices for padding, not trading: ${listed(padded)}. To keep them, raise --max-gap.`);
  return trimmed;
}
