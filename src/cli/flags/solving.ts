// The flags that choose a solver and say how it runs.
import { availableParallelism } from 'node:os';
import { InputError } from '../../core/errors.js';
import { listed, quoted } from '../../core/wording.js';
import type { SolveOptions } from '../../catalogue/solve.js';
import type { RunSettings } from '../../solver/run.js';
import { given, input, negated, text, type Values } from '../../flags/flag.js';
import { formFlags, runFlags, setFlag, solverFlags } from '../../flags/running.js';
import { parseSettings } from '../../flags/settings.js';
import { interruptible } from '../terminal.js';
import { cloudAccess, cloudFlags } from './cloud.js';
import { problemFlags } from '../../flags/problem.js';

export const boundFlag = negated('do not work out a bound to show beside the answer');

/** What a command needs to solve a problem. */
export const solveFlags = {
  solver: input(
    text('<name or file>', 'default auto; see `tensorfolio solvers`, or give your own module or program, as ./mine.py'),
  ),
  bound: boundFlag,
  ...problemFlags,
  ...formFlags,
  ...runFlags,
  ...cloudFlags,
  ...solverFlags,
  set: setFlag('<key=value>', "the solver's own option"),
};

export async function runSettings(flags: Values<typeof runFlags & typeof cloudFlags>): Promise<RunSettings> {
  const cloud = await cloudAccess(flags);
  return { threads: availableParallelism(), ...given(flags, runFlags), signal: interruptible(), cloud };
}

/** Refuses an option that `solver` lacks but other solvers have, and names those. */
async function checkSolverTakes(solver: string, key: string): Promise<void> {
  const { SOLVERS, takesOption } = await import('../../catalogue/solvers.js');
  const others = takesOption(solver, key) ? [] : SOLVERS.filter(({ name }) => takesOption(name, key));
  if (others.length === 0) return;
  throw new InputError({
    cause: `${solver} has no option ${quoted(key)}`,
    fix: `Leave it out, or choose a --solver from ${listed(others.map(({ name }) => name))}`,
  });
}

/** `earlier` has the options of a circuit that an earlier run has trained. The flags come before them. */
export async function solveOptions(
  flags: Values<typeof solveFlags>,
  earlier?: Record<string, unknown>,
): Promise<SolveOptions> {
  const { solver = (flags.ansatz ?? flags.backend ?? earlier) ? 'vqe' : 'auto' } = flags;
  // `compare` needs --set SOLVER.KEY=VALUE, so that form is accepted here too.
  const own = flags.set?.map((setting) =>
    setting.startsWith(`${solver}.`) ? setting.slice(solver.length + 1) : setting,
  );
  const options = { ...earlier, ...given(flags, solverFlags), ...parseSettings(own) };
  const { isSolverPath, openSolver } = await import('../../catalogue/solvers.js');
  if (!isSolverPath(solver)) for (const key of Object.keys(options)) await checkSolverTakes(solver, key);
  return {
    solver: isSolverPath(solver) ? await openSolver(solver) : solver,
    bound: flags.bound,
    options,
    ...given(flags, formFlags),
    ...(await runSettings(flags)),
  };
}
