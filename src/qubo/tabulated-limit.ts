import type { Limit } from '../model/limits/limit.js';
import { usage } from '../model/limits/usage.js';
import type { QuboBuilder } from './builder.js';

/**
 * Adds weight · (usage + slack − max)² for a limit of any shape. Holdings are in unary bits, set from the first on, so
 * usage is linear in them: bit k adds the usage of unit k + 1. A further penalty of `weight` falls on a bit set while
 * the one before is clear, and on a holding with bits set both above and below its pivot.
 */
export function addTabulatedLimit(
  builder: QuboBuilder,
  limit: Limit,
  holdings: { pivot: number; up: number[]; down: number[] }[],
  slack: [bit: number, weight: number][],
  weight: number,
): void {
  const terms = [...slack];
  let constant = -limit.max;
  holdings.forEach(({ pivot, up, down }, n) => {
    constant += usage(limit, n, pivot);
    for (const [bits, sign] of [
      [up, 1],
      [down, -1],
    ] as const) {
      bits.forEach((bit, k) => {
        const step = usage(limit, n, pivot + sign * (k + 1)) - usage(limit, n, pivot + sign * k);
        if (step !== 0) terms.push([bit, step]);
        if (k === 0) return;
        builder.addBit(bit, weight);
        builder.addBitPair(bit, bits[k - 1], -weight);
      });
    }
    if (up.length > 0 && down.length > 0) builder.addBitPair(up[0], down[0], weight);
  });
  builder.addConstant(weight * constant ** 2);
  terms.forEach(([bit, step], k) => {
    builder.addBit(bit, weight * step * (step + 2 * constant));
    for (let j = 0; j < k; j++) builder.addBitPair(bit, terms[j][0], 2 * weight * step * terms[j][1]);
  });
}
