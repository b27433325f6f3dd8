import { defineCommand } from '../command.js';
import { text } from '../../flags/flag.js';
import { anglesFlag, loadAngles } from '../flags/angles.js';
import { checkOutput, deliver, keepingCounts, outputFlags } from '../flags/output.js';
import { quboFlags } from '../../flags/problem.js';
import { loadProblem } from '../load-problem.js';
import { solveFlags, solveOptions } from '../flags/solving.js';
import { checkNotInput } from '../own-files.js';
import { EXIT, inform, stepProgress, warn } from '../terminal.js';

export const command = defineCommand({
  flags: {
    solution: text('<file>', 'also write a feasible plan of a frictions problem as a QOBLIB solution file'),
    ...solveFlags,
    angles: { ...anglesFlag, heading: 'Running' },
    ...quboFlags,
    ...outputFlags,
  },
  examples: [
    'solve problem.json',
    'solve problem.json --solver mps --set bondDimension=32 --json',
    'solve problem.json --angles earlier.json --set optimiser=lbfgs',
    'solve po_a010_t10_orig --risk 1e-4 --solution best.sol',
    'solve G14.txt --input-format gset',
  ],
  async action(flags, path: string) {
    const { solve } = await import('../../catalogue/solve.js');
    const { resultDocument } = await import('../../report/documents/result.js');
    const { solutionSpec, writeSolution } = await import('../../formats/qoblib-solution.js');
    const { writeAtomically } = await import('../../node/files.js');
    checkNotInput(flags, 'solution', flags.solution);
    const problem = await loadProblem(path, flags);
    const solution = flags.solution !== undefined && { file: flags.solution, spec: solutionSpec(problem) };
    await checkOutput(flags);
    const { angles, circuit } = flags.angles === undefined ? {} : await loadAngles(flags.angles);
    const settings = await solveOptions(flags, angles && { ...circuit, startAngles: angles });
    const result = await keepingCounts(flags, (onCounts) =>
      solve(problem, { ...settings, observer: stepProgress, onCounts }),
    );
    await deliver(flags, 'result', result, (forFile) => resultDocument(problem, result, forFile));
    if (solution && result.status !== 'infeasible') {
      await writeAtomically(solution.file, writeSolution(solution.spec, result.holdings!, result.objective!));
      inform(`Wrote ${solution.file}`);
    }
    if (result.fault) warn(`${result.fault}. This is a fault in tensorfolio: please report it.`);
    if (result.fault) process.exitCode = EXIT.other;
    else if (result.status === 'infeasible') process.exitCode = EXIT.infeasible;
  },
});
