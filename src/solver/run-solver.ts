import { z } from 'zod';
import { InputError } from '../core/errors.js';
import { validate } from '../core/validate.js';
import type { Problem } from '../problems/problem.js';
import { quboFormKeys, withQuboForm, type QuboForm } from '../problems/qubo-form.js';
import { inexpressible } from '../qubo/holding-bits.js';
import type { CountsSettings } from './counts.js';
import { makeResult, type Result } from './result.js';
import { Run, type RunSettings } from './run.js';
import { noOptions, type Solver } from './solver.js';

export interface SolveSettings extends RunSettings, QuboForm {
  /** The solver's own options. A misspelt one is an error. */
  options?: Record<string, unknown>;
}

export const runSettingsSchema = z.object({
  seed: z.int().min(0).optional(),
  timeLimit: z.number().positive().optional(),
  cutoff: z.union([z.number().positive(), z.literal(Infinity)]).optional(),
  threads: z.int().min(1).max(256).optional(),
  ...quboFormKeys,
});

/** A solver's options with their defaults filled in. */
export function solverOptions(solver: Solver, options: Record<string, unknown> = {}): unknown {
  return validate(solver.options ?? noOptions, options, { path: solver.name });
}

/** Why a solver cannot take a problem, or undefined if it can. */
export function declineReason(solver: Solver, problem: Problem, options?: Record<string, unknown>): string | undefined {
  const complete = solverOptions(solver, options);
  return solver.declines?.(problem, complete);
}

export async function runSolver(
  solver: Solver,
  given: Problem,
  settings: SolveSettings & CountsSettings = {},
): Promise<Result> {
  const problem = withQuboForm(given, settings);
  const reason = declineReason(solver, problem, settings.options);
  if (reason !== undefined) {
    throw new InputError({
      cause: `${solver.name} declines this problem: ${reason}`,
      fix:
        problem.kind === 'trajectory' && inexpressible(problem)
          ? 'Choose another --encoding'
          : 'Choose another solver, or a smaller problem',
    });
  }
  const { cutoff = settings.timeLimit ?? solver.traits?.cutoff } = settings;
  const run = new Run(problem, { ...settings, cutoff });
  try {
    const outcome = await solver.solve(problem, run, solverOptions(solver, settings.options));
    return makeResult(problem, solver, settings.options ?? {}, run, outcome ?? {});
  } finally {
    await run.close();
  }
}
