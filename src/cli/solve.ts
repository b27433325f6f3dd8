import { writeAtomically } from '../core/files.js';
import { solutionSpec, writeSolution } from '../experiment/qoblib-solution.js';
import { solve } from '../experiment/solve.js';
import { resultDocument } from '../report/result.js';
import type { Observer } from '../solver/run.js';
import type { Flags } from './flag-kinds.js';
import { loadProblem } from './inputs.js';
import { checkOutput, deliver } from './output.js';
import { solveOptions } from './settings.js';
import { EXIT, inform, showProgress } from './terminal.js';

const observer: Observer = ({ seconds, ...figures }, best) => {
  const shown = Object.entries({ ...(best !== null && { best }), ...figures }).map(
    ([name, value]) => `${name} ${Number(value.toPrecision(6))}`,
  );
  showProgress(`${seconds.toFixed(1)} s  ${shown.join('  ')}`);
};

export async function run(flags: Flags, path: string): Promise<void> {
  const problem = await loadProblem(path, flags);
  const spec = flags.solution === undefined ? undefined : solutionSpec(problem);
  await checkOutput(flags);
  const result = await solve(problem, { ...solveOptions(flags), observer });
  await deliver(flags, 'result', result, (forFile) => resultDocument(problem, result, forFile));
  if (spec && result.status !== 'infeasible') {
    await writeAtomically(flags.solution, writeSolution(spec, result.holdings!, result.objective!));
    inform(`Wrote ${flags.solution}`);
  }
  if (result.status === 'infeasible') process.exitCode = EXIT.infeasible;
}
