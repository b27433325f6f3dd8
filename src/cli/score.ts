import { InputError, withPlace } from '../core/errors.js';
import { parsePlan } from '../formats/plan-text.js';
import { isSolution, solutionSettings } from '../formats/qoblib-solution.js';
import { readBytes } from '../node/files.js';
import type { Problem } from '../problems/problem.js';
import { scoreDocument } from '../report/score.js';
import { score } from '../solve/score.js';
import { decodeText } from '../table/text-encoding.js';
import { given, type Flags } from './flag-kinds.js';
import { tableFlags } from './flags.js';
import { loadProblem } from './load-problem.js';
import { checkOutput, deliver } from './output.js';
import { EXIT, interruptible, warn } from './terminal.js';

/** A solution file's header stands in for absent flags, and takes the blame if its values do not fit. */
async function loadProblemFor(path: string, flags: Flags, text: string, file: string): Promise<Problem> {
  const header: Flags = isSolution(text) ? solutionSettings(text, file) : {};
  return loadProblem(path, { ...header, ...flags }).catch((error) => {
    const key = error instanceof InputError && error.fault.file === undefined ? error.fault.path : undefined;
    if (key === undefined || header[key] === undefined || key in flags) throw error;
    throw withPlace(error, { file, path: key === 'risk' ? 'lambda' : 'budget' });
  });
}

export async function run(flags: Flags, path: string, file: string): Promise<void> {
  const bytes = await readBytes(file);
  const problem = await loadProblemFor(path, flags, decodeText(bytes), file);
  await checkOutput(flags);
  const plan = await parsePlan(bytes, file, problem, { ...given(flags, tableFlags()), onWarning: warn });
  const scored = await score(problem, plan, { bound: flags.bound, signal: interruptible() }).catch((error) => {
    throw withPlace(error, { file });
  });
  await deliver(flags, 'score', scored, (forFile) => scoreDocument(problem, scored, forFile));
  if (scored.claim?.matches === false)
    warn(`${file} claims the objective ${scored.claim.objective}, which does not match`);
  if (scored.status === 'infeasible') process.exitCode = EXIT.infeasible;
}
