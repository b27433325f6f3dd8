import { usage, type Limit } from '../model/limits.js';
import type { QuboBuilder } from './builder.js';

/**
 * Adds weight · (usage + slack − max)² for a concentration limit. In unary bits that fill from the first, usage is linear:
 * the bit that crosses the threshold counts the whole holding, and each later one a unit. A bit set before its turn
 * pays the same weight.
 */
export function addConcentration(
  builder: QuboBuilder,
  limit: Limit,
  holdings: { pivot: number; bits: number[] }[],
  slack: [bit: number, weight: number][],
  weight: number,
): void {
  const terms = [...slack];
  let constant = -limit.max;
  holdings.forEach(({ pivot, bits }, n) => {
    constant += usage(limit, n, pivot);
    bits.forEach((bit, k) => {
      const step = usage(limit, n, pivot + k + 1) - usage(limit, n, pivot + k);
      if (step !== 0) terms.push([bit, step]);
      if (k === 0) return;
      builder.addBit(bit, weight);
      builder.addBitPair(bit, bits[k - 1], -weight);
    });
  });
  builder.addConstant(weight * constant ** 2);
  terms.forEach(([bit, step], k) => {
    builder.addBit(bit, weight * step * (step + 2 * constant));
    for (const [other, otherStep] of terms.slice(0, k)) builder.addBitPair(bit, other, 2 * weight * step * otherStep);
  });
}
