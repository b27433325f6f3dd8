import { toRows } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { firstAsymmetry, isSemidefinite } from './covariance.js';
import type { TableOptions } from './options.js';
import { readAssetMatrix, type AssetMatrix } from './read-asset-matrix.js';

/** A square table that must be a covariance. */
export async function readCovariance(file: string, options: TableOptions = {}): Promise<AssetMatrix> {
  const { assets, matrix } = await readAssetMatrix(file, options);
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
