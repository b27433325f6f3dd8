import type { Limit } from '../model/limits/limit.js';
import { usage } from '../model/limits/usage.js';
import type { BitTerms, HoldingEncoding, Sides } from './encodings/encoding.js';
import type { HoldingBits } from './holding-bits.js';

/** What each bit of an asset's holding adds to a limit's usage. */
export const usageSteps = (encoding: HoldingEncoding, limit: Limit, asset: number, holding: HoldingBits): Sides =>
  encoding.tabulate!((offset) => usage(limit, asset, holding.pivot + offset), holding);

/** Adds weight · (usage + slack − max)² for a limit of any shape, in an encoding that makes its usage linear in the bits. */
export function addTabulatedLimit(
  builder: BitTerms,
  encoding: HoldingEncoding,
  limit: Limit,
  holdings: [holding: HoldingBits, bits: Sides][],
  slack: [bit: number, weight: number][],
  weight: number,
): void {
  const terms = [...slack];
  let constant = -limit.max;
  holdings.forEach(([holding, bits], n) => {
    constant += usage(limit, n, holding.pivot);
    const steps = usageSteps(encoding, limit, n, holding);
    for (const side of ['up', 'down'] as const)
      steps[side].forEach((step, k) => step !== 0 && terms.push([bits[side][k], step]));
    encoding.keepTabulated?.(builder, bits, weight);
  });
  builder.addConstant(weight * constant ** 2);
  terms.forEach(([bit, step], k) => {
    builder.addBit(bit, weight * step * (step + 2 * constant));
    for (let j = 0; j < k; j++) builder.addBitPair(bit, terms[j][0], 2 * weight * step * terms[j][1]);
  });
}
