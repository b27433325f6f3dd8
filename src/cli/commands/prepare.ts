import { counted } from '../../core/wording.js';
import type { PriceTable } from '../../market/prices.js';
import type { TrajectoryProblem } from '../../model/trajectory.js';
import type { PrepareOptions } from '../../problems/prepare.js';
import { defineCommand } from '../command.js';
import { choice, group, number, text, type FlagsFor } from '../../flags/flag.js';
import { dynamicFlags, sharesFlags, SIZES, strategyFlags, type ModelChoice } from '../../flags/model.js';
import { outputFile, outputFileFlags } from '../flags/output.js';
import { sourceFlags } from '../../flags/prices.js';
import { problemFlags } from '../../flags/problem.js';
import { loadOptions, valueFlags } from '../../flags/values.js';
import { checkNotInput } from '../own-files.js';
import { inform, interruptible, print } from '../terminal.js';
import { disk, loadPrices } from '../workspace.js';

const frictionsFlags = group('Frictions model', {
  form: choice('<name>', ['paper', 'qoblib'], "the paper's objective, or QOBLIB's rounded one; default paper"),
  periods: number('<days>', 'rows of prices in the plan; default 10'),
  loanRate: number('<fraction>', 'cost of a short position for one row; default 0.0025% a trading day'),
  cashRate: number('<fraction>', 'interest on cash for one row; default 0.01% a trading day'),
  capital: number('<units>', 'most units of longs less shorts; default 10'),
  maxPerAsset: number('<units>', 'long or short; default 3'),
} satisfies FlagsFor<PrepareOptions<'frictions'>>);

/** The options of every model. The library refuses those that the chosen one does not have. */
const modelFlags = {
  ...group('Model', {
    model: choice(
      '<name>',
      ['dynamic', 'frictions', 'shares', 'strategies'],
      'default dynamic; the others take --fee, --window, the estimates and their own options',
    ),
    size: text('<size>', `${SIZES}; default XXL`),
  } satisfies FlagsFor<ModelChoice & Pick<PrepareOptions<'dynamic'>, 'size'>>),
  ...dynamicFlags,
  ...sharesFlags,
  ...strategyFlags,
  ...problemFlags,
  ...frictionsFlags,
};

/** Tells the user which assets screening kept out of a problem. */
async function warnOfScreening({ assets }: PriceTable, { spec }: TrajectoryProblem): Promise<void> {
  const { screeningNotes } = await import('../../cluster/screening.js');
  const { modelOf } = await import('../../problems/list.js');
  const members = modelOf(spec).members?.(spec);
  if (!members) return;
  const kept = new Set(members.flat());
  screeningNotes(assets.filter((asset) => !kept.has(asset))).forEach(inform);
}

export const command = defineCommand({
  flags: { ...outputFileFlags, ...sourceFlags, ...valueFlags, ...modelFlags },
  examples: [
    'prepare prices.csv --size L --output problem.json',
    'prepare prices.csv --model frictions --risk 1e-4 --max-units 8 --output problem.json',
  ],
  async action(flags, paths: string[]) {
    const { prepare } = await import('../../problems/prepare.js');
    const { declinesQubo, qubitCount } = await import('../../problems/problem.js');
    const { dataNotes } = await import('../../problems/notes.js');
    const { writeAtomically } = await import('../../node/files.js');
    const { gzipSync } = await import('node:zlib');
    checkNotInput(flags, 'output', flags.output);
    const output = outputFile(flags);
    const prices = await loadPrices(paths, flags);
    const options: ModelChoice = await loadOptions(disk, flags, modelFlags, prices, { cash: flags.cash });
    const problem = prepare(prices, options);
    await warnOfScreening(prices, problem);
    const content = `${JSON.stringify(problem.spec)}\n`;
    if (output === undefined) return print(content);
    await writeAtomically(output, output.endsWith('.gz') ? gzipSync(content) : content, interruptible());
    const sizes = [counted(problem.assets.length, 'asset'), counted(problem.periods.length, 'period')];
    inform(
      `Wrote ${output}: ${[...sizes, ...(declinesQubo(problem) ? [] : [counted(qubitCount(problem), 'qubit')])].join(', ')}.`,
    );
    dataNotes(problem.spec).forEach(inform);
  },
});
