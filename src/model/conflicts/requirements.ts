// What the first portfolio of a plan must meet. A plan exists if that portfolio does, since it can then be kept.
import { turnoverCap } from '../limits/turnover.js';
import { convexSlopes, usage, usageKinks, usageRounding } from '../limits/usage.js';
import type { TrajectoryProblem } from '../trajectory.js';

/** The part of a problem that says which plans are feasible. */
export type Constraints = Pick<TrajectoryProblem, 'lower' | 'upper' | 'initial' | 'limits' | 'turnover'>;

/** min ≤ Σ_n use(n, u[n]) ≤ max, with `use` linear between each asset's `kinks`. */
export interface Requirement {
  min: number;
  max: number;
  use(asset: number, units: number): number;
  kinks(asset: number): number[];
  /** Whether a portfolio between two that meet it meets it too. */
  isConvex: boolean;
}

export function requirementsOf(problem: Constraints): Requirement[] {
  const { limits, lower, upper, initial } = problem;
  const cap = turnoverCap(problem, 0);
  const turnover: Requirement = {
    min: 0,
    max: cap,
    use: (n, units) => Math.abs(units - initial[n]),
    kinks: (n) => [Math.round(initial[n])],
    isConvex: true,
  };
  return [
    ...limits.map((limit): Requirement => ({
      min: limit.min - usageRounding(limit),
      max: limit.max + usageRounding(limit),
      use: (n, units) => usage(limit, n, units),
      kinks: (n) => usageKinks(limit, n, lower[n], upper[n]),
      isConvex: convexSlopes(limit, lower.length) !== undefined,
    })),
    ...(cap < Infinity ? [turnover] : []),
  ];
}
