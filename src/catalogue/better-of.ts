import { argmin } from '../core/arrays.js';
import { solverOptions } from '../solver/run-solver.js';
import type { OwnOutcome, Solver } from '../solver/solver.js';
import { TRIAL_SHARE } from './defaults.js';

/**
 * Tries each of some solvers, which take the same problems, on its own. Under a time limit the trials are short, and the
 * one that did best gets the rest; a tie goes to the earlier. The result names the one whose answer it is.
 */
export function betterOf(solvers: Solver[]): Solver {
  return {
    name: `the better of ${solvers.map(({ name }) => name).join(' and ')}`,
    summary: '',
    declines: (problem) => solvers[0].declines?.(problem, solverOptions(solvers[0])),
    async solve(problem, run) {
      const tries: { solver: Solver; objective: number; outcome: OwnOutcome }[] = [];
      const attempt = async (solver: Solver, share: number): Promise<void> => {
        if (tries.length > 0 && (await run.shouldStop())) return;
        const part = run.part(share);
        const outcome = (await solver.solve(problem, part, solverOptions(solver))) ?? {};
        tries.push({ solver, objective: part.incumbent, outcome });
      };
      const best = (): (typeof tries)[number] => tries[argmin(tries.map(({ objective }) => objective))];
      for (const solver of solvers) await attempt(solver, TRIAL_SHARE);
      if (run.timeLimit !== undefined) await attempt(best().solver, 1);
      await run.shouldStop();
      const { solver, outcome } = best();
      return { notes: [`The answer is that of ${solver.name}.`], details: { ...outcome.details, chosen: solver.name } };
    },
  };
}
