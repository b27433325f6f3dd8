import { defineCommand } from '../command.js';
import { given, group, input, list, number, parsed, toNumber } from '../flag.js';
import { cloudFlags } from '../flags/cloud.js';
import { dynamicFlags, SIZES } from '../flags/model.js';
import { checkOutput, deliver, keepingCounts, outputFlags } from '../flags/output.js';
import { loadPrices, sourceFlags } from '../flags/prices.js';
import { formFlags } from '../flags/problem.js';
import { runFlags, runSettings, setFlag, solverFlags } from '../flags/solving.js';
import { loadOptions, valueFlags } from '../flags/values.js';
import { parseSettingsBySolver } from '../settings.js';
import { countProgress, EXIT } from '../terminal.js';

export const command = defineCommand({
  flags: {
    sizes: list('<sizes>', SIZES),
    solvers: input(
      list('<names>', 'the rows below myopic: built-in names, or your own modules and programs, as ./mine.py'),
    ),
    seeds: number('<count>', 'runs of each solver on each problem, from --seed on; default 1'),
    windows: number('<count>', 'start dates for each size, spread across the prices; default 1'),
    gap: number('<share>', 'the gap whose time to reach is set against the qubits; default 1%'),
    ...sourceFlags,
    ...valueFlags,
    ...dynamicFlags,
    ...formFlags,
    ...runFlags,
    ...group('Running', {
      timeLimit: number('<seconds>', 'for each run; without it, solvers do a fixed amount of work, up to the cutoff'),
      cutoff: parsed(
        '<seconds>',
        'ends a run early, and marks its cell; none lifts it; default 10, or the time limit',
        (value) => (value === 'none' ? Infinity : toNumber(value)),
      ),
    }),
    ...solverFlags,
    ...cloudFlags,
    set: setFlag('<solver.key=value>', "a solver's own option"),
    ...outputFlags,
  },
  examples: [
    'compare',
    'compare --preset stiff --sizes L,6x24x2x8 --solvers exact,mps --set mps.bondDimension=8',
    'compare --preset stiff --sizes S,L --solvers annealing,./mine.py --seeds 3 --windows 8',
    'compare --prices prices.csv --from 2015-06-01 --out tables',
  ],
  async action(flags, paths: string[]) {
    const { compare } = await import('../../study/comparison/compare.js');
    const { faultsOf } = await import('../../study/comparison/comparison.js');
    const { comparisonDocument } = await import('../../report/documents/comparison.js');
    const prices = await loadPrices(paths, flags);
    await checkOutput(flags);
    const { sizes, solvers, seeds, windows, gap, cutoff } = flags;
    const settings = {
      ...{ sizes, solvers, seeds, windows, gap, cutoff },
      options: parseSettingsBySolver(flags.set),
      common: given(flags, solverFlags),
      model: await loadOptions(flags, dynamicFlags, prices),
      ...given(flags, formFlags),
      ...(await runSettings(flags)),
      onProgress: countProgress,
    };
    const comparison = await keepingCounts(flags, (onCounts) => compare(prices, { ...settings, onCounts }));
    await deliver(flags, 'comparison', comparison, (forFile) => comparisonDocument(comparison, forFile));
    if (faultsOf(comparison).length > 0) process.exitCode = EXIT.other;
  },
});
