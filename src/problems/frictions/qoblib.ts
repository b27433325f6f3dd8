import { InputError } from '../../core/errors.js';

const MAX_UNITS_BY_ASSETS: Record<number, number> = { 3: 3, 4: 4, 5: 4, 10: 4, 50: 20, 200: 50, 400: 100 };

/** The limit on positions that QOBLIB sets for this many assets. */
export function impliedMaxUnits(assets: number): number {
  if (assets in MAX_UNITS_BY_ASSETS) return MAX_UNITS_BY_ASSETS[assets];
  throw new InputError({
    path: 'maxUnits',
    cause: `this is missing, and has a default only for ${Object.keys(MAX_UNITS_BY_ASSETS).join(', ')} assets, not ${assets}`,
    fix: 'Give the most units to hold, long and short together',
  });
}

export function missingRisk(): InputError {
  return new InputError({
    path: 'risk',
    cause: 'the frictions model needs a risk weight',
    fix: 'Give one, such as 1e-4; QOBLIB uses 0 to 1e-2',
  });
}
