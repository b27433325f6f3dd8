import { binaryWeights, digits } from '../builder.js';
import type { HoldingEncoding } from './encoding.js';

/** Bits of weights 1, 2, 4, …, of which the last is cut so that none can pass the bound. */
export const binary: HoldingEncoding = {
  weights: ({ above, below }) => ({ up: binaryWeights(above), down: binaryWeights(below) }),
  write: (offset, { up, down }) => ({ up: digits(offset, up), down: digits(-offset, down) }),
  pairs: () => ({ valid: 0, distance: 0 }),
};
