// Which of a table's assets could be traded on a day, judged from the prices up to that day.
import { range } from '../core/arrays.js';
import type { Listing, PriceTable } from './prices.js';

/** The spans of dates over which an asset has prices of its own. */
export function listingsOf({ assets, dates, listings = {} }: PriceTable, asset: number): Listing[] {
  return Object.hasOwn(listings, assets[asset]) ? listings[assets[asset]] : [{ from: dates[0], to: dates.at(-1)! }];
}

/** Whether an asset has prices of its own on all the rows `first` … `last`. */
export function isListed(table: PriceTable, asset: number, first: number, last = first): boolean {
  const { dates, listings } = table;
  return !listings || listingsOf(table, asset).some(({ from, to }) => from <= dates[first] && dates[last] <= to);
}

/** The assets that are still trading on `day`, and have `window` returns up to it. */
export function universeOn(table: PriceTable, day: number, window: number): number[] {
  return range(table.assets.length).filter((asset) => isListed(table, asset, day - window, day));
}
