import { timeToTargetDocument } from '../report/time-to-target.js';
import { timeToTarget } from '../study/time-to-target.js';
import type { Flags } from './flag-kinds.js';
import { loadProblem } from './load-problem.js';
import { checkOutput, deliver } from './output.js';
import { parseGrid, solveOptions } from './settings.js';
import { countProgress } from './terminal.js';

export async function run(flags: Flags, path: string): Promise<void> {
  const problem = await loadProblem(path, flags);
  await checkOutput(flags);
  const { target, distance, trials } = flags;
  const study = await timeToTarget(problem, {
    ...solveOptions(flags),
    target,
    distance,
    trials,
    grid: parseGrid(flags.grid),
    onProgress: countProgress,
  });
  await deliver(flags, 'time-to-target', study, () => timeToTargetDocument(problem, study));
}
