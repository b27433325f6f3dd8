import { range } from '../../core/arrays.js';
import type { HoldingEncoding, Sides } from './encoding.js';

/** Each bit with the offset that it stands for. */
const placed = ({ up, down }: Sides): [bit: number, offset: number][] => [
  ...up.map((bit, k): [number, number] => [bit, k]),
  ...down.map((bit, k): [number, number] => [bit, -k - 1]),
];

/** The place of the single one, under the penalty (Σ x − 1)². The first bit stands for the pivot, and has weight 0. */
export const oneHot: HoldingEncoding = {
  weights: ({ above, below }) => ({ up: range(above + below > 0 ? above + 1 : 0), down: range(below + 1).slice(1) }),
  write: (offset, { up, down }) => ({
    up: up.map((weight) => Number(weight === offset)),
    down: down.map((weight) => Number(weight === -offset)),
  }),

  keepValid(terms, { up, down }, weight) {
    const bits = [...up, ...down];
    if (bits.length > 0) terms.addConstant(weight);
    bits.forEach((bit, k) => {
      terms.addBit(bit, -weight);
      for (let j = 0; j < k; j++) terms.addBitPair(bit, bits[j], 2 * weight);
    });
  },
  // Two ones add up, and no one at all pays no fee.
  canCheat: true,

  addDistance(terms, bits, before, rate) {
    const own = placed(bits);
    if (typeof before === 'number') {
      terms.addConstant(rate * Math.abs(before));
      for (const [bit, offset] of own) terms.addBit(bit, rate * (Math.abs(offset - before) - Math.abs(before)));
      return;
    }
    for (const [earlier, was] of placed(before))
      for (const [bit, offset] of own)
        if (offset !== was) terms.addBitPair(bit, earlier, rate * Math.abs(offset - was));
  },

  tabulate(value, span) {
    const { up, down } = oneHot.weights(span);
    return { up: up.map((weight) => value(weight) - value(0)), down: down.map((weight) => value(-weight) - value(0)) };
  },
  pairs: (bits) => ({ valid: (bits * (bits - 1)) / 2, distance: bits * (bits - 1) }),
};
