// The flags that say how returns and covariance are estimated, or supply them.
import type { InputFile } from '../core/input-file.js';
import type { EstimateOptions } from '../market/estimators.js';
import type { SideFileOptions } from '../table/options.js';
import { choice, number, text } from './flag.js';
import { readWith, type FileFlagsFor } from './values.js';

async function readMatrix(file: InputFile, options: SideFileOptions): Promise<EstimateOptions['covariance']> {
  const { readCovariance } = await import('../market/read/covariance.js');
  const { assets, matrix } = await readCovariance(file, options);
  return { assets, matrix: Float64Array.from(matrix) };
}

export const estimateFlags = {
  estimator: choice('<name>', ['sample', 'ewma', 'ledoit-wolf'], 'of covariance; default sample'),
  halfLife: number('<days>', 'of ewma; default a third of the window'),
  expectedReturns: readWith(
    async (file, options) => (await import('../market/read/asset-values.js')).readExpectedReturns(file, options),
    text('<file>', 'your own yearly returns by asset'),
  ),
  covariance: readWith(readMatrix, text('<file>', 'your own yearly covariance matrix, with named rows and columns')),
} satisfies FileFlagsFor<EstimateOptions>;
