import { range } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { baseName } from '../core/input-file.js';
import { checkLimit, LIMITS } from '../core/size-limits.js';
import type { Moments } from '../market/moments.js';
import { FieldReader } from '../table/fields.js';

const ASSET_LINE = ['mean', 'deviation'];
const PAIR_LINE = ['i', 'j', 'correlation'];

/** The asset count, a line for each asset, and a line for each pair, counted from 1. */
export function parseOrLibrary(text: string, file: string): Moments {
  const reader = new FieldReader(text, file);
  const cutShort = (missing: string): InputError =>
    new InputError({ file, cause: `${missing} is missing`, fix: 'Add it, or fetch the file again' });
  reader.next();
  reader.expect(['count']);
  const size = reader.whole(reader.fields[0], 'asset count', 1, Infinity);
  checkLimit(size, LIMITS.assets, 'assets', 'Choose fewer', { file });

  const [returns, deviations] = [new Float64Array(size), new Float64Array(size)];
  for (let n = 0; n < size; n++) {
    if (!reader.next()) throw cutShort(`the line of asset ${n + 1} of ${size}`);
    reader.expect(ASSET_LINE);
    [returns[n], deviations[n]] = reader.fields.map((field, k) => reader.number(field, ASSET_LINE[k]));
    if (deviations[n] < 0) throw reader.error(`the deviation ${deviations[n]} is negative`, 'Correct it');
  }

  const covariance = new Float64Array(size * size).fill(NaN);
  deviations.forEach((own, n) => (covariance[n * size + n] = own ** 2));
  while (reader.next()) {
    reader.expect(PAIR_LINE);
    const [i, j] = [0, 1].map((k) => reader.whole(reader.fields[k], 'asset number', 1, size) - 1);
    const correlation = reader.number(reader.fields[2], 'correlation');
    if (Math.abs(correlation) > 1)
      throw reader.error(`the correlation ${correlation} is outside −1 to 1`, 'Correct it');
    covariance[i * size + j] = covariance[j * size + i] = correlation * deviations[i] * deviations[j];
  }
  const gap = covariance.findIndex(Number.isNaN);
  if (gap >= 0) throw cutShort(`the correlation of assets ${Math.floor(gap / size) + 1} and ${(gap % size) + 1}`);
  return { source: baseName(file), assets: range(size).map((n) => String(n + 1)), returns, covariance };
}

/** Whether a text opens as an OR-Library portfolio file does: a count alone on a line, and then numbers. */
export function isOrLibrary(text: string): boolean {
  return /^\s*\d+[ \t\r]*\n\s*[-+.\d]/.test(text.slice(0, 1000));
}
