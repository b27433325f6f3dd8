import { solve } from '../experiment/solve.js';
import { resultDocument } from '../report/result.js';
import type { Observer } from '../solver/run.js';
import { given, solverFlags, type Flags } from './flags.js';
import { loadProblem, parseSettings, runSettings } from './inputs.js';
import { checkOutput, deliver } from './output.js';
import { EXIT, showProgress } from './terminal.js';

const observer: Observer = ({ seconds, ...figures }, best) => {
  const shown = Object.entries({ ...(best !== null && { best }), ...figures }).map(
    ([name, value]) => `${name} ${Number(value.toPrecision(6))}`,
  );
  showProgress(`${seconds.toFixed(1)} s  ${shown.join('  ')}`);
};

export async function run(flags: Flags, path: string): Promise<void> {
  const problem = await loadProblem(path, flags);
  await checkOutput(flags);
  const result = await solve(problem, {
    solver: flags.solver ?? (flags.ansatz && 'vqe'),
    bound: flags.bound,
    options: { ...given(flags, solverFlags()), ...parseSettings(flags.set) },
    ...runSettings(flags),
    observer,
  });
  await deliver(flags, 'result', result, (forFile) => resultDocument(problem, result, forFile));
  if (result.status === 'infeasible') process.exitCode = EXIT.infeasible;
}
