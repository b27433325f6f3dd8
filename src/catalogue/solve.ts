import { checkProblem, checkSettings } from '../core/arguments.js';
import { validate } from '../core/validate.js';
import { conflictingLimits } from '../model/conflicts.js';
import type { Problem } from '../problems/problem.js';
import { observerInOwnSense, resultInOwnSense } from '../solver/own-sense.js';
import { withBound, type Result } from '../solver/result.js';
import { runSettingsSchema, runSolver, type SolveSettings } from '../solver/run-solver.js';
import type { Solver } from '../solver/solver.js';
import { findSolver } from './solvers.js';
import { referenceBound } from './reference.js';

export interface SolveOptions extends SolveSettings {
  /** A built-in solver's name, or your own solver. Default `auto`. */
  solver?: string | Solver;
  /** Whether to work out a bound afterwards, to show beside an unproven answer. Default true. */
  bound?: boolean;
}

/** The bound gets BOUND_SECONDS or BOUND_SHARE of the solver's time if more, up to BOUND_SHARE of any time limit. */
const BOUND_SECONDS = 2;
const BOUND_SHARE = 0.2;

/** Solves a problem. The answer is scored by the model, and stands beside a proven optimum or bound where one is in reach. */
export async function solve(problem: Problem, options: SolveOptions = {}): Promise<Result> {
  checkProblem(problem);
  checkSettings(options, "{ solver: 'mps' }");
  validate(runSettingsSchema, options);
  const { solver = 'auto', bound = true, ...settings } = options;
  const observer = observerInOwnSense(problem, settings.observer);
  const result = await runSolver(findSolver(solver), problem, { ...settings, observer });
  const conflict = result.status === 'infeasible' && problem.kind === 'trajectory' ? conflictingLimits(problem) : [];
  if (conflict.length > 0) {
    const note = `These limits cannot all be met, within each asset's bounds: ${conflict.join('; ')}.`;
    return { ...result, conflict, notes: [...result.notes, note] };
  }
  if (!bound || result.bound !== null) return resultInOwnSense(problem, result);
  const seconds = Math.min(
    Math.max(BOUND_SECONDS, BOUND_SHARE * result.seconds),
    BOUND_SHARE * (settings.timeLimit ?? Infinity),
  );
  return resultInOwnSense(problem, withBound(result, await referenceBound(problem, seconds, settings.signal)));
}
