import { screeningNotes } from '../cluster/screening.js';
import { InputError } from '../core/errors.js';
import { prepare } from '../experiment/prepare.js';
import { readProblem } from '../experiment/read-problem.js';
import type { PriceTable } from '../market/prices.js';
import { readAssetValues } from '../market/read-asset-values.js';
import { readCovariance } from '../market/read-covariance.js';
import { readPrices } from '../market/read-prices.js';
import { syntheticMarket } from '../market/synthetic.js';
import type { Meaning } from '../market/value-headings.js';
import { selectWindow } from '../market/window.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import type { Problem } from '../solver/problem.js';
import { given, type Flags } from './flag-kinds.js';
import { priceFlags, problemFlags } from './flags.js';
import { inform, warn } from './terminal.js';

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
        ? await readCovariance(model[key], options)
        : Object.fromEntries(await readAssetValues(model[key], { ...options, meaning: VALUE_FILES[key] }));
  }
  const [asset, figure] =
    Object.entries<number>(loaded.expectedReturns ?? {}).find(([, value]) => Math.abs(value) > 2) ?? [];
  if (asset)
    warn(
      `${model.expectedReturns}: ${asset} has ${figure}, which is ${100 * figure!}% a year. For ${figure}%, write the sign.`,
    );
  return loaded;
}

/** Accounts for the assets that screening kept out of a problem. */
export function warnOfScreening({ assets }: PriceTable, { spec }: TrajectoryProblem): void {
  if (spec.model !== 'dynamic') return;
  const kept = new Set(spec.members?.flat() ?? spec.assets);
  screeningNotes(assets.filter((asset) => !kept.has(asset))).forEach(inform);
}
