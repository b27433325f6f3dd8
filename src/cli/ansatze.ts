import { ansatzStudyDocument } from '../report/ansatz-study.js';
import { compareAnsatze } from '../study/ansatz-study.js';
import type { Flags } from './flag-kinds.js';
import { loadProblem } from './load-problem.js';
import { checkOutput, deliver } from './output.js';
import { parseSettings, runSettings } from './settings.js';
import { countProgress } from './terminal.js';

export async function run(flags: Flags, path?: string): Promise<void> {
  const problem = await loadProblem(path, flags);
  await checkOutput(flags);
  const study = await compareAnsatze(problem, {
    ansatze: flags.ansatz,
    depths: flags.depths?.map(Number),
    seeds: flags.seeds,
    options: parseSettings(flags.set),
    ...runSettings(flags),
    onProgress: countProgress,
  });
  await deliver(flags, 'ansatze', study, () => ansatzStudyDocument(problem, study));
}
