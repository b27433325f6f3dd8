// Sorts the rows of a file of values by asset into positions and cash.
import { Decimal } from '../../core/decimal.js';
import { InputError } from '../../core/errors.js';
import type { InputFile } from '../../core/input-file.js';
import { checkLimit, LIMITS } from '../../core/size-limits.js';
import { amountText, listed, quoted } from '../../core/wording.js';
import { currencyIn, isGap, isNumber, NumberReader } from '../../table/numbers.js';
import { openSheet } from '../../table/open-sheet.js';
import { note } from '../../table/options.js';
import type { Cell } from '../../table/sheet.js';
import { assetFinder } from '../by-asset.js';
import { tradePrice } from '../universe.js';
import { currencyOfLabel, isCash, isLoan, isMoneyFund } from './cash.js';
import { isHeading } from './headings.js';
import { checkPriceOptions } from './options.js';
import type { PriceOf } from './position-columns.js';
import { contradicts, isValueHeading } from './value-headings.js';
import { findValueLayout, noValues } from './value-layout.js';
import type { Entry, LayoutOptions, ValueLayout, ValueOptions } from './value-rows.js';

export interface CashRow {
  label: string;
  amount: number;
  /** Whether it is a money-market fund. */
  isFund: boolean;
  /** The currency of the amount, where the row tells. */
  currency?: string;
}

/** What a file lists, before any percentages or quantities are converted. */
export interface ValueListing {
  values: Map<string, number>;
  cash: CashRow[];
  /** The rows behind `values`. */
  entries: Entry[];
  hasPercentSigns: boolean;
  layout: ValueLayout;
  numbers: NumberReader;
  priceOf: PriceOf;
}

export const totalOf = (cash: CashRow[]): number =>
  Decimal.sum(cash.map(({ amount }) => Decimal.of(amount))).toNumber();

/** Some rows of cash in words, as in `cash of 700 ("Cash")`. */
export function cashText(cash: CashRow[]): string {
  const rows = cash.map(({ label, amount }) => `${quoted(label)}${cash.length > 1 ? ` ${amountText(amount)}` : ''}`);
  return `cash of ${amountText(totalOf(cash))} (${listed(rows)})`;
}

/** A name without the marks of a footnote, which brokers put after their money-market funds. */
export const withoutFootnote = (name: string): string => name.replace(/(?<=\w)\*+$/, '');

export async function readListing({ path: file, bytes }: InputFile, given: ValueOptions): Promise<ValueListing> {
  checkPriceOptions(given);
  const { meaning = 'shares', prices: table, column, onWarning } = given;
  const find = assetFinder(table?.assets ?? []);
  const priceOf: PriceOf = (name) =>
    table && find(name) >= 0 ? tradePrice(table, find(name), table.dates.length - 1) : undefined;
  const options = { ...given, meaning, priceOf };
  const { sheet, layout } = await openSheet(
    file,
    await bytes(),
    { ...options, sheetFlag: '--value-sheet', isHeading: (cell) => isHeading(cell) || isValueHeading(cell) },
    (sheet) => ({ sheet, layout: findValueLayout(sheet, options) }),
  );
  const listing = listingOf(file, layout, new NumberReader(sheet, layout.firstLine, options), options);
  const areValued = meaning === 'weights' && layout.holds === 'quantity' && table !== undefined;
  if (!areValued && column === undefined && contradicts(layout.heading, meaning))
    onWarning?.(
      `${file}: the values are headed ${quoted(layout.heading)}, but are read as ${meaning}. Shares go to --holdings, and weights to --weights.`,
    );
  return listing;
}

