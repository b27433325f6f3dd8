// A quick search, for figures that are only a guide.
import { suitsTransfers } from '../classical/search/transfers.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { solverOptions, type SolveSettings } from '../solver/run-solver.js';
import { Run, type RunSettings } from '../solver/run.js';
import { findSolver } from './solvers.js';

/** In fine units this is about a tenth of the usual search. Problems in few units are quick anyway. */
export const briefSearch = (problem: TrajectoryProblem): { solver: string } & Pick<SolveSettings, 'options'> =>
  suitsTransfers(problem) ? { solver: 'pooled-search', options: { rounds: 2 } } : { solver: 'auto' };

/** The best objective that a brief search reaches from a feasible plan. */
export async function briefSolve(problem: TrajectoryProblem, settings: RunSettings, start: number[]): Promise<number> {
  const { solver: name, options } = briefSearch(problem);
  const [solver, run] = [findSolver(name), new Run(problem, settings)];
  run.offer(start);
  await solver.solve(problem, run, solverOptions(solver, options));
  return run.incumbent;
}
