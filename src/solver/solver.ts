import { z } from 'zod';
import type { TrajectoryProblem } from '../model/trajectory.js';
import type { Problem } from '../problems/problem.js';
import type { Run } from './run.js';

/** What a solver says of its own work, beside the answers that it offered. */
export interface Outcome {
  /** True only if no feasible answer is better than the best one offered. */
  proven?: boolean;
  /** Figures particular to the method, as JSON. */
  details?: Record<string, unknown>;
  /** What a reader must know, such as that the hardware was simulated. */
  notes?: string[];
}

/** A method of solution. It offers answers to the run, which has the model score them. */
export interface Solver<Options = unknown> {
  name: string;
  /** One line for `tensorfolio solvers`. */
  summary: string;
  /** A strict schema of the solver's own options, with their defaults and descriptions. None if absent. */
  options?: z.ZodType<Options>;
  /** Why it cannot take this problem, or undefined if it can. Quick, and called before `solve`. */
  declines?(problem: Problem, options: Options): string | undefined;
  solve(problem: Problem, run: Run, options: Options): Promise<Outcome | void>;
}

export const noOptions = z.strictObject({});

interface TrajectorySolver<Options> extends Pick<Solver<Options>, 'name' | 'summary' | 'options'> {
  declines?(problem: TrajectoryProblem, options: Options): string | undefined;
  solve(problem: TrajectoryProblem, run: Run, options: Options): Promise<Outcome | void>;
}

/** A solver that works on periods and holdings, and so declines a bare QUBO. */
export function trajectorySolver<Options>(solver: TrajectorySolver<Options>): Solver<Options> {
  return {
    ...solver,
    declines: (problem, options) =>
      problem.kind === 'qubo' ? 'it needs a portfolio problem, not a bare QUBO' : solver.declines?.(problem, options),
    solve: (problem, run, options) => solver.solve(problem as TrajectoryProblem, run, options),
  };
}
