import { InputError, withPlace } from '../../core/errors.js';
import type { Problem } from '../../problems/problem.js';
import { defineCommand } from '../command.js';
import { given, type Values } from '../../flags/flag.js';
import { checkOutput, deliver, outputFlags } from '../flags/output.js';
import { tableFlags } from '../../flags/prices.js';
import { readFlags } from '../../flags/problem.js';
import { loadProblem } from '../load-problem.js';
import { boundFlag } from '../flags/solving.js';
import { EXIT, interruptible, warn } from '../terminal.js';
import { formFlags } from '../../flags/running.js';

/**
 * Loads the problem that the plan in `file` is scored on. The header of a QOBLIB solution supplies --risk and
 * --max-units where they are not given, and an error in such a value then names the header, not the flag.
 */
async function loadProblemFor(
  path: string,
  flags: Values<typeof readFlags>,
  text: string,
  file: string,
): Promise<Problem> {
  const { isSolution, solutionSettings } = await import('../../formats/qoblib-solution.js');
  const { isLpSolution } = await import('../../formats/lp-solution.js');
  const header = isSolution(text) && !isLpSolution(text) ? solutionSettings(text, file) : {};
  return loadProblem(path, { ...header, ...flags }).catch((error: unknown) => {
    const key = error instanceof InputError && error.fault.file === undefined ? error.fault.path : undefined;
    if ((key !== 'risk' && key !== 'maxUnits') || header[key] === undefined || key in flags) throw error;
    throw withPlace(error, { file, path: key === 'risk' ? 'lambda' : 'budget' });
  });
}

export const command = defineCommand({
  flags: { bound: boundFlag, ...tableFlags, ...readFlags, ...formFlags, ...outputFlags },
  examples: ['score problem.json holdings.csv', 'score po_a010_t10_orig best.sol --json'],
  async action(flags, path: string, file: string) {
    const { score } = await import('../../catalogue/score.js');
    const { scoreDocument } = await import('../../report/documents/score.js');
    const { parsePlan } = await import('../../formats/plan-text.js');
    const { readBytes } = await import('../../node/files.js');
    const { decodeText } = await import('../../table/text-encoding.js');
    const bytes = await readBytes(file);
    const problem = await loadProblemFor(path, flags, decodeText(bytes), file);
    await checkOutput(flags);
    const plan = await parsePlan(bytes, file, problem, { ...given(flags, tableFlags), onWarning: warn });
    const scored = await score(problem, plan, {
      ...given(flags, formFlags),
      bound: flags.bound,
      signal: interruptible(),
    }).catch((error: unknown) => {
      throw withPlace(error, { file });
    });
    await deliver(flags, 'score', scored, (forFile) => scoreDocument(problem, scored, forFile));
    if (scored.claim?.matches === false)
      warn(`${file} claims the objective ${scored.claim.objective}, which does not match`);
    if (scored.status === 'infeasible') process.exitCode = EXIT.infeasible;
  },
});
