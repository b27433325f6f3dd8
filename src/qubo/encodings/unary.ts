import { range } from '../../core/arrays.js';
import type { BitTerms, HoldingEncoding, Sides } from './encoding.js';

const SIDES = [
  ['up', 1],
  ['down', -1],
] as const;

/** Penalises a bit that is set while the one before is clear, and a holding that is both above and below its pivot. */
export function keepInOrder(terms: BitTerms, bits: Sides, weight: number): void {
  for (const side of [bits.up, bits.down]) {
    for (let k = 1; k < side.length; k++) {
      terms.addBit(side[k], weight);
      terms.addBitPair(side[k], side[k - 1], -weight);
    }
  }
  if (bits.up.length > 0 && bits.down.length > 0) terms.addBitPair(bits.up[0], bits.down[0], weight);
}

/** The count of ones. Many strings spell one holding. */
export const unary: HoldingEncoding = {
  weights: ({ above, below }) => ({ up: new Array<number>(above).fill(1), down: new Array<number>(below).fill(1) }),
  write: (offset, { up, down }) => ({
    up: up.map((_, k) => Number(k < offset)),
    down: down.map((_, k) => Number(k < -offset)),
  }),

  // The count of bits that differ, x + y − 2xy for each pair. It is the distance when both are in order, and else more.
  addDistance(terms, bits, before, rate) {
    for (const [side, sign] of SIDES) {
      bits[side].forEach((bit, k) => {
        if (typeof before === 'number') {
          const was = Math.max(0, Math.min(1, sign * before - k));
          terms.addConstant(rate * was);
          terms.addBit(bit, rate * (1 - 2 * was));
          return;
        }
        for (const either of [bit, before[side][k]]) terms.addBit(either, rate);
        terms.addBitPair(bit, before[side][k], -2 * rate);
      });
      // Initial holdings may lie beyond the bounds.
      if (typeof before === 'number') terms.addConstant(rate * Math.max(0, sign * before - bits[side].length));
    }
  },

  // With the ones first, bit k stands for unit k + 1.
  tabulate: (value, { above, below }) => ({
    up: range(above).map((k) => value(k + 1) - value(k)),
    down: range(below).map((k) => value(-k - 1) - value(-k)),
  }),
  keepTabulated: keepInOrder,
  pairs: (bits) => ({ valid: 0, distance: bits }),
};
