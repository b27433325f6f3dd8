// The tuning of the relaxation. Its bound is valid whatever these are. They were set by trial, and are measured together by
// `npm run bench -- bounds mandate shares`.
import type { TrajectoryProblem } from '../../model/trajectory.js';

/** The solver stops when no holding moves by more than this share of its range. */
export const TOLERANCE = 1e-9;

/** The rough cost of one step, in multiplications: two triangular solves, and a projection worth 400 for each holding. */
export const stepWork = ({ assets, periods }: TrajectoryProblem): number =>
  periods.length * assets.length * (assets.length + 400);

/** The rough time to the first bound, which cannot be cut short: two factorisations a period, and a few steps. */
export const setUpSeconds = ({ assets, periods }: TrajectoryProblem): number =>
  (periods.length * assets.length ** 2 * (assets.length / 3 + 200)) / 1e9;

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

/** The hull relaxation, for problems with an asset count or a minimum weight. Costs are shares of a usual holding's. */
export const HULL = {
  /** The largest problems that it takes: assets, and assets × periods², which counts the runs of their paths. */
  mostAssets: 1000,
  mostRuns: 1e6,
  /** The most columns beside the keys. Factorising more would hold up a stop. */
  mostColumns: 700,
  /** Without a lower count, a usual holding is one in this many. */
  usualCount: 20,
  /** A row's penalty for missing by a usual holding. */
  penalty: 500,
  /** The penalties grow by `stiffening`, up to `mostStiffness`, when an update leaves `stalled` of the squared residuals. */
  stiffening: 10,
  mostStiffness: 1e12,
  stalled: 0.25,
  /** Squared residuals under this, in usual holdings, are rounding. */
  leastMiss: 1e-18,
  /** The multipliers are updated when the rows' gap is over this share of the paths'. */
  updateShare: 0.1,
  /** The most times that the slacks are looked at between two pricings. */
  rowPasses: 6,
  /** The most paths that join in a round, and the least gain of one as a share of the best. */
  newcomers: 10,
  gainShare: 0.02,
  /** Gains and prices under these are rounding. */
  leastGain: 1e-14,
  leastPrice: 1e-9,
  /** The ridge on a column, as a share of its own curvature, and the least curvature of any. */
  ridge: 1e-12,
  leastCurvature: 1e-18,
  /** A box is solved until its bound could rise by only this share of what it lacks, and a plan to within this cost. */
  precision: 0.05,
  planPrecision: 1e-6,
  /** The most rounds for one box, and the work between looks at the clock. */
  mostRounds: 200,
  workBetweenLooks: 1e6,
  /** The margin of a bound, as a share of the sizes of its terms with every holding at its largest: some 50 roundings. */
  rounding: 1e-14,
};

/** The search for the diagonal part of the risk. */
export const SPLIT = {
  /** An asset with less of its variance than this left unexplained by the others makes the matrix singular. */
  leastPivot: 1e-7,
  /** No diagonal is sought if the cubes of the distinct matrices' sizes add up to more than this. */
  mostWork: 2e9,
  /** The most assets that get a diagonal, and the most that their number cubed may be over all the matrices. */
  mostChosen: 100,
  stepWork: 2e6,
  /** The barrier's weight, where the assets' have a mean of 1. */
  barrier: 0.1,
  /** A fit ends after so many steps, or when one promises less than `leastGain` for each asset, or must be this short. */
  newtonSteps: 6,
  leastGain: 1e-3,
  shortestStep: 1e-3,
  /** The weight of an asset that has not been held in part so far, as a share of the mean. It may be, deeper in the tree. */
  leastWeight: 0.02,
};