function listingOf(file: string, layout: ValueLayout, numbers: NumberReader, options: LayoutOptions): ValueListing {
  const { meaning, priceOf, onWarning } = options;
  const listing: ValueListing = {
    ...{ layout, numbers, priceOf },
    ...{ values: new Map(), cash: [], entries: [], hasPercentSigns: false },
  };
  const { values, cash, entries } = listing;
  const [blank, repeated] = [new Set<string>(), new Set<string>()];
  layout.scan((entry) => {
    const { line, quantity } = entry;
    const asset =
      priceOf(entry.asset) || !priceOf(withoutFootnote(entry.asset)) ? entry.asset : withoutFootnote(entry.asset);
    const isPosition = meaning === 'figures' || priceOf(asset) !== undefined;
    const label = asset || String(entry.cells?.find((cell) => !isGap(cell)));
    const row = isPosition ? undefined : cashIn(entry, layout, numbers, options);
    checkLimit(values.size + blank.size + cash.length, LIMITS.assets, 'assets', 'Leave out what is not needed', {
      file,
      line,
    });
    if (row) return void cash.push({ ...row, label });
    // In a broker's table, a row with neither prices nor a quantity is no position, whatever value it shows.
    if (!isPosition && quantity !== undefined && entry.money !== undefined && isGap(quantity))
      return void blank.add(label);
    entry.check?.();
    const written = unitsOfFund(entry, layout, numbers, priceOf(asset)) ?? numbers.read(entry.value, line, asset);
    const value = entry.isShort ? -Math.abs(written) : written;
    listing.hasPercentSigns ||= String(entry.value).endsWith('%');
    const earlier = values.get(asset);
    if (Number.isNaN(value)) return void blank.add(asset);
    entries.push({ ...entry, asset });
    if (earlier === undefined) values.set(asset, value);
    else if (layout.addsUp && Number.isFinite(earlier + value)) {
      values.set(asset, Decimal.of(earlier).plus(value).toNumber());
      repeated.add(asset);
    } else
      throw new InputError({ file, line, cause: `${asset} is listed twice`, fix: 'Keep one value for each asset' });
  });
  if (values.size === 0 && cash.length === 0) throw noValues(file);
  const ifCash = meaning === 'shares' ? ' If that is cash, give --cash.' : '';
  if (blank.size > 0)
    onWarning?.(
      `${file}: skipped ${listed([...blank])}, for which no ${ifCash ? 'quantity' : 'value'} is given.${ifCash}`,
    );
  if (repeated.size > 0) note(options, `${file}: added up the rows of ${listed([...repeated])}.`);
  return listing;
}

const textsOf = ({ asset, cells = [asset] }: Entry): string[] => cells.filter((cell) => !isNumber(cell)).map(String);

/** The units of a money-market fund that has a `price`, where the file gives only its value. */
function unitsOfFund(entry: Entry, { holds }: ValueLayout, numbers: NumberReader, price?: number): number | undefined {
  const { asset, value, money, line } = entry;
  if (!price || holds !== 'quantity' || !isGap(value) || money === undefined) return undefined;
  return isMoneyFund({ label: asset, texts: textsOf(entry) }) ? numbers.read(money, line, asset) / price : undefined;
}

/** The cash in an entry that has no prices, if it holds any. */
function cashIn(
  entry: Entry,
  { holds }: ValueLayout,
  numbers: NumberReader,
  { meaning }: LayoutOptions,
): Omit<CashRow, 'label'> | undefined {
  const { asset: label, line, cells = [label] } = entry;
  const read = (cell?: Cell) =>
    cell === undefined ? undefined : isNumber(cell) ? numbers.read(cell, line, label) : NaN;
  const row = { label, quantity: read(entry.quantity), money: read(entry.money), texts: textsOf(entry) };
  if (!isCash(row)) return undefined;
  // Fidelity may put a pending amount under another heading.
  const signed = cells.filter((cell) => isNumber(cell) && /\p{Sc}/u.test(String(cell)));
  const places =
    meaning === 'weights' && !holds
      ? [entry.value]
      : [entry.money, entry.value, ...(signed.length === 1 ? signed : [])];
  const cell = places.find((place) => Number.isFinite(read(place)));
  if (cell === undefined) return undefined;
  // A column of values may be in the account's currency, whatever the row's is.
  const named = Number.isFinite(row.money)
    ? undefined
    : (currencyOfLabel(label) ?? currencyOfLabel(String(entry.currency)));
  const amount = isLoan(label) ? -Math.abs(read(cell)!) : read(cell)!;
  return { amount, isFund: isMoneyFund(row), currency: currencyIn(cell) ?? named };
}
