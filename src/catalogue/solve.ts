import { checkKeys, checkProblem, checkSettings, SOLVE_KEYS } from '../core/arguments.js';
import { validate } from '../core/validate.js';
import type { Conflict } from '../problems/account-limits.js';
import { plainConflict } from '../problems/conflict.js';
import { modelOf } from '../problems/list.js';
import type { Problem } from '../problems/problem.js';
import { withQuboForm } from '../problems/qubo-form.js';
import { Clock } from '../core/clock.js';
import type { CountsSettings } from '../solver/counts.js';
import { observerInOwnSense, resultInOwnSense } from '../solver/own-sense.js';
import { withBound, withClaimTested, withFault } from '../solver/proof.js';
import type { Result } from '../solver/result.js';
import { runSettingsSchema, runSolver, type SolveSettings } from '../solver/run-solver.js';
import { withOptimumShare } from '../solver/samples.js';
import type { Solver } from '../solver/solver.js';
import { withBestFound } from './among-best.js';
import { BEST_PLANS, BOUND_SECONDS, BOUND_SECONDS_WHEN_LATE, BOUND_SHARE, LEAST_CONFLICT_SECONDS } from './defaults.js';
import { reference } from './reference.js';
import type { SolverDetails, SolverName, SolverOptions, Unchecked } from './solver-types.js';
import { solverFor } from './solvers.js';

/** The settings of `solve`, for any solver. */
export interface SolveOptions extends SolveSettings, CountsSettings {
  /** A built-in solver's name, the path of a module or a program, or your own solver. Default `auto`. */
  solver?: string | Solver;
  /**
   * Whether to work out a bound afterwards, to show beside an unproven answer and to test what your own solver claims.
   * Default true.
   */
  bound?: boolean;
}

/** The settings of `solve` for one built-in solver, with that solver's own options. */
export interface BuiltInSolveOptions<Name extends SolverName> extends Omit<SolveOptions, 'solver' | 'options'> {
  solver: Name;
  options?: SolverOptions<Name>;
}

/**
 * Solves a problem with a built-in solver. The answer is scored by the model, and stands beside a proven optimum or
 * bound where one is in reach. The solver's name sets the types of `options` and of the result's `details`.
 */
export function solve<Name extends SolverName>(
  problem: Problem,
  options: BuiltInSolveOptions<Name>,
): Promise<Result<SolverDetails<Name>>>;
/** Solves a problem with `auto`, with your own solver, or with a name or options that are known only at run time. */
export function solve<
  const Chosen extends string | Solver = Solver,
  const Given extends object = Record<string, unknown>,
>(
  problem: Problem,
  options?: Omit<SolveOptions, 'solver' | 'options'> & { solver?: Chosen; options?: Given } & Unchecked<Chosen, Given>,
): Promise<Result>;
export async function solve(problem: Problem, options: object = {}): Promise<Result> {
  checkProblem(problem);
  checkSettings(options, "{ solver: 'mps' }");
  const { known, warnings } = checkKeys(options as SolveOptions, SOLVE_KEYS, 'solve');
  validate(runSettingsSchema, known);
  const result = resultInOwnSense(problem, withOptimumShare(await solveAndBound(problem, known)));
  return { ...result, notes: [...result.notes, ...warnings] };
}

/** Under a time limit, the search for a conflict comes out of the bound's time, and so does what the solver ran late. */
function conflictOf(
  problem: Problem,
  { timeLimit = Infinity, signal }: SolveSettings,
  spent: number,
): Conflict | undefined {
  if (problem.kind === 'qubo') return undefined;
  const left = BOUND_SHARE * timeLimit - Math.max(0, spent - timeLimit);
  const clock = new Clock({ cutoff: Math.max(LEAST_CONFLICT_SECONDS, left), signal });
  const isLate = (): boolean => clock.isOver();
  const { conflict } = modelOf(problem.spec);
  return conflict ? conflict(problem.spec, isLate) : plainConflict(problem, isLate);
}

async function solveAndBound(
  problem: Problem,
  { solver = 'auto', bound = true, ...settings }: SolveOptions,
): Promise<Result> {
  const observer = observerInOwnSense(problem, settings.observer);
  const [chosen, whole] = [await solverFor(solver, bound), new Clock()];
  const result = await runSolver(chosen, problem, { ...settings, observer });
  const afterwards = new Clock();
  const conflict = result.status === 'infeasible' ? conflictOf(problem, settings, whole.seconds) : undefined;
  if (conflict) return { ...result, conflict: conflict.limits, notes: [conflict.reason, ...result.notes] };
  if (!bound || (result.bound !== null && result.claimedBound === undefined)) return result;
  const { timeLimit = Infinity } = settings;
  const seconds = Math.min(
    Math.max(BOUND_SECONDS, BOUND_SHARE * result.seconds),
    Math.max(0, BOUND_SHARE * timeLimit - afterwards.seconds),
    Math.max(BOUND_SECONDS_WHEN_LATE, (1 + BOUND_SHARE) * timeLimit - whole.seconds),
  );
  const hasSamples = Array.isArray(result.details.samples) && 'bestShare' in Object(result.details.drawn);
  const found = await reference(problem, seconds, settings.signal, hasSamples ? BEST_PLANS : 0);
  const tested = withClaimTested(
    found.fault ? withFault(result, found.fault) : result,
    found.objective,
    found.rounding,
  );
  return withBestFound(withQuboForm(problem, settings), withBound(tested, found.bound), found.spectrum);
}
