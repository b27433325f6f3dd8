import { InputError } from '../core/errors.js';
import { prepare } from '../experiment/prepare.js';
import { readProblem } from '../experiment/read-problem.js';
import type { PriceTable } from '../market/prices.js';
import { readAssetMatrix } from '../market/read-asset-matrix.js';
import { readAssetValues } from '../market/read-asset-values.js';
import { readPrices } from '../market/read-prices.js';
import { syntheticMarket } from '../market/synthetic.js';
import { selectWindow } from '../market/window.js';
import type { Problem } from '../solver/problem.js';
import { given, type Flags } from './flag-kinds.js';
import { priceFlags, problemFlags } from './flags.js';
import { warn } from './terminal.js';

export const pricePaths = (paths: string[], { prices = [] }: Flags): string[] => [...paths, ...prices];

export async function loadPrices(paths: string[], flags: Flags): Promise<PriceTable> {
  const files = pricePaths(paths, flags);
  const options = given(flags, priceFlags());
  return files.length > 0
    ? readPrices(files, { ...options, onWarning: warn })
    : selectWindow(syntheticMarket(), options);
}

/** A problem from its file, or else size XS of the synthetic market. */
export async function loadProblem(path: string | undefined, flags: Flags): Promise<Problem> {
  const options = given(flags, problemFlags());
  if (path !== undefined) return readProblem(path, options);
  const [stray] = Object.keys(options);
  if (stray) throw new InputError({ path: stray, cause: 'no problem is given', fix: 'Name a frictions problem' });
  return prepare(syntheticMarket(), { size: 'XS' });
}

/** Model options, with the files that they name read in. */
export async function loadModelFiles(
  model: Flags,
  { decimal, valueColumn: column, valueSheet: sheet }: Flags,
): Promise<Flags> {
  const options = { decimal, sheet, onWarning: warn };
  const loaded = { ...model };
  for (const key of ['weights', 'holdings', 'expectedReturns', 'floor', 'ceiling']) {
    if (typeof model[key] === 'string')
      loaded[key] = Object.fromEntries(await readAssetValues(model[key], { ...options, column }));
  }
  if (model.covariance !== undefined) loaded.covariance = await readAssetMatrix(model.covariance, options);
  return loaded;
}
