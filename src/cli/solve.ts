import { solutionSpec, writeSolution } from '../formats/qoblib-solution.js';
import { writeAtomically } from '../node/files.js';
import { resultDocument } from '../report/result.js';
import { solve } from '../solve/solve.js';
import type { Flags } from './flag-kinds.js';
import { loadProblem } from './load-problem.js';
import { checkOutput, deliver } from './output.js';
import { checkNotInput } from './own-files.js';
import { solveOptions } from './settings.js';
import { EXIT, inform, stepProgress } from './terminal.js';

export async function run(flags: Flags, path: string): Promise<void> {
  checkNotInput(flags, 'solution');
  const problem = await loadProblem(path, flags);
  const spec = flags.solution === undefined ? undefined : solutionSpec(problem);
  await checkOutput(flags);
  const result = await solve(problem, { ...solveOptions(flags), observer: stepProgress });
  await deliver(flags, 'result', result, (forFile) => resultDocument(problem, result, forFile));
  if (spec && result.status !== 'infeasible') {
    await writeAtomically(flags.solution, writeSolution(spec, result.holdings!, result.objective!));
    inform(`Wrote ${flags.solution}`);
  }
  if (result.status === 'infeasible') process.exitCode = EXIT.infeasible;
}
