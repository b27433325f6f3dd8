import { InputError } from '../../core/errors.js';
import type { Problem } from '../../problems/problem.js';
import { defineCommand } from '../command.js';
import { given, input, list, number, text, type Values } from '../../flags/flag.js';
import { dynamicFlags } from '../../flags/model.js';
import { cloudFlags } from '../flags/cloud.js';
import { checkOutput, deliver, keepingCounts, outputFlags } from '../flags/output.js';
import { sourceFlags } from '../../flags/prices.js';
import { readFlags } from '../../flags/problem.js';
import { loadProblem } from '../load-problem.js';
import { runSettings } from '../flags/solving.js';
import { loadOptions, valueFlags } from '../../flags/values.js';
import { parseSettings } from '../../flags/settings.js';
import { countProgress } from '../terminal.js';
import { backendFlag, formFlags, runFlags, setFlag } from '../../flags/running.js';
import { disk, loadPrices } from '../workspace.js';

/** High fees on 60 qubits: too many plans for uniform sampling, and too hard for most circuits, with or without entanglement. */
const TELLING = { size: '5x6x2x6', preset: 'stiff', fee: 0.1 } as const;

/** The flags that make problems from prices, in place of a problem file. */
const windowFlags = {
  size: text('<size>', `without a problem file; default ${TELLING.size}, stiff, with a fee of ${100 * TELLING.fee}%`),
  windows: number('<count>', 'start dates, spread across the prices; default 1'),
  ...sourceFlags,
  ...valueFlags,
  ...dynamicFlags,
};

/** The problem file, or else a problem for each window of the prices, with a line that says how those were made. */
async function loadWindows(
  path: string | undefined,
  flags: Values<typeof windowFlags & typeof readFlags>,
): Promise<{ problems: Problem[]; settings: string[] }> {
  const [stray] = Object.keys(given(flags, windowFlags));
  if (path !== undefined && stray)
    throw new InputError({
      path: stray,
      cause: 'a problem file has its own dates and model',
      fix: 'Give --prices in place of the file',
    });
  if (path !== undefined || Object.keys(given(flags, readFlags)).length > 0)
    return { problems: [await loadProblem(path, flags)], settings: [] };
  const { settingWords } = await import('../../report/sections/labels.js');
  const { prepareWindows } = await import('../../study/comparison/columns.js');
  const prices = await loadPrices([], flags);
  const { size, ...model } = {
    ...(flags.size === undefined && flags.preset === undefined ? TELLING : { size: flags.size ?? TELLING.size }),
    ...(await loadOptions(disk, flags, dynamicFlags, prices)),
  };
  const problems = prepareWindows(prices, size, model, flags.windows);
  const starts = problems.map(({ periods }) => periods[0]).join(', ');
  return { problems, settings: [`Settings: ${settingWords({ size, ...model }).join(', ')}, from ${starts}.`] };
}

export const command = defineCommand({
  flags: {
    ansatz: input(list('<names or files>', 'default: the built-in ones')),
    depths: list('<numbers>', 'default 1,2,3, or 1,2 past 26 qubits'),
    seeds: number('<count>', 'default 3'),
    ...windowFlags,
    ...readFlags,
    ...formFlags,
    ...runFlags,
    backend: { ...backendFlag, heading: 'Running' },
    set: setFlag('<key=value>', 'an option of vqe'),
    ...cloudFlags,
    ...outputFlags,
  },
  examples: [
    'ansatze',
    'ansatze problem.json --ansatz real-amplitudes,mine.mjs --depths 1,4 --set optimiser=lbfgs',
    'ansatze problem.json --ansatz lines,staircase --backend sim:heron --set train=device',
    'ansatze --prices prices.csv --size M --preset stiff --windows 6 --seeds 1 --out ansatze',
  ],
  async action(flags, path: string | undefined) {
    const { compareAnsatze } = await import('../../study/ansatze/study.js');
    const { ansatzStudyDocument } = await import('../../report/documents/ansatz-study.js');
    const { problems, settings } = await loadWindows(path, flags);
    await checkOutput(flags);
    const chosen = {
      ansatze: flags.ansatz,
      depths: flags.depths?.map(Number),
      seeds: flags.seeds,
      options: { ...given(flags, { backend: backendFlag }), ...parseSettings(flags.set) },
      ...given(flags, formFlags),
      ...(await runSettings(flags)),
      onProgress: countProgress,
    };
    const study = await keepingCounts(flags, (onCounts) => compareAnsatze(problems, { ...chosen, onCounts }));
    await deliver(flags, 'ansatze', study, (forFile) => ansatzStudyDocument(problems[0], study, forFile, settings));
  },
});
