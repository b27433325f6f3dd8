// A problem's holdings in the bits of its encoding.
import { dot, range } from '../core/arrays.js';
import { alternatives } from '../core/wording.js';
import { convexSlopes } from '../model/limits/usage.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import type { HoldingEncoding, Sides, Span } from './encodings/encoding.js';
import { ENCODING_NAMES, ENCODINGS, type EncodingName } from './encodings/list.js';

declare module '../model/trajectory.js' {
  interface TrajectoryProblem {
    /** How its QUBO writes a holding, if not as by default, and the multiple of the derived penalties that it has. */
    encoding?: EncodingName;
    penaltyScale?: number;
  }
}

/** One asset's holding: the pivot, with the weights of the bits that add to it and of those that take from it. */
export interface HoldingBits extends Span, Sides {
  pivot: number;
}

/** What a problem has that an encoding cannot express exactly, if anything. */
function beyond({ costs, limits, lower }: TrajectoryProblem, encoding: HoldingEncoding): string | undefined {
  if (!encoding.addDistance && costs.tradeLinear.some(Boolean)) return 'linear fees';
  const limit = encoding.tabulate ? undefined : limits.find((each) => !convexSlopes(each, lower.length));
  return limit && `the limit on ${limit.name}`;
}

/** By default the encoding is binary, or unary where binary will not do. */
export const encodingName = (problem: TrajectoryProblem): EncodingName =>
  problem.encoding ?? (beyond(problem, ENCODINGS.binary) ? 'unary' : 'binary');

export const encodingOf = (problem: TrajectoryProblem): HoldingEncoding => ENCODINGS[encodingName(problem)];

/** Why the encoding that was asked for will not do, if it will not. */
export function inexpressible(problem: TrajectoryProblem): string | undefined {
  const what = problem.encoding && beyond(problem, ENCODINGS[problem.encoding]);
  if (!what) return undefined;
  const others = ENCODING_NAMES.filter((name) => !beyond(problem, ENCODINGS[name]));
  return `the ${problem.encoding} encoding cannot express ${what} exactly, as ${alternatives(others)} can`;
}

export function holdingBits(problem: TrajectoryProblem): HoldingBits[] {
  const { lower, upper } = problem;
  const encoding = encodingOf(problem);
  return range(lower.length).map((n) => {
    const pivot = Math.max(lower[n], Math.min(upper[n], 0));
    const span = { above: upper[n] - pivot, below: pivot - lower[n] };
    return { pivot, ...span, ...encoding.weights(span) };
  });
}

/**
 * The units that a holding's bits spell. Bits that are invalid in their encoding spell none. They are read as one unit over
 * the upper bound, so that the model finds the plan infeasible.
 */
export function readHolding(encoding: HoldingEncoding, holding: HoldingBits, bits: Sides): number {
  const offset = dot(holding.up, bits.up) - dot(holding.down, bits.down);
  const spelt = encoding.keepValid && encoding.write(offset, holding);
  const isValid =
    !spelt || (['up', 'down'] as const).every((side) => spelt[side].every((bit, k) => bit === bits[side][k]));
  const isWithin = offset <= holding.above && offset >= -holding.below;
  return holding.pivot + (isValid && isWithin ? offset : holding.above + 1);
}
