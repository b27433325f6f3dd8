import { defineCommand } from '../command.js';
import { number, repeated, without } from '../../flags/flag.js';
import { checkOutput, deliver, keepingCounts, outputFlags } from '../flags/output.js';
import { quboFlags } from '../../flags/problem.js';
import { loadProblem } from '../load-problem.js';
import { solveFlags, solveOptions } from '../flags/solving.js';
import { parseGrid } from '../../flags/settings.js';
import { countProgress } from '../terminal.js';

export const command = defineCommand({
  flags: {
    distance: number('<amount>', 'the target is this much worse than the proven optimum or bound; default 0'),
    target: number('<objective>', 'in place of that optimum or bound'),
    trials: number('<count>', 'seeds at each point of the grid; default 20'),
    grid: repeated('<key=a,b,c>', 'values to try for an option'),
    ...without(solveFlags, 'bound'),
    ...quboFlags,
    ...outputFlags,
  },
  examples: [
    'time-to-target shares.json --solver discrete-annealing --distance 1e-4 --set runs=1 --grid cN=2,8,32 --grid dN=0.1,1',
  ],
  async action(flags, path: string) {
    const { timeToTarget } = await import('../../study/time-to-target.js');
    const { timeToTargetDocument } = await import('../../report/documents/time-to-target.js');
    const problem = await loadProblem(path, flags);
    await checkOutput(flags);
    const { target, distance, trials } = flags;
    const settings = {
      ...(await solveOptions(flags)),
      target,
      distance,
      trials,
      grid: parseGrid(flags.grid),
      onProgress: countProgress,
    };
    const study = await keepingCounts(flags, (onCounts) => timeToTarget(problem, { ...settings, onCounts }));
    await deliver(flags, 'time-to-target', study, () => timeToTargetDocument(problem, study));
  },
});
