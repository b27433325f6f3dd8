import { InputError } from '../core/errors.js';
import { readAssetValues } from '../market/read/asset-values.js';
import { readCovariance } from '../market/read/covariance.js';
import type { Meaning } from '../market/read/value-headings.js';
import { inputFile } from '../node/files.js';
import type { Flags } from './flag-kinds.js';
import { warn } from './terminal.js';

const VALUE_FILES: Record<string, Meaning> = {
  holdings: 'shares',
  weights: 'weights',
  expectedReturns: 'figures',
  floor: 'figures',
  ceiling: 'figures',
};

/** Model options, with the files that they name read in. The column and the sheet go to the first of them. */
export async function loadModelFiles(model: Flags, { decimal, valueColumn, valueSheet }: Flags): Promise<Flags> {
  const keys = [...Object.keys(VALUE_FILES), 'covariance'].filter((key) => typeof model[key] === 'string');
  if (keys.length === 0 && (valueColumn ?? valueSheet) !== undefined)
    throw new InputError({
      path: valueColumn === undefined ? 'valueSheet' : 'valueColumn',
      cause: 'no file of holdings or other values is given',
      fix: 'Give one, or use --column and --sheet for the prices',
    });
  const loaded = { ...model };
  for (const key of keys) {
    const options = { decimal, onWarning: warn, ...(key === keys[0] && { column: valueColumn, sheet: valueSheet }) };
    loaded[key] =
      key === 'covariance'
        ? await readCovariance(inputFile(model[key]), options)
        : Object.fromEntries(await readAssetValues(inputFile(model[key]), { ...options, meaning: VALUE_FILES[key] }));
  }
  const [asset, figure] =
    Object.entries<number>(loaded.expectedReturns ?? {}).find(([, value]) => Math.abs(value) > 2) ?? [];
  if (asset)
    warn(
      `${model.expectedReturns}: ${asset} has ${figure}, which is ${100 * figure!}% a year. For ${figure}%, write the sign.`,
    );
  return loaded;
}
