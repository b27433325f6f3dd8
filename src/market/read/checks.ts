// Checks each asset's quotes for bad prices, duplicates and suspect jumps, and repairs changes of unit.
import { InputError } from '../../core/errors.js';
import { counted } from '../../core/wording.js';
import { isoDate } from '../../table/day-numbers.js';
import type { DayRange } from '../window.js';
import type { PriceOptions } from './options.js';
import type { Quote } from './quotes.js';

/** An asset's prices on the days for which it has one, ascending. */
export interface History {
  asset: string;
  days: Int32Array;
  prices: Float64Array;
}

/** Prices within these bounds keep every ratio, and its square, finite. */
const SMALLEST_PRICE = 1e-50;
const LARGEST_PRICE = 1e50;
/** A day's move by this factor, up or down, is more often a stock split or a typing error than a real move. */
const SUSPECT_JUMP = 3.5;
/** A jump counts as a change of unit if it is within this factor of 100 or of 1/100. */
const MOVE_AT_UNIT_CHANGE = 1.4;

/** Sorts an asset's quotes into its history. Faults outside the window are passed over, as they do no harm. */
export function checkedHistory(asset: string, quotes: Quote[], window: DayRange, options: PriceOptions): History {
  const matters = ({ day }: Quote) => day >= window.first && day <= window.last;
  const sound: Quote[] = [];
  for (const quote of quotes.sort((a, b) => a.day - b.day)) {
    if (Number.isNaN(quote.price)) continue;
    const previous = sound.at(-1);
    if (!isPrice(quote.price)) {
      if (matters(quote)) throw badPrice(asset, quote);
    } else if (previous?.day !== quote.day) sound.push(quote);
    else if (matters(quote) && Math.abs(previous.price / quote.price - 1) > 1e-9)
      throw twoPrices(asset, previous, quote);
  }

  const within = sound.filter(matters);
  warnOfJumps(asset, within, options);
  warnOfGrossReturns(asset, within, options);
  if (options.repairUnits) repairUnits(asset, sound);
  return {
    asset,
    days: Int32Array.from(sound.map(({ day }) => day)),
    prices: Float64Array.from(sound.map(({ price }) => price)),
  };
}

function isPrice(price: number): boolean {
  return price > SMALLEST_PRICE && price < LARGEST_PRICE;
}

function badPrice(asset: string, { file, line, price }: Quote): InputError {
  const rule = price > 0 ? `lie between ${SMALLEST_PRICE} and ${LARGEST_PRICE}` : 'be positive';
  return new InputError({
    file,
    line,
    cause: `${asset} has price ${price}, but prices must ${rule}`,
    fix: 'Correct the cell, or empty it to mark a gap',
  });
}

function twoPrices(asset: string, first: Quote, { file, line, day, price }: Quote): InputError {
  const sameFile = first.file === file;
  const sameRow = sameFile && first.line === line;
  const other = sameRow ? 'in another column' : sameFile ? `on line ${first.line}` : `at ${first.file}:${first.line}`;
  return new InputError({
    file,
    line,
    cause: `${asset} has two prices for ${isoDate(day)}: ${price} here and ${first.price} ${other}`,
    fix: sameRow ? 'Give each column a name of its own' : 'Keep one price a day for each asset',
  });
}

/** 100 or 1/100 if the step between two prices looks like a change of unit, else 1. */
function unitChange(before: number, after: number): number {
  const fits = (factor: number) => Math.abs(Math.log(after / before / factor)) < Math.log(MOVE_AT_UNIT_CHANGE);
  return [100, 0.01].find(fits) ?? 1;
}

/** Warns of suspect jumps in an asset's price: once for changes of unit, and once for all others. */
function warnOfJumps(asset: string, quotes: Quote[], { onWarning, repairUnits }: PriceOptions): void {
  const units: number[] = [];
  const others: number[] = [];
  for (let i = 1; i < quotes.length; i++) {
    const [before, after] = [quotes[i - 1].price, quotes[i].price];
    if (Math.max(before / after, after / before) < SUSPECT_JUMP) continue;
    (unitChange(before, after) === 1 ? others : units).push(i);
  }
  const warn = (jumps: number[], advice: string) => {
    if (jumps.length === 0) return;
    const { file, line, price } = quotes[jumps[0]];
    const more = jumps.length > 1 ? ` (and ${counted(jumps.length - 1, 'more such jump')})` : '';
    onWarning?.(`${file}:${line}: ${asset} jumps from ${quotes[jumps[0] - 1].price} to ${price}${more}, ${advice}.`);
  };
  const remedy = repairUnits ? 'All its prices are now in the latest unit' : 'If so, give --repair-units';
  warn(units, `which looks like a change of unit, as from pence to pounds. ${remedy}`);
  warn(others, 'which may be a split or a typing slip. Check the cell');
}

/** Warns if the prices look like gross returns p[d] / p[d − 1], which cross 1 on about half of all days. */
function warnOfGrossReturns(asset: string, quotes: Quote[], { onWarning }: PriceOptions): void {
  const crossings = quotes.filter(({ price }, i) => i > 0 && (price - 1) * (quotes[i - 1].price - 1) < 0).length;
  if (quotes.length >= 30 && crossings > quotes.length / 3)
    onWarning?.(`${quotes[0].file}: ${asset} hovers around 1. If these are gross returns, give prices instead.`);
}

/** Restates every price in the unit of the last. */
function repairUnits(asset: string, quotes: Quote[]): void {
  const written = quotes.map(({ price }) => price);
  let factor = 1;
  for (let i = quotes.length - 2; i >= 0; i--) {
    factor *= unitChange(written[i], written[i + 1]);
    quotes[i].price *= factor;
    if (!isPrice(quotes[i].price)) throw badPrice(asset, quotes[i]);
  }
}
