import type { Problem } from '../problems/problem.js';
import { declineReason, solverOptions } from '../solver/run-solver.js';
import { defineSolver, noOptions, type AnyDetails, type Declared, type Solver } from '../solver/solver.js';

/** What `auto` adds to a result: the solver that it chose, and that solver's own details. */
export type AutoDetails = { chosen: string } & AnyDetails;

/** The first of `choices` that takes the problem, run with its defaults. The result says which it was. */
export function auto(choices: readonly Solver[]): Declared<'auto', typeof noOptions, AutoDetails> {
  // `solve` reuses the choice that `declines` has just made, since choosing again would count against the time limit.
  const chosenFor = new WeakMap<Problem, Solver | undefined>();
  const choose = (problem: Problem): Solver | undefined => {
    const chosen = choices.find((solver) => declineReason(solver, problem) === undefined);
    chosenFor.set(problem, chosen);
    return chosen;
  };
  return defineSolver({
    name: 'auto',
    summary: `The first that can take the problem, of ${choices.map(({ name }) => name).join(', ')}`,
    options: noOptions,
    traits: { fineUnits: true },
    declines: (problem) => (choose(problem) ? undefined : declineReason(choices.at(-1)!, problem)),
    async solve(problem, run) {
      const chosen = chosenFor.get(problem) ?? choose(problem)!;
      const outcome = (await chosen.solve(problem, run, solverOptions(chosen))) ?? {};
      const notes = [`auto chose ${chosen.name}.`, ...(outcome.notes ?? [])];
      return { notes, details: { chosen: chosen.name, ...outcome.details } };
    },
  });
}
