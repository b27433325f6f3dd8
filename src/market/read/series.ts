// One symbol may be listed in several series, as a share and its bonds are on India's exchanges.
import { InputError } from '../../core/errors.js';
import { listed, quoted } from '../../core/wording.js';
import { CLOSE } from './headings.js';
import type { PriceOptions } from './options.js';
import type { QuoteList } from './quote-list.js';
import type { QuoteBook } from './quotes.js';

/** Every series in the book, best first: the one asked for, closing prices, ordinary shares, then by count of quotes. */
function rankedSeries({ lists }: QuoteBook, wanted?: string): string[] {
  const counts = new Map<string, number>();
  for (const ofAsset of lists.values())
    for (const { series, length } of ofAsset.values()) counts.set(series, (counts.get(series) ?? 0) + length);
  const names = [...counts.keys()].sort((a, b) => counts.get(b)! - counts.get(a)!);
  const asked = names.filter((name) => name.toLowerCase() === wanted?.toLowerCase());
  if (wanted !== undefined && asked.length === 0) {
    const known = names.filter(Boolean).map(quoted);
    throw new InputError({
      path: '--series',
      cause: `there is no series ${quoted(wanted)}`,
      fix: known.length > 0 ? `Choose among ${listed(known)}` : 'Leave it out, as the files name none',
    });
  }
  return [...asked, ...names.filter((_, k) => k === CLOSE.bestOf(names)), 'EQ', ...names];
}

/** For each asset, the lists that make its history: its best series, and any that continue it on other days. */
export function chooseSeries(book: QuoteBook, assets: string[], { series, onWarning }: PriceOptions): QuoteList[][] {
  const ranked = rankedSeries(book, series);
  const choices: string[] = [];
  const chosen = assets.map((asset) => {
    const lists = [...book.lists.get(asset)!.values()].sort(
      (a, b) => ranked.indexOf(a.series) - ranked.indexOf(b.series),
    );
    if (lists.length === 1) return lists;
    const covered = new Set<number>();
    const kept = lists.filter((list) => {
      const days = book.daysOf(list);
      if (days.some((day) => covered.has(day))) return false;
      days.forEach((day) => covered.add(day));
      return true;
    });
    const others = lists.filter((list) => !kept.includes(list)).map((list) => quoted(list.series));
    if (others.length > 0) choices.push(`${quoted(kept[0].series)} for ${asset} (not ${listed(others, 3)})`);
    return kept;
  });
  if (choices.length > 0) onWarning?.(`Took the series ${listed(choices, 6)}. Choose another with --series.`);
  return chosen;
}
