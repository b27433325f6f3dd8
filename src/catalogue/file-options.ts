// Where a solver's options may name files, at any depth. It follows the solvers' traits.
import type { GivenOptions } from '../solver/solver.js';
import { traitsOf } from './solvers.js';

/** The keys that lead to one option, as in `['options', 'ansatz']`. */
export type OptionPath = string[];

/** The options of a solver, and of the solvers to which it hands work, whose value may be the path of a file. */
export function fileOptionPaths(solver: string, options: GivenOptions): OptionPath[] {
  const { fileOptions = [], inner } = traitsOf(solver);
  const nested = inner && options[inner.optionsKey];
  const below = inner ? fileOptionPaths(inner.solver(options), Object(nested)) : [];
  return [...fileOptions.map((key) => [key]), ...below.map((path) => [inner!.optionsKey, ...path])];
}

/** A copy of some options in which each text at one of `paths` is replaced. */
export function replaceAt(
  options: GivenOptions,
  paths: OptionPath[],
  replace: (text: string) => unknown,
): GivenOptions {
  const entries = Object.entries(options).map(([key, value]) => {
    const rests = paths.filter(([first]) => first === key).map((path) => path.slice(1));
    if (typeof value === 'string' && rests.some(({ length }) => length === 0)) return [key, replace(value)];
    const isNested = rests.some(({ length }) => length > 0) && value?.constructor === Object;
    return [key, isNested ? replaceAt(value as GivenOptions, rests, replace) : value];
  });
  return Object.fromEntries(entries);
}
