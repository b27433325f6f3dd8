import { defineCommand } from '../command.js';
import { checkOutput, deliver, outputFlags } from '../flags/output.js';
import { priceOptions, pricePaths, sourceFlags } from '../../flags/prices.js';
import { EXIT, inform } from '../terminal.js';
import { disk, readingProgress } from '../workspace.js';

export const command = defineCommand({
  flags: {
    ...sourceFlags,
    prices: { ...sourceFlags.prices, description: 'price files or folders, also as arguments' },
    ...outputFlags,
  },
  examples: ['inspect prices.csv', 'inspect downloads --from 2020 --json'],
  async action(flags, paths: string[]) {
    const { inspectPrices } = await import('../../node/read-prices.js');
    const { inspectionDocument } = await import('../../report/documents/inspection.js');
    await checkOutput(flags);
    const inspection = await inspectPrices(pricePaths(paths, flags), {
      ...priceOptions(disk, flags),
      onProgress: readingProgress,
    });
    await deliver(flags, 'inspection', inspection, (forFile) => inspectionDocument(inspection, forFile));
    if (inspection.error === null) return;
    inform(`error: ${inspection.error}`);
    process.exitCode = EXIT.badInput;
  },
});
