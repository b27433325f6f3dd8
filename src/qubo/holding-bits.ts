import { range } from '../core/arrays.js';
import { convexSlopes } from '../model/limits/usage.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { binaryWeights } from './builder.js';

/** How one asset's holding is written in bits: pivot + up − down, each of the two a weighted sum of bits. */
export interface HoldingBits {
  pivot: number;
  up: number[];
  down: number[];
}

/**
 * The pivot is where the costs have a kink, since |u − pivot| is then up + down: at zero for an asset that can be
 * short, and else at its lower bound. Bits are binary, or else unary: under linear fees, since |Δu| is then the number
 * of bits that differ, and under a limit whose usage is not a · u + b · |u|.
 */
export function holdingBits({ lower, upper, costs, limits }: TrajectoryProblem): HoldingBits[] {
  const unary = costs.tradeLinear.some(Boolean) || limits.some((limit) => !convexSlopes(limit, lower.length));
  const weights = (top: number): number[] => (unary ? new Array<number>(top).fill(1) : binaryWeights(top));
  return range(lower.length).map((n) => {
    const pivot = Math.max(lower[n], Math.min(upper[n], 0));
    return { pivot, up: weights(upper[n] - pivot), down: weights(pivot - lower[n]) };
  });
}
