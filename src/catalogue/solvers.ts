import { z } from 'zod';
import {
  annealing,
  bifurcation,
  digitalAnnealing,
  iteratedAnnealing,
  quantumAnnealing,
} from '../classical/annealing/annealers.js';
import { discreteAnnealing } from '../classical/annealing/discrete-annealing.js';
import { branchAndBound } from '../classical/exact/branch-and-bound.js';
import { exact, exactByListing } from '../classical/exact/exact.js';
import { exhaustive } from '../classical/exact/exhaustive.js';
import { relaxation } from '../classical/relaxation/relaxation.js';
import { bulkSearch } from '../classical/search/bulk-search.js';
import { myopic } from '../classical/search/myopic.js';
import { pooledSearch } from '../classical/search/pooled-search.js';
import { InputError, unknownName } from '../core/errors.js';
import { host } from '../core/host.js';
import { dwave } from '../hybrid/dwave.js';
import { hybrid } from '../hybrid/hybrid.js';
import { mps } from '../mps/mps.js';
import { solverOptions } from '../solver/run-solver.js';
import { isBuiltIn, noOptions, type GivenOptions, type Solver, type Traits } from '../solver/solver.js';
import { resolveAnsatz } from '../vqe/circuits/choice.js';
import { qaoa } from '../vqe/qaoa.js';
import { vqeConstrained } from '../vqe/vqe-constrained.js';
import { vqe } from '../vqe/vqe.js';
import { auto } from './auto.js';
import { betterOf } from './better-of.js';
import { pooledSearchWithProof } from './search-and-prove.js';

const autoSolver = (wantsBound: boolean): ReturnType<typeof auto> =>
  auto([
    exactByListing,
    discreteAnnealing,
    pooledSearchWithProof(wantsBound),
    exhaustive,
    betterOf([iteratedAnnealing, bulkSearch]),
    bulkSearch,
  ]);

const AUTO_WITHOUT_BOUND: Solver = autoSolver(false);

/** The built-in solvers, each with its own type. */
const BUILT_IN = [
  autoSolver(true),
  ...[myopic, exhaustive, exact, pooledSearch, relaxation, branchAndBound],
  ...[mps, vqe, vqeConstrained, qaoa(findSolver)],
  ...[annealing, digitalAnnealing, quantumAnnealing, bifurcation, bulkSearch],
  iteratedAnnealing,
  discreteAnnealing,
  hybrid(findSolver),
  dwave,
];

export type BuiltIn = (typeof BUILT_IN)[number];

export const SOLVERS: readonly Solver[] = BUILT_IN;

/** The rows of a comparison, unless others are asked for. */
export const DEFAULT_ROWS = SOLVERS.filter(({ traits }) => traits?.row).map(({ name }) => name);

/** The rows of every comparison. */
export const BASELINE_ROWS = SOLVERS.filter(({ traits }) => traits?.row === 'baseline').map(({ name }) => name);

/** The traits of a built-in solver. Any other name has none. */
export const traitsOf = (solver: string): Traits => SOLVERS.find(({ name }) => name === solver)?.traits ?? {};

/** Whether a trait holds with these options, for the solver or for the one that it hands its sub-problems to. */
function holds(trait: 'usesCloud' | 'needsMainThread', solver: string, options: GivenOptions): boolean {
  const { [trait]: test, inner } = traitsOf(solver);
  if (test?.(options)) return true;
  return inner !== undefined && holds(trait, inner.solver(options), Object(options[inner.optionsKey]));
}

/** Whether these options send work to a paid service. */
export const usesCloud = (solver: string, options: GivenOptions): boolean => holds('usesCloud', solver, options);

export const needsMainThread = (solver: string, options: GivenOptions): boolean =>
  holds('needsMainThread', solver, options);

/** A built-in solver by its name, or the user's own as it is. */
export function findSolver(wanted: string | Solver): Solver {
  const solver = typeof wanted === 'string' ? SOLVERS.find(({ name }) => name === wanted) : wanted;
  if (solver) return solver;
  throw unknownName(
    String(wanted),
    'a solver',
    SOLVERS.map(({ name }) => name),
  );
}

/** Whether a solver is named by its file. No built-in name has a dot or a slash. */
export const isSolverPath = (name: string): boolean => /[./\\]/.test(name);

/** As `findSolver`, and also loads a module or a program from its path. */
export async function openSolver(wanted: string | Solver): Promise<Solver> {
  if (typeof wanted === 'string')
    return isSolverPath(wanted) ? ((await host().loadSolver(wanted)) as Solver) : findSolver(wanted);
  if (typeof wanted?.solve === 'function' && typeof wanted.name === 'string') return wanted;
  throw new InputError({
    cause: 'this solver is neither a name nor an object with a name and a solve method',
    fix: "Write it as { name: 'mine', async solve(problem, run) { … } }",
  });
}

/** `openSolver`, for a caller who may want no bound. `auto` then does no work that serves only the bound. */
export const solverFor = async (wanted: string | Solver, wantsBound: boolean): Promise<Solver> =>
  wanted === 'auto' && !wantsBound ? AUTO_WITHOUT_BOUND : openSolver(wanted);

/** Refuses unknown options, and an ansatz file that does not load. */
export async function checkOptions(solver: Solver, options: Record<string, unknown>): Promise<void> {
  solverOptions(solver, options);
  if (isBuiltIn(solver) && typeof options.ansatz === 'string') await resolveAnsatz(options.ansatz);
}

export interface SolverDescription {
  name: string;
  summary: string;
  options: { name: string; description: string; default?: unknown; choices?: unknown[] }[];
}

export function describeSolver({ name, summary, options = noOptions }: Solver): SolverDescription {
  const { properties = {} } = z.toJSONSchema(options, { io: 'input', unrepresentable: 'any' });
  const schemas = Object.entries(properties as Record<string, z.core.JSONSchema.JSONSchema>);
  return {
    name,
    summary,
    options: schemas.map(([option, schema]) => ({
      name: option,
      description: schema.description ?? '',
      default: schema.default,
      // Where the library also takes a function, the names are the first of the alternatives.
      choices: schema.enum ?? (schema.anyOf?.[0] as z.core.JSONSchema.JSONSchema | undefined)?.enum,
    })),
  };
}

/** The built-in solvers with their options. */
export function listSolvers(): SolverDescription[] {
  return SOLVERS.map(describeSolver);
}

export function takesOption(solver: string, option: string): boolean {
  return describeSolver(findSolver(solver)).options.some(({ name }) => name === option);
}
