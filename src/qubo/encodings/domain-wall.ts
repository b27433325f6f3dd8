import type { HoldingEncoding } from './encoding.js';
import { keepInOrder, unary } from './unary.js';

/** Ones, then zeros (Chancellor, 2019): unary bits under the penalty Σ x[k+1] · (1 − x[k]). Only one string spells a holding. */
export const domainWall: HoldingEncoding = {
  ...unary,
  keepValid: keepInOrder,
  pairs: (bits) => ({ valid: bits, distance: bits }),
};
