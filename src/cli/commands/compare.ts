import { compareFlags, compareOptions } from '../../flags/compare.js';
import { defineCommand } from '../command.js';
import { cloudFlags } from '../flags/cloud.js';
import { checkOutput, deliver, keepingCounts, outputFlags } from '../flags/output.js';
import { runSettings } from '../flags/solving.js';
import { countProgress, EXIT, remarks } from '../terminal.js';
import { disk, loadPrices } from '../workspace.js';

export const command = defineCommand({
  flags: { ...compareFlags, ...cloudFlags, ...outputFlags },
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
    const settings = {
      ...(await compareOptions(disk, flags, prices)),
      ...(await runSettings(flags)),
      onProgress: countProgress,
    };
    const comparison = remarks.addedTo(
      await keepingCounts(flags, (onCounts) => compare(prices, { ...settings, onCounts })),
    );
    await deliver(flags, 'comparison', comparison, (forFile) => comparisonDocument(comparison, forFile));
    if (faultsOf(comparison).length > 0) process.exitCode = EXIT.other;
  },
});
