import { z } from 'zod';
import type { TrajectoryProblem } from '../model/trajectory.js';
import type { Problem } from '../problems/problem.js';
import type { Run } from './run.js';

/** A solver's options as the user gave them, before defaults. */
export type GivenOptions = Record<string, unknown>;

/** Figures particular to a method, as JSON. */
export type AnyDetails = Record<string, unknown>;

/** What a solver says of its own work, beside the answers that it offered and the bounds that it proved. */
export interface Outcome<Details extends AnyDetails = AnyDetails> {
  /** Figures particular to the method, as JSON. */
  details: Details;
  /** What a reader must know, such as that the hardware was simulated. */
  notes?: string[];
  /** @internal Notes that come before all others. */
  warnings?: string[];
  /** @internal The settings that could have no effect on this run, each with the reason. Those that were given get a note. */
  idle?: Record<string, string>;
}

/** What a solver of your own may return. */
export interface OwnOutcome extends Partial<Outcome> {
  /**
   * Claims, without a bound, that the best answer offered is optimal. The result is `optimal` only if a built-in method
   * confirms that. To give the bound itself, call `run.prove`.
   */
  proven?: boolean;
}

/** What other parts of the library need to know of a solver. They never ask for its name. */
export interface Traits {
  /** Whether `compare` gives it a row unless told otherwise. A baseline has a row in every comparison. */
  row?: 'default' | 'baseline';
  /** It works on holdings of thousands of units. Other solvers list portfolios or work on bits, and are given few units. */
  fineUnits?: boolean;
  /** It simulates a quantum computer or annealer, unless it is sent to a real one. */
  simulatesQuantum?: boolean;
  /** Whether it works on the QUBO with these options, so that the encoding and the penalty touch it. */
  usesQubo?(options: GivenOptions): boolean;
  /** Whether these options send its own work to a paid service. */
  usesCloud?(options: GivenOptions): boolean;
  /** Whether these options need something that only the main thread can load. */
  needsMainThread?(options: GivenOptions): boolean;
  /** Seconds after which it is stopped, if the run has neither a time limit nor a cutoff of its own. */
  cutoff?: number;
  /** The options whose value may be the path of a file. */
  fileOptions?: readonly string[];
  /** If it hands sub-problems to another solver: the name of that one, and the key that holds that one's options. */
  inner?: { solver(options: GivenOptions): string; optionsKey: string };
  /** How to run it on many small sub-problems, where its defaults suit one large problem. */
  onSubproblems?: { options?: GivenOptions; fewBits?: boolean };
}

/** A method of solution. It offers answers to the run, which has the model score them. */
export interface Solver<Options = unknown> {
  name: string;
  /** One line for `tensorfolio solvers`. */
  summary: string;
  /** A strict schema of the solver's own options, with their defaults and descriptions. None if absent. */
  options?: z.ZodType<Options>;
  traits?: Traits;
  /** Why it cannot take this problem, or undefined if it can. Quick, and called before `solve`. */
  declines?(problem: Problem, options: Options): string | undefined;
  /** Does the work: gives answers to `run.offer`, and returns when `run.shouldStop()` says so, or sooner. */
  solve(problem: Problem, run: Run, options: Options): Promise<OwnOutcome | void>;
}

/** The note of a solver that has found that a period has no feasible portfolio. */
export const NO_PORTFOLIO = 'No portfolio meets the limits.';

export const noOptions = z.strictObject({});

/** A built-in solver. Its type keeps its name, its options and its details, from which those of `solve` follow. */
export interface Declared<
  Name extends string,
  Schema extends z.ZodType,
  Details extends AnyDetails,
  Taken extends Problem = Problem,
> {
  name: Name;
  summary: string;
  options: Schema;
  traits?: Traits;
  declines?(problem: Taken, options: z.output<Schema>): string | undefined;
  solve(problem: Taken, run: Run, options: z.output<Schema>): Promise<Outcome<Details>>;
}

const BUILT_IN = Symbol('built in');

/** Whether a solver is one of the library's own, whose proofs its tests stand behind. Any other's are claims. */
export const isBuiltIn = (solver: Solver): boolean => BUILT_IN in solver;

/** Declares a solver that may be given any problem. */
export function defineSolver<Name extends string, Schema extends z.ZodType, Details extends AnyDetails>(
  solver: Declared<Name, Schema, Details>,
): Declared<Name, Schema, Details> {
  return Object.assign({ [BUILT_IN]: true }, solver);
}

/** Declares a solver that works on periods and holdings, and so declines a bare QUBO. */
export function trajectorySolver<Name extends string, Schema extends z.ZodType, Details extends AnyDetails>(
  solver: Declared<Name, Schema, Details, TrajectoryProblem>,
): Declared<Name, Schema, Details> {
  return defineSolver({
    ...solver,
    declines: (problem, options) =>
      problem.kind === 'qubo' ? 'it needs a portfolio problem, not a bare QUBO' : solver.declines?.(problem, options),
    solve: (problem, run, options) => solver.solve(problem as TrajectoryProblem, run, options),
  });
}
