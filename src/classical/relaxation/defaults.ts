// The tuning of the relaxation. Its bound is valid whatever these are. They were set by trial, and are measured together by
// `npm run bench -- bounds mandate shares`.
import type { TrajectoryProblem } from '../../model/trajectory.js';

/** The solver stops when no holding moves by more than this share of its range. */
export const TOLERANCE = 1e-9;

/** The rough cost of one step, in multiplications: two triangular solves, and a projection worth 400 for each holding. */
export const stepWork = ({ assets, periods }: TrajectoryProblem): number =>
  periods.length * assets.length * (assets.length + 400);

/** The most steps without a time limit: some ten seconds on the largest problems. */
export const defaultIterations = (problem: TrajectoryProblem): number =>
  Math.ceil(Math.min(20_000, 1e10 / stepWork(problem)));

/** Steps between looks at the clock and the residual: some 20 ms. */
export const stride = (problem: TrajectoryProblem): number =>
  Math.max(5, Math.min(25, Math.floor(2e7 / stepWork(problem))));

/** A bound costs many steps, so the next is worked out when the steps have grown by this factor. */
export const BOUND_SPACING = 1.2;

/** When the iteration restarts. The factors 0.2 and 0.36 are those of Lu and Yang's restarted Halpern method. */
export const RESTARTS = {
  /** No sooner than after this many steps. */
  soonest: 4,
  /** When the error has fallen to this share of that at the last restart. */
  decay: 0.2,
  /** Or else after this many steps, given the steps in all. */
  latest: (iterations: number): number => Math.min(400, 10 + 0.36 * iterations),
};

/** The step size stays within `range` times its first value. A change factorises the risk again, so its logarithm must pass `least`. */
export const STEP_CHANGES = { range: 1e4, least: 0.5 };

/** The search for the nearest plan within the limits, when rounding misses one. */
export const REPAIR = { pool: 4, rounds: 2 };
