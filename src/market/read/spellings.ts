import { sum } from '../../core/arrays.js';
import { listed } from '../../core/wording.js';
import type { TableOptions } from '../../table/options.js';
import type { QuoteBook } from './quotes.js';

/** Joins assets whose names differ only in letter case, under the commonest spelling, unless they share a date. */
export function joinSpellings(book: QuoteBook, { onWarning }: TableOptions): void {
  const { lists } = book;
  const spellings = new Map<string, string[]>();
  for (const name of lists.keys())
    spellings.set(name.toLowerCase(), [...(spellings.get(name.toLowerCase()) ?? []), name]);
  const daysOf = (name: string): number[] => [...lists.get(name)!.values()].flatMap((list) => book.daysOf(list));
  const joined: string[] = [];
  for (const names of spellings.values()) {
    if (names.length === 1) continue;
    const own = names.map((name) => new Set(daysOf(name)));
    if (new Set(own.flatMap((each) => [...each])).size < sum(own.map(({ size }) => size))) continue;
    const [main, ...others] = names.toSorted((a, b) => own[names.indexOf(b)].size - own[names.indexOf(a)].size);
    for (const name of others) {
      for (const [series, list] of lists.get(name)!) lists.get(main)!.set(`${series}\n${name}`, list);
      lists.delete(name);
      joined.push(`${name} for ${main}`);
    }
  }
  if (joined.length === 0) return;
  // The assets keep the order in which they were first named.
  for (const name of [...spellings.values()].flat()) {
    const own = lists.get(name);
    if (own && lists.delete(name)) lists.set(name, own);
  }
  onWarning?.(`Took ${listed(joined)}, as the names differ only in letter case and share no date.`);
}
