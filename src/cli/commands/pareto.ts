import { defineCommand } from '../command.js';
import { numbers } from '../../flags/flag.js';
import { checkOutput, deliver, keepingCounts, outputFlags } from '../flags/output.js';
import { loadProblem } from '../load-problem.js';
import { solveFlags, solveOptions } from '../flags/solving.js';
import { countProgress, EXIT } from '../terminal.js';

export const command = defineCommand({
  flags: {
    risks: numbers('<weights>', 'with commas between; default: eight, from 0 to 1e-2 (frictions) or 1000 (dynamic)'),
    ...solveFlags,
    ...outputFlags,
  },
  conflicts: [['risks', 'risk']],
  examples: ['pareto po_a010_t10_orig', 'pareto problem.json --risks 0,1e-5,1e-3 --time-limit 5 --out frontier'],
  async action(flags, path: string) {
    const { pareto } = await import('../../study/pareto.js');
    const { paretoDocument } = await import('../../report/documents/pareto.js');
    const { isFolder } = await import('../../node/files.js');
    // A QOBLIB folder cannot be read without a risk weight, which the sweep then replaces.
    const problem = await loadProblem(path, { ...((await isFolder(path)) && { risk: 0 }), ...flags });
    await checkOutput(flags);
    const risks = flags.risk === undefined ? flags.risks : [flags.risk];
    const settings = { risks, ...(await solveOptions(flags)), onProgress: countProgress };
    const sweep = await keepingCounts(flags, (onCounts) => pareto(problem, { ...settings, onCounts }));
    await deliver(flags, 'pareto', sweep, () => paretoDocument(problem, sweep));
    if (sweep.points.every(({ result }) => result.status === 'infeasible')) process.exitCode = EXIT.infeasible;
  },
});
