// The types of each built-in solver's options and details, which follow from its declaration.
import type { z } from 'zod';
import type { Outcome } from '../solver/solver.js';
import type { BuiltIn } from './solvers.js';

/** The name of a built-in solver. */
export type SolverName = BuiltIn['name'];

/** The options of a built-in solver, as in `SolverOptions<'mps'>`. `tensorfolio solvers` describes each. */
export type SolverOptions<Name extends SolverName> = z.input<Extract<BuiltIn, { name: Name }>['options']>;

/** The `details` in the result of a built-in solver, as in `SolverDetails<'mps'>`. */
export type SolverDetails<Name extends SolverName> =
  Extract<BuiltIn, { name: Name }> extends Record<'solve', (...args: never[]) => Promise<Outcome<infer Details>>>
    ? Details
    : never;

/** Whether the compiler knows too little of some options to check them: their keys, or a value, may be any string. */
type IsLoose<Given> = string extends keyof Given
  ? true
  : { [Key in keyof Given]-?: string extends Given[Key] ? true : never }[keyof Given];

/** Accepts the calls that cannot be checked at compile time, and refuses the rest, which the typed form must take. */
export type Unchecked<Chosen, Given> = [Chosen] extends [SolverName]
  ? true extends IsLoose<Given>
    ? unknown
    : {
        options?: SolverOptions<Chosen & SolverName> &
          Record<Exclude<keyof Given, keyof SolverOptions<Chosen & SolverName>>, never>;
      }
  : unknown;
