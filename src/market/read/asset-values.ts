import { largestMagnitude } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import type { InputFile } from '../../core/input-file.js';
import { checkLimit, LIMITS } from '../../core/size-limits.js';
import { listed, quoted } from '../../core/wording.js';
import { NumberReader } from '../../table/numbers.js';
import { openSheet } from '../../table/open-sheet.js';
import { checkPriceOptions } from './options.js';
import { contradicts } from './value-headings.js';
import { findValueLayout, noValues, type ValueOptions } from './value-layout.js';

/** One number for each asset, such as holdings or expected returns, in the file's order. `12%` is 0.12. */
export async function readAssetValues(
  { path: file, bytes }: InputFile,
  options: ValueOptions = {},
): Promise<Map<string, number>> {
  checkPriceOptions(options);
  const { sheet, layout } = await openSheet(
    file,
    await bytes(),
    { ...options, sheetFlag: '--value-sheet' },
    (sheet) => ({ sheet, layout: findValueLayout(sheet, options) }),
  );
  const numbers = new NumberReader(sheet, layout.firstLine, options);
  const values = new Map<string, number>();
  const blank = new Set<string>();
  const repeated = new Set<string>();
  let hasPercentSigns = false;
  layout.scan((asset, cell, line, short) => {
    const written = numbers.read(cell, line, asset);
    const value = short ? -Math.abs(written) : written;
    hasPercentSigns ||= String(cell).endsWith('%');
    const earlier = values.get(asset);
    if (Number.isNaN(value)) blank.add(asset);
    else if (earlier === undefined) values.set(asset, value);
    else if (layout.addsUp && Number.isFinite(earlier + value)) {
      values.set(asset, earlier + value);
      repeated.add(asset);
    } else
      throw new InputError({ file, line, cause: `${asset} is listed twice`, fix: 'Keep one value for each asset' });
    checkLimit(values.size + blank.size, LIMITS.assets, 'assets', 'Leave out what is not needed', { file, line });
  });
  if (values.size === 0) throw noValues(file);
  if (blank.size > 0) options.onWarning?.(`${file}: skipped ${listed([...blank])}, for which no value is given.`);
  if (repeated.size > 0) options.onWarning?.(`${file}: added up the rows of ${listed([...repeated])}.`);
  const { meaning = 'shares' } = options;
  if (options.column === undefined && contradicts(layout.heading, meaning))
    options.onWarning?.(
      `${file}: the values are headed ${quoted(layout.heading)}, but are read as ${meaning}. Shares go to --holdings, and weights to --weights.`,
    );
  // A workbook stores 8% as 0.08, whatever the heading says.
  if (hasPercentSigns || !/%|percent/i.test(String(layout.heading)) || largestMagnitude([...values.values()]) <= 1)
    return values;
  options.onWarning?.(`${file}: read ${quoted(layout.heading)} as percentages.`);
  return new Map([...values].map(([asset, value]) => [asset, value / 100]));
}
