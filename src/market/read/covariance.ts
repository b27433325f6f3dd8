import { toRows } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import type { InputFile } from '../../core/input-file.js';
import type { SideFileOptions } from '../../table/options.js';
import { firstAsymmetry, isSemidefinite } from '../covariance.js';
import { readAssetMatrix, type AssetMatrix } from './asset-matrix.js';

/** A square table that must be a covariance. */
export async function readCovariance(input: InputFile, options: SideFileOptions = {}): Promise<AssetMatrix> {
  const file = input.path;
  const { assets, matrix } = await readAssetMatrix(input, options);
  const rows = toRows(matrix, assets.length);
  const entry = firstAsymmetry(rows);
  if (entry) {
    const [i, j] = entry;
    throw new InputError({
      file,
      cause: `the row of ${assets[i]} has ${rows[i][j]} for ${assets[j]}, but that of ${assets[j]} has ${rows[j][i]} for ${assets[i]}`,
      fix: 'Make the covariance matrix symmetric',
    });
  }
  if (rows.every((row, n) => row[n] === 1))
    options.onWarning?.(`${file}: every variance is 1. If these are correlations, give covariances instead.`);
  if (!isSemidefinite(matrix))
    options.onWarning?.(`${file}: some portfolios have a negative variance, so this is no true covariance matrix.`);
  return { assets, matrix };
}
