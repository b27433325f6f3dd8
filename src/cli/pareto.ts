import { isFolder } from '../node/files.js';
import { paretoDocument } from '../report/pareto.js';
import { pareto } from '../study/pareto.js';
import type { Flags } from './flag-kinds.js';
import { loadProblem } from './load-problem.js';
import { checkOutput, deliver } from './output.js';
import { solveOptions } from './settings.js';
import { countProgress, EXIT } from './terminal.js';

export async function run(flags: Flags, path: string): Promise<void> {
  // A QOBLIB folder cannot be read without a risk weight, which the sweep then replaces.
  const problem = await loadProblem(path, { ...((await isFolder(path)) && { risk: 0 }), ...flags });
  await checkOutput(flags);
  const sweep = await pareto(problem, {
    risks: flags.risk === undefined ? flags.risks : [flags.risk],
    ...solveOptions(flags),
    onProgress: countProgress,
  });
  await deliver(flags, 'pareto', sweep, () => paretoDocument(problem, sweep));
  if (sweep.points.every(({ result }) => result.status === 'infeasible')) process.exitCode = EXIT.infeasible;
}
