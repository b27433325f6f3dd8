// What a reader must know of a backtest.
import { range } from '../core/arrays.js';
import { counted, listed } from '../core/wording.js';
import { isListed } from '../market/universe.js';
import type { Rebalancer } from './rebalancer.js';

/** Gathers the dates on which each item occurred. `items` has those of each date. */
export function datesOf<Item>(dates: string[], items: Item[][]): [Item, string[]][] {
  const found = new Map<string, [Item, string[]]>();
  items.forEach((own, k) => {
    for (const item of own) {
      const key = JSON.stringify(item);
      if (!found.has(key)) found.set(key, [item, []]);
      found.get(key)![1].push(dates[k]);
    }
  });
  return [...found.values()];
}

const MOST_DATED_NOTES = 12;

/** The notes of all the dates, each once, with its dates unless it is true of all. */
export function datedNotes(dates: string[], notes: string[][]): string[] {
  const lines = datesOf(dates, notes)
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([note, own]) =>
      own.length === dates.length ? note : `At ${counted(own.length, 'date')} from ${own[0]}: ${note}`,
    );
  const more = lines.length - MOST_DATED_NOTES;
  return more > 0 ? [...lines.slice(0, MOST_DATED_NOTES), `And ${counted(more, 'rarer note')} of this kind.`] : lines;
}

/** Says which assets joined or stopped up to the row `last`. */
export function universeNotes({ table, options }: Rebalancer, last: number): string[] {
  const names = (test: (asset: number) => boolean): string[] => table.assets.filter((_, n) => test(n));
  const joined = names((n) => !isListed(table, n, 0, options.window));
  const stopped = names((n) => range(last).some((day) => isListed(table, n, day) && !isListed(table, n, day + 1)));
  return [
    ...(joined.length > 0 ? [`Assets that take part only once they have a window of prices: ${listed(joined)}.`] : []),
    stopped.length > 0
      ? `Assets whose prices stop, and which are then sold at the last one: ${listed(stopped)}.`
      : 'No asset stops on the way. If those that failed are missing from the prices, every row reads high.',
  ];
}

/** Warns of estimates that have no date. Every decision uses them, even those that came before they could be known. */
export function hindsightCautions({ options: { expectedReturns, covariance } }: Rebalancer): string[] {
  const undated = [expectedReturns && 'expected returns', covariance && 'covariances'].filter(Boolean).join(' and ');
  if (!undated) return [];
  const remedy = [expectedReturns && 'give dated --forecasts', covariance && 'leave out --covariance'].filter(Boolean);
  return [
    `Hindsight: the ${undated} have no date, and every decision used them. If they rest on any of these prices, the plan's figures read high, and nobody could have earned them. To walk forward, ${remedy.join(' and ')}.`,
  ];
}
