import { defineCommand } from '../command.js';
import { given, input, list, number } from '../flag.js';
import { checkOutput, deliver, outputFlags } from '../flags/output.js';
import { formFlags, loadProblem, readFlags } from '../flags/problem.js';
import { runFlags, runSettings, setFlag } from '../flags/solving.js';
import { parseSettings } from '../settings.js';
import { countProgress } from '../terminal.js';

/** Sixty qubits and dear trading: too many plans for uniform sampling, and too hard for every ansatz to solve. */
const TELLING = { size: '5x6x2x6', preset: 'stiff', fee: 0.1 } as const;

export const command = defineCommand({
  flags: {
    ansatz: input(list('<names or files>', 'default: the built-in ones')),
    depths: list('<numbers>', 'default 1,2,3, or 1,2 past 26 qubits'),
    seeds: number('<count>', 'default 3'),
    ...readFlags,
    ...formFlags,
    ...runFlags,
    set: setFlag('<key=value>', 'an option of vqe'),
    ...outputFlags,
  },
  examples: ['ansatze', 'ansatze problem.json --ansatz real-amplitudes,mine.mjs --depths 1,4 --set optimiser=lbfgs'],
  async action(flags, path: string | undefined) {
    const { compareAnsatze } = await import('../../study/ansatz-study.js');
    const { ansatzStudyDocument } = await import('../../report/documents/ansatz-study.js');
    const problem = await loadProblem(path, flags, TELLING);
    await checkOutput(flags);
    const study = await compareAnsatze(problem, {
      ansatze: flags.ansatz,
      depths: flags.depths?.map(Number),
      seeds: flags.seeds,
      options: parseSettings(flags.set),
      ...given(flags, formFlags),
      ...(await runSettings(flags)),
      onProgress: countProgress,
    });
    await deliver(flags, 'ansatze', study, () => ansatzStudyDocument(problem, study));
  },
});
