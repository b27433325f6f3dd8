import { isGross } from './gross.js';
import type { Limit, LimitKind } from './limit.js';
import { isNet } from './net.js';

interface SideLimit extends Limit {
  /** 1 counts the units long, and −1 the units short. */
  sign: number;
}

export const side: LimitKind<SideLimit> = {
  usage: ({ sign }, _asset, units) => Math.max(0, sign * units),
  slopes: ({ sign }) => [sign / 2, 1 / 2],
};

/**
 * Limits on the long and the short units that every whole-unit portfolio already meets, but that tighten a relaxation.
 * Longs are (gross + net) / 2 and shorts (gross − net) / 2. Both are whole, so an odd sum of the two limits rounds
 * down.
 */
export function impliedSideLimits(limits: Limit[]): SideLimit[] {
  const [net, gross] = [limits.find(isNet), limits.find(isGross)];
  if (!net || !gross) return [];
  const sides = [
    { name: 'long', sign: 1, twice: gross.max + net.max },
    { name: 'short', sign: -1, twice: gross.max - net.min },
  ];
  return sides
    .filter(({ twice }) => twice % 2 === 1 && twice < 2 * gross.max)
    .map(({ name, sign, twice }) => ({ name, kind: 'side', sign, min: 0, max: (twice - 1) / 2 }));
}
