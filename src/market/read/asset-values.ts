import { largestMagnitude, sum } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import type { InputFile } from '../../core/input-file.js';
import { checkLimit, LIMITS } from '../../core/size-limits.js';
import { amountText, listed, quoted } from '../../core/wording.js';
import { isGap, isNumber, NumberReader } from '../../table/numbers.js';
import { openSheet } from '../../table/open-sheet.js';
import type { Cell } from '../../table/sheet.js';
import { assetFinder } from '../by-asset.js';
import { isCash } from './cash.js';
import { isHeading } from './headings.js';
import { checkPriceOptions } from './options.js';
import { contradicts, isValueHeading } from './value-headings.js';
import { findValueLayout, noValues } from './value-layout.js';
import type { Entry, LayoutOptions, ValueLayout, ValueOptions } from './value-rows.js';

/** What a file lists, before any percentages or quantities are converted. */
interface Listing {
  values: Map<string, number>;
  cash: [label: string, amount: number][];
  hasPercentSigns: boolean;
}

/** One number for each asset, such as holdings or expected returns, in the file's order. `12%` is 0.12. */
export async function readAssetValues(
  { path: file, bytes }: InputFile,
  given: ValueOptions = {},
): Promise<Map<string, number>> {
  checkPriceOptions(given);
  const { meaning = 'shares', prices: table, column, onWarning } = given;
  const find = assetFinder(table?.assets ?? []);
  const priceOf = (name: string): number | undefined => {
    const prices = table?.prices[find(name)];
    return prices?.[prices.length - 1];
  };
  const options = { ...given, meaning, priceOf };
  const { sheet, layout } = await openSheet(
    file,
    await bytes(),
    { ...options, sheetFlag: '--value-sheet', isHeading: (cell) => isHeading(cell) || isValueHeading(cell) },
    (sheet) => ({ sheet, layout: findValueLayout(sheet, options) }),
  );
  const { values, cash, hasPercentSigns } = listingOf(
    file,
    layout,
    new NumberReader(sheet, layout.firstLine, options),
    options,
  );
  const heading = quoted(layout.heading);

  const areShares = meaning === 'weights' && layout.holds === 'quantity' && table !== undefined;
  if (areShares) {
    onWarning?.(`${file}: valued the shares under ${heading} at their last prices, to give weights.`);
    for (const [asset, count] of values) values.set(asset, count * (priceOf(asset) ?? 1));
  } else if (column === undefined && contradicts(layout.heading, meaning))
    onWarning?.(
      `${file}: the values are headed ${heading}, but are read as ${meaning}. Shares go to --holdings, and weights to --weights.`,
    );

  // A workbook stores 8% as 0.08, whatever the heading says.
  const inPercent =
    !hasPercentSigns && /%|percent/i.test(String(layout.heading)) && largestMagnitude([...values.values()]) > 1;
  if (inPercent) {
    onWarning?.(`${file}: read ${heading} as percentages.`);
    for (const [asset, value] of values) values.set(asset, value / 100);
  }
  if (cash.length > 0) reportCash(file, cash, options);
  if (meaning === 'weights' && !layout.holds) warnOfTotal(file, values, options);
  return values;
}

function listingOf(file: string, layout: ValueLayout, numbers: NumberReader, options: LayoutOptions): Listing {
  const { meaning, priceOf, onWarning } = options;
  const listing: Listing = { values: new Map(), cash: [], hasPercentSigns: false };
  const { values, cash } = listing;
  const [blank, repeated] = [new Set<string>(), new Set<string>()];
  layout.scan((entry) => {
    const { asset, line, quantity } = entry;
    const isPosition = meaning === 'figures' || priceOf(asset) !== undefined;
    const label = asset || String(entry.cells?.find((cell) => !isGap(cell)));
    const amount = isPosition ? NaN : cashIn(entry, layout, numbers, options);
    checkLimit(values.size + blank.size + cash.length, LIMITS.assets, 'assets', 'Leave out what is not needed', {
      file,
      line,
    });
    if (!Number.isNaN(amount)) return void cash.push([label, amount]);
    // In a broker's table, a row with neither prices nor a quantity is no position, whatever value it shows.
    if (!isPosition && quantity !== undefined && entry.money !== undefined && isGap(quantity))
      return void blank.add(label);
    entry.check?.();
    const written = numbers.read(entry.value, line, asset);
    const value = entry.isShort ? -Math.abs(written) : written;
    listing.hasPercentSigns ||= String(entry.value).endsWith('%');
    const earlier = values.get(asset);
    if (Number.isNaN(value)) blank.add(asset);
    else if (earlier === undefined) values.set(asset, value);
    else if (layout.addsUp && Number.isFinite(earlier + value)) {
      values.set(asset, earlier + value);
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
  if (repeated.size > 0) onWarning?.(`${file}: added up the rows of ${listed([...repeated])}.`);
  return listing;
}

/** The cash in an entry that has no prices, or NaN if it holds none. */
function cashIn(entry: Entry, { holds }: ValueLayout, numbers: NumberReader, { meaning }: LayoutOptions): number {
  const { asset: label, line, cells = [label] } = entry;
  const read = (cell?: Cell) =>
    cell === undefined ? undefined : isNumber(cell) ? numbers.read(cell, line, label) : NaN;
  const [quantity, money, value] = [entry.quantity, entry.money, entry.value].map(read);
  if (!isCash({ label, quantity, money, texts: cells.filter((cell) => !isNumber(cell)).map(String) })) return NaN;
  if (meaning === 'weights' && !holds) return value!;
  // Fidelity may put a pending amount under another heading.
  const amounts = cells.filter((cell) => isNumber(cell) && /\p{Sc}/u.test(String(cell)));
  return [money, value, amounts.length === 1 ? read(amounts[0]) : NaN].find(Number.isFinite) ?? NaN;
}

function reportCash(file: string, cash: Listing['cash'], { onCash, onWarning }: ValueOptions): void {
  const amount = Number(sum(cash.map(([, amount]) => amount)).toPrecision(14));
  const rows = listed(
    cash.map(([label, amount]) => (cash.length > 1 ? `${quoted(label)} ${amountText(amount)}` : quoted(label))),
  );
  if (onCash) onCash(amount, rows);
  else onWarning?.(`${file}: left out cash of ${amountText(amount)} (${rows}), as the model holds none.`);
}

/** Says what becomes of weights that do not add up to 1 or to 100. */
function warnOfTotal(file: string, weights: Map<string, number>, { onWarning }: ValueOptions): void {
  const total = sum([...weights.values()]);
  if (total <= 0 || [1, 100].some((whole) => Math.abs(total / whole - 1) < 0.005)) return;
  const [asset, weight] = [...weights][0];
  onWarning?.(
    `${file}: the weights add up to ${amountText(total)}, not 1. The model holds no cash, so they were scaled to add up to 1: ${asset} counts as ${Number(((100 * weight) / total).toFixed(1))}%.`,
  );
}
