// The flags that say how returns and covariance are estimated, or supply them.
import type { InputFile } from '../../core/input-file.js';
import type { EstimateOptions } from '../../market/estimators.js';
import type { TableOptions } from '../../table/options.js';
import { choice, number, text } from '../flag.js';
import { warn } from '../terminal.js';
import { byAsset, readWith, type FileFlagsFor } from './values.js';

/** Reads yearly returns, and warns of one so large that it is probably a percentage without its sign. */
async function readReturns(file: InputFile, options: TableOptions): Promise<Record<string, number>> {
  const returns = await byAsset('figures')(file, options);
  const suspect = Object.entries(returns).find(([, value]) => Math.abs(value) > 2);
  if (suspect) {
    const [asset, figure] = suspect;
    warn(`${file.path}: ${asset} has ${figure}, which is ${100 * figure}% a year. For ${figure}%, write the sign.`);
  }
  return returns;
}

async function readMatrix(file: InputFile, options: TableOptions): Promise<EstimateOptions['covariance']> {
  const { readCovariance } = await import('../../market/read/covariance.js');
  const { assets, matrix } = await readCovariance(file, options);
  return { assets, matrix: Float64Array.from(matrix) };
}

export const estimateFlags = {
  estimator: choice('<name>', ['sample', 'ewma', 'ledoit-wolf'], 'of covariance; default sample'),
  halfLife: number('<days>', 'of ewma; default a third of the window'),
  expectedReturns: readWith(readReturns, text('<file>', 'your own yearly returns by asset')),
  covariance: readWith(readMatrix, text('<file>', 'your own yearly covariance matrix, with named rows and columns')),
} satisfies FileFlagsFor<EstimateOptions>;
