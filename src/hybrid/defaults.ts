// The tuning of the decomposition. The values were set by trial, and are measured together on XXL (`npm run bench -- hybrid`).

/** What solves each sub-problem. Of the solvers that flip bits, it copes best with penalties. */
export const INNER_SOLVER = 'bulk-search';

/** The most bits in a sub-problem, and the most for a solver that can take only few, such as a simulated circuit. */
export const [BITS, FEW_BITS] = [64, 14];

/** The splits take turns in this order. Time windows come first, since they make every period feasible. */
export const CYCLE = ['time', 'asset', 'asset', 'time', 'asset', 'impact'] as const;

/** The most rounds without a time limit. The search ends sooner if a whole cycle brings nothing. */
export const ROUNDS = 6 * CYCLE.length;

/** The fewest and the most assets that are followed through time together. */
export const [FEWEST_ASSETS, MOST_ASSETS] = [2, 4];

/** The penalty for Leap, as a multiple of the derived one. It is a judgement: the service was never tried. */
export const LEAP_PENALTY = 2;
