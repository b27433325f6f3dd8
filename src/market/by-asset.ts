import { InputError } from '../core/errors.js';
import { listed, nearest, quoted } from '../core/wording.js';

/** Gives a lookup from a name to its index in `assets`, or −1. Letter case is ignored where that is unambiguous. */
export function assetFinder(assets: readonly string[]): (name: string) => number {
  const loosely = (name: string): string => name.trim().toLowerCase();
  const exact = new Map(assets.map((asset, n) => [asset, n]));
  const loose = new Map<string, number>();
  assets.forEach((asset, n) => loose.set(loosely(asset), loose.has(loosely(asset)) ? -1 : n));
  return (name) => exact.get(name) ?? loose.get(loosely(name)) ?? -1;
}

/** The part of a name that says which security it is: `VOD` of `VOD.L`, `LON:VOD` or `VOD LN Equity`. */
const withoutMarket = (name: string): string => name.replace(/^\w+:|\.[a-z]{1,2}$| [a-z]{2}(?: equity)?$/gi, '');

/**
 * The remedy for a name without prices. It proposes an asset only if that is the same one, spelt with other punctuation,
 * with or without its market, or with a slip in a long word. A ticker that is one letter off is another company's.
 */
export function hintAtAsset(name: string, assets: readonly string[]): string {
  const plain = (text: string): string =>
    text
      .normalize('NFD')
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]|^0+/gu, '');
  const labels = (text: string): string => String(text.toLowerCase().match(/\d+|\b\p{L}{1,4}\b/gu));
  const same = assets.filter(
    (asset) =>
      [name, withoutMarket(name)].some((each) => plain(each) === plain(asset)) ||
      plain(name) === plain(withoutMarket(asset)),
  );
  const misspelt = assets.filter((asset) => /\p{L}{6}/u.test(asset) && labels(asset) === labels(name));
  const meant = same.length === 1 ? same[0] : nearest(name, misspelt);
  return meant === undefined ? `The assets are ${listed(assets, 30)}` : `Write "${meant}" if that is what you meant`;
}

/** The amounts that the option `path` gives by name, in the order of the assets. */
export function amountsByAsset(
  { assets }: { assets: string[] },
  amounts: Record<string, number>,
  path: string,
  otherwise = 0,
): number[] {
  const find = assetFinder(assets);
  const found = new Map<number, number>();
  for (const [name, amount] of Object.entries(amounts)) {
    const n = find(name);
    // A broker's table may list closed positions, which need no prices.
    if (n < 0 && amount === 0 && otherwise === 0) continue;
    if (n < 0)
      throw new InputError({
        path,
        cause: `${quoted(name)} is named, but has no prices`,
        fix: `Give its prices too, or remove it. ${hintAtAsset(name, assets)}`,
      });
    if (found.has(n)) throw new InputError({ path, cause: `${assets[n]} is named twice`, fix: 'Spell it one way' });
    found.set(n, amount);
  }
  return assets.map((_, n) => found.get(n) ?? otherwise);
}

export const byName = (assets: string[], values: ArrayLike<number>): Record<string, number> =>
  Object.fromEntries(assets.map((asset, n) => [asset, values[n]]));
