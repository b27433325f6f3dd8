import { largestMagnitude, sum } from '../../core/arrays.js';
import type { InputFile } from '../../core/input-file.js';
import { amountText, quoted } from '../../core/wording.js';
import { cashText, readListing } from './value-listing.js';
import type { ValueOptions } from './value-rows.js';

/** One number for each asset, such as weights or expected returns, in the file's order. `12%` is 0.12. */
export async function readAssetValues(input: InputFile, options: ValueOptions = {}): Promise<Map<string, number>> {
  const { path: file } = input;
  const { meaning = 'shares', prices: table, onWarning } = options;
  const { values, cash, hasPercentSigns, layout, priceOf } = await readListing(input, options);
  const heading = quoted(layout.heading);

  if (meaning === 'weights' && layout.holds === 'quantity' && table !== undefined) {
    onWarning?.(`${file}: valued the shares under ${heading} at their last prices, to give weights.`);
    for (const [asset, count] of values) values.set(asset, count * (priceOf(asset) ?? 1));
  }
  // A workbook stores 8% as 0.08, whatever the heading says.
  const inPercent =
    !hasPercentSigns && /%|percent/i.test(String(layout.heading)) && largestMagnitude([...values.values()]) > 1;
  if (inPercent) {
    onWarning?.(`${file}: read ${heading} as percentages.`);
    for (const [asset, value] of values) values.set(asset, value / 100);
  }
  if (cash.length > 0) onWarning?.(`${file}: left out ${cashText(cash)}, as the model holds none.`);
  if (meaning === 'weights' && !layout.holds) warnOfTotal(file, values, options);
  return values;
}

/** Yearly returns by asset, with a warning of one so large that it is probably a percentage without its sign. */
export async function readExpectedReturns(input: InputFile, options: ValueOptions): Promise<Record<string, number>> {
  const returns = await readAssetValues(input, { ...options, meaning: 'figures' });
  const suspect = [...returns].find(([, value]) => Math.abs(value) > 2);
  if (suspect) {
    const [asset, figure] = suspect;
    options.onWarning?.(
      `${input.path}: ${asset} has ${figure}, which is ${100 * figure}% a year. For ${figure}%, write the sign.`,
    );
  }
  return Object.fromEntries(returns);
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
