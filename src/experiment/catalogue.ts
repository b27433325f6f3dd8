import { z } from 'zod';
import { annealing, digitalAnnealing, quantumAnnealing } from '../classical/annealers.js';
import { branchAndBound } from '../classical/branch-and-bound.js';
import { bulkSearch } from '../classical/bulk-search.js';
import { discreteAnnealing } from '../classical/discrete-annealing.js';
import { exact } from '../classical/exact.js';
import { exhaustive } from '../classical/exhaustive.js';
import { myopic } from '../classical/myopic.js';
import { pooledSearch } from '../classical/pooled-search.js';
import { relaxation } from '../classical/relaxation.js';
import { InputError } from '../core/errors.js';
import { suggest } from '../core/validate.js';
import { dwave } from '../hybrid/dwave.js';
import { hybrid } from '../hybrid/hybrid.js';
import { mps } from '../mps/mps.js';
import { auto } from '../solver/auto.js';
import { solverOptions } from '../solver/run-solver.js';
import { noOptions, type Solver } from '../solver/solver.js';
import { resolveAnsatz } from '../vqe/circuits.js';
import { vqeConstrained } from '../vqe/vqe-constrained.js';
import { qaoa, vqe } from '../vqe/vqe.js';

export const SOLVERS: readonly Solver[] = [
  auto([exact, discreteAnnealing, pooledSearch, exhaustive, bulkSearch]),
  ...[myopic, exhaustive, exact, pooledSearch, relaxation, branchAndBound],
  ...[mps, vqe, vqeConstrained, qaoa],
  ...[annealing, digitalAnnealing, quantumAnnealing, bulkSearch],
  discreteAnnealing,
  hybrid(findSolver),
  dwave,
];

/** The rows of a comparison, unless others are asked for. */
export const DEFAULT_ROWS = SOLVERS.map(({ name }) => name).filter(
  (name) => !['auto', 'discrete-annealing', 'dwave'].includes(name),
);

/** Whether these options send work to a paid service. */
export function usesCloud(solver: string, options: Record<string, unknown>): boolean {
  if (solver === 'dwave' || options.backend !== undefined) return true;
  return solver === 'hybrid' && usesCloud(String(options.solver), (options.options ?? {}) as Record<string, unknown>);
}

export function findSolver(name: string): Solver {
  const solver = SOLVERS.find((known) => known.name === name);
  if (solver) return solver;
  throw new InputError({
    cause: `"${name}" is not a solver`,
    fix: suggest(
      name,
      SOLVERS.map((known) => known.name),
    ),
  });
}

/** Refuses unknown options, and an ansatz file that does not load. */
export async function checkOptions(name: string, options: Record<string, unknown>): Promise<void> {
  solverOptions(findSolver(name), options);
  if (typeof options.ansatz === 'string') await resolveAnsatz(options.ansatz);
}

export interface SolverDescription {
  name: string;
  summary: string;
  options: { name: string; description: string; default?: unknown; choices?: unknown[] }[];
}

/** The built-in solvers with their options. */
export function listSolvers(): SolverDescription[] {
  return SOLVERS.map(({ name, summary, options = noOptions }) => {
    const { properties = {} } = z.toJSONSchema(options, { io: 'input', unrepresentable: 'any' });
    const describe = ([option, schema]: [
      string,
      z.core.JSONSchema.JSONSchema,
    ]): SolverDescription['options'][number] => ({
      name: option,
      description: schema.description ?? '',
      default: schema.default,
      choices: schema.enum,
    });
    return {
      name,
      summary,
      options: Object.entries(properties as Record<string, z.core.JSONSchema.JSONSchema>).map(describe),
    };
  });
}

export function takesOption(solver: string, option: string): boolean {
  return listSolvers().some(
    ({ name, options }) => name === findSolver(solver).name && options.some((each) => each.name === option),
  );
}
