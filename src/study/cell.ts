import type { Bill } from '../circuit/device/bill.js';
import { messageOf } from '../core/errors.js';
import type { Job } from '../core/host.js';
import type { Problem } from '../problems/problem.js';
import { openSolver, traitsOf, usesCloud } from '../catalogue/solvers.js';
import { reference, type Reference } from '../catalogue/reference.js';
import { DryRun, type Cloud } from '../solver/cloud.js';
import type { CountsSettings } from '../solver/counts.js';
import type { Result } from '../solver/result.js';
import { declineReason, runSolver } from '../solver/run-solver.js';
import type { Observer } from '../solver/run.js';
import { withFewSamples } from '../solver/samples.js';
import type { Solver } from '../solver/solver.js';
import { hasFunction } from './job-pool.js';

/** One cell of a comparison: one solver on one problem, as plain data that can go to another thread. */
export interface CellInput {
  problem: Problem;
  solver: string;
  options: Record<string, unknown>;
  seed: number;
  timeLimit?: number;
  cutoff?: number;
}

/** A result, or the reason why there is none. */
export type CellOutcome =
  | { outcome: 'solved'; result: Result }
  /** In a dry run, `bill` is what the cell would have sent to a device. */
  | { outcome: 'declined' | 'failed'; reason: string; bill?: Bill };

export const failure = (error: unknown): { outcome: 'failed'; reason: string } => ({
  outcome: 'failed',
  reason: messageOf(error),
});

/** Solves a cell on one thread. It is timed here, so that waiting for a worker and starting it do not count. */
export async function solveCell(
  {
    problem,
    solver: name,
    ...settings
  }: Omit<CellInput, 'solver'> & CountsSettings & { solver: string | Solver; observer?: Observer },
  signal?: AbortSignal,
  cloud?: Cloud,
): Promise<CellOutcome> {
  try {
    const solver = await openSolver(name);
    const reason = declineReason(solver, problem, settings.options);
    if (reason !== undefined) return { outcome: 'declined', reason };
    return {
      outcome: 'solved',
      result: withFewSamples(await runSolver(solver, problem, { ...settings, signal, cloud })),
    };
  } catch (error) {
    return error instanceof DryRun ? { outcome: 'declined', reason: error.message, bill: error.bill } : failure(error);
  }
}

export const comparisonCell: Job<CellInput, CellOutcome> = { name: 'comparison cell', run: solveCell };

export const comparisonBound: Job<{ problem: Problem; seconds: number }, Reference> = {
  name: 'comparison bound',
  run: ({ problem, seconds }, signal) => reference(problem, seconds, signal),
};

/** A list of more numbers than this, such as a circuit's angles, is cut short in a label. */
const LONGEST_LIST = 12;

function optionText(value: unknown): string {
  if (hasFunction(value)) return 'your own';
  if (Array.isArray(value) && value.length > LONGEST_LIST)
    return `${value.length} values from ${JSON.stringify(value[0])}`;
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** A solver with the options that were set, as a row of a table. */
export function rowLabel(solver: string, options: Record<string, unknown>): string {
  const shown = Object.entries(options).map(([key, value]) => `${key}=${optionText(value)}`);
  if (traitsOf(solver).inner && !usesCloud(solver, options)) shown.unshift('local');
  return shown.length > 0 ? `${solver} (${shown.join(', ')})` : solver;
}
