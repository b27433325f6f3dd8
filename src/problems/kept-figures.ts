import { listed } from '../core/wording.js';
import { assetFinder } from '../market/by-asset.js';
import type { EstimateOptions } from '../market/estimators.js';
import type { Situation } from './rebalancing.js';

type Figures = Pick<EstimateOptions, 'expectedReturns' | 'covariance'>;

/** The user's own returns and covariance, with zeros for the kept assets that they lack, so that those block no plan. */
export function withFiguresForKept(
  { table, shares, isKept }: Situation,
  { expectedReturns, covariance }: Figures,
): { figures: Figures; cautions: string[] } {
  const cautions: string[] = [];
  const lackedBy = (names: string[], what: string): string[] => {
    const find = assetFinder(names);
    const lacking = table.assets.filter((asset, n) => isKept[n] && find(asset) < 0);
    const held = lacking.filter((asset) => shares[table.assets.indexOf(asset)] > 0);
    if (held.length > 0) cautions.push(`Kept, and counted as having no ${what}, since none is given: ${listed(held)}.`);
    return lacking;
  };
  const figures: Figures = {};
  if (expectedReturns) {
    const zeros = lackedBy(Object.keys(expectedReturns), 'return').map((asset) => [asset, 0]);
    figures.expectedReturns = { ...expectedReturns, ...Object.fromEntries(zeros) };
  }
  const size = covariance?.assets.length ?? 0;
  if (covariance?.matrix.length === size ** 2) {
    const assets = [...covariance.assets, ...lackedBy(covariance.assets, 'risk')];
    const matrix = new Float64Array(assets.length ** 2);
    covariance.matrix.forEach((value, at) => (matrix[Math.floor(at / size) * assets.length + (at % size)] = value));
    figures.covariance = { assets, matrix };
  }
  return { figures, cautions };
}
