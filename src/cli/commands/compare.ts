import { defineCommand } from '../command.js';
import { given, list } from '../flag.js';
import { cloudFlags } from '../flags/cloud.js';
import { dynamicFlags, SIZES } from '../flags/model.js';
import { checkOutput, deliver, outputFlags } from '../flags/output.js';
import { loadPrices, sourceFlags } from '../flags/prices.js';
import { runFlags, runSettings, setFlag, solverFlags } from '../flags/solving.js';
import { loadOptions, valueFlags } from '../flags/values.js';
import { parseSettingsBySolver } from '../settings.js';
import { countProgress, EXIT } from '../terminal.js';

export const command = defineCommand({
  flags: {
    sizes: list('<sizes>', SIZES),
    solvers: list('<names>', 'the rows below myopic'),
    ...sourceFlags,
    ...valueFlags,
    ...dynamicFlags,
    ...runFlags,
    ...solverFlags,
    ...cloudFlags,
    set: setFlag('<solver.key=value>', "a solver's own option"),
    ...outputFlags,
  },
  examples: [
    'compare',
    'compare --preset stiff --sizes L,6x24x2x8 --solvers exact,mps --set mps.bondDimension=8',
    'compare --prices prices.csv --from 2015-06-01 --out tables',
  ],
  async action(flags, paths: string[]) {
    const { compare, faultsOf } = await import('../../study/compare.js');
    const { comparisonDocument } = await import('../../report/documents/comparison.js');
    const prices = await loadPrices(paths, flags);
    await checkOutput(flags);
    const comparison = await compare(prices, {
      sizes: flags.sizes,
      solvers: flags.solvers,
      options: parseSettingsBySolver(flags.set),
      common: given(flags, solverFlags),
      model: await loadOptions(flags, dynamicFlags, prices),
      ...(await runSettings(flags)),
      onProgress: countProgress,
    });
    await deliver(flags, 'comparison', comparison, () => comparisonDocument(comparison));
    if (faultsOf(comparison).length > 0) process.exitCode = EXIT.other;
  },
});
