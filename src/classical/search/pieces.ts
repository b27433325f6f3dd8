import { range } from '../../core/arrays.js';
import { usage, usageKinks, usageRange } from '../../model/limits/usage.js';
import type { TrajectoryProblem } from '../../model/trajectory.js';

/** A range of one asset's holding, on which its usage of limit k is offsets[k] + slopes[k] · units. */
export interface Piece {
  low: number;
  high: number;
  offsets: number[];
  slopes: number[];
}

type Shape = Pick<TrajectoryProblem, 'lower' | 'upper' | 'limits'>;

/** The longest ranges of asset n's holding on which every limit is linear, from the lowest. */
function linearPieces({ lower, upper, limits }: Shape, n: number): Piece[] {
  const line = (low: number, high: number): Piece => {
    const slopes = limits.map((limit) => (high > low ? usage(limit, n, low + 1) - usage(limit, n, low) : 0));
    return { low, high, slopes, offsets: limits.map((limit, k) => usage(limit, n, low) - slopes[k] * low) };
  };
  const liesOn = ({ low, high, offsets, slopes }: Piece, units: number): boolean =>
    high > low && limits.every((limit, k) => usage(limit, n, units) === offsets[k] + slopes[k] * units);
  const inner = limits.flatMap((limit) => usageKinks(limit, n, lower[n], upper[n]));
  const kinks = [...new Set([lower[n], ...inner.filter((kink) => kink > lower[n] && kink < upper[n]), upper[n]])];
  const pieces: Piece[] = [];
  // A kink joins the stretch before it or the one after it, if it lies on that stretch's line.
  kinks
    .sort((a, b) => a - b)
    .forEach((kink, k) => {
      const [before, after] = [pieces.at(-1), kinks[k + 1] > kink + 1 ? line(kink + 1, kinks[k + 1] - 1) : undefined];
      if (before && liesOn(before, kink)) before.high = kink;
      else if (after && liesOn(after, kink)) after.low = kink;
      else pieces.push(line(kink, kink));
      if (after) pieces.push(after);
    });
  return pieces;
}

/**
 * Each asset's pieces, less those that break a limit whatever the other assets hold, such as the holdings under a minimum
 * weight. With them come the least and the most that each limit's total could be within the bounds.
 */
export function piecesOf(shape: Shape): { pieces: Piece[][]; reach: [least: number, most: number][] } {
  const { lower, upper, limits } = shape;
  const ranges = limits.map((limit) => range(lower.length).map((n) => usageRange(limit, n, lower[n], upper[n])));
  const reach = ranges.map((own) => own.reduce(([least, most], [low, high]) => [least + low, most + high], [0, 0]));
  const pieces = range(lower.length).map((n) => {
    const all = linearPieces(shape, n);
    const allowed = all.filter(({ low, high, offsets, slopes }) =>
      limits.every(({ max }, k) => {
        const least = offsets[k] + Math.min(slopes[k] * low, slopes[k] * high);
        return reach[k][0] - ranges[k][n][0] + least <= max;
      }),
    );
    return allowed.length > 0 ? allowed : all;
  });
  return { pieces, reach };
}
