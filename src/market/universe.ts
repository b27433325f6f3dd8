// Which of a table's assets could be traded on a day, and at what price, judged from the prices up to that day.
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

/** Whether an asset has a price of its own on `day`: it is listed, and the price was not carried over a halt or a gap. */
export function hasPrice(table: PriceTable, asset: number, day: number): boolean {
  const { gaps = {} } = table;
  const [name, date] = [table.assets[asset], table.dates[day]];
  const isCarried = Object.hasOwn(gaps, name) && gaps[name].some(({ from, to }) => from <= date && date <= to);
  return !isCarried && isListed(table, asset, day);
}

/** What one share costs on `day`: the unadjusted close if the table has one, and else the table's price. */
export function tradePrice({ assets, dates, prices, unadjusted }: PriceTable, asset: number, day: number): number {
  const close =
    unadjusted && Object.hasOwn(unadjusted.closes, assets[asset])
      ? unadjusted.closes[assets[asset]][unadjusted.dates.lastIndexOf(dates[day])]
      : NaN;
  return close > 0 ? close : prices[asset][day];
}

/** The assets that are still trading on `day`, and have `window` returns up to it. */
export function universeOn(table: PriceTable, day: number, window: number): number[] {
  return range(table.assets.length).filter((asset) => isListed(table, asset, day - window, day));
}
