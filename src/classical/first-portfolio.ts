import { feasiblePortfolio } from '../model/portfolios.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import type { Run } from '../solver/run.js';
import { NO_PORTFOLIO } from '../solver/solver.js';

/** A portfolio within the limits for a search to start from, or else the note that says why there is none. */
export function firstPortfolio(problem: TrajectoryProblem, run: Run): Int32Array | string {
  const portfolio = feasiblePortfolio(problem, undefined, () => run.isOver());
  if (portfolio) return portfolio;
  return run.stopped === 'done' ? NO_PORTFOLIO : 'It was stopped before it had found a portfolio within the limits.';
}
