import type { FrontierOptions } from '../../frontier/frontier.js';
import { defineCommand } from '../command.js';
import { choice, group, number, numbers, type FlagsFor, type Values } from '../../flags/flag.js';
import { estimateFlags } from '../../flags/estimates.js';
import { dynamicFlags } from '../../flags/model.js';
import { checkOutput, deliver, outputFlags } from '../flags/output.js';
import { pricePaths, sourceFlags } from '../../flags/prices.js';
import { loadOptions, valueFlags, type FileFlagsFor } from '../../flags/values.js';
import { countProgress, EXIT, interruptible, warn } from '../terminal.js';
import { disk, loadPrices } from '../workspace.js';

const frontierFlags = {
  ...group('Frontier', {
    points: number('<count>', 'evenly spaced in return; default 50'),
    targets: numbers('<returns>', 'these returns instead, with commas between'),
    method: choice(
      '<name>',
      ['auto', 'exact', 'annealing'],
      'default auto: exact where the problem is convex, else annealing',
    ),
    intensification: choice(
      '<name>',
      ['none', 'restart', 'best', 'promising'],
      "the annealer's restarts; default promising",
    ),
    cycles: number('<count>', 'of the annealer; default 4, or more on few assets'),
    seed: number('<number>', 'default 1'),
  } satisfies FlagsFor<FrontierOptions>),
  ...group('Limits', {
    maxAssets: number('<count>', 'the most assets held'),
    minWeight: number('<weight>', 'the buy-in: the least weight of an asset that is held'),
    short: number('<weight>', 'allow short positions up to this size'),
    maxBuy: number('<weight>', 'the largest purchase of one asset, from --weights'),
    maxSell: number('<weight>', 'the largest sale'),
    minBuy: number('<weight>', 'the smallest purchase'),
    minSell: number('<weight>', 'the smallest sale'),
  } satisfies FlagsFor<FrontierOptions>),
  ...group('Model', {
    window: number('<days>', 'the latest returns to estimate from; default all'),
    weights: dynamicFlags.weights,
    floor: dynamicFlags.floor,
    ceiling: dynamicFlags.ceiling,
    ...estimateFlags,
  } satisfies FileFlagsFor<FrontierOptions>),
};

function warnOfUnused({ points, targets, method, cycles, intensification }: Values<typeof frontierFlags>): void {
  if (points !== undefined && targets !== undefined) warn('--points has no effect beside --targets.');
  if (method === 'exact' && (cycles ?? intensification) !== undefined)
    warn('--cycles and --intensification have no effect on the exact method.');
}

export const command = defineCommand({
  flags: { ...frontierFlags, ...sourceFlags, ...valueFlags, ...outputFlags },
  examples: [
    'frontier prices.csv --points 20 --max-assets 10 --min-weight 1%',
    'frontier port1.txt --targets 0.005 --json',
  ],
  async action(flags, paths: string[]) {
    const { frontier } = await import('../../frontier/frontier.js');
    const { frontierDocument } = await import('../../report/documents/frontier.js');
    const { readOrLibrary } = await import('../../node/read-problem.js');
    warnOfUnused(flags);
    const files = pricePaths(paths, flags);
    const source = (files.length === 1 && (await readOrLibrary(files[0]))) || (await loadPrices(paths, flags));
    await checkOutput(flags);
    const options = await loadOptions(disk, flags, frontierFlags, 'prices' in source ? source : undefined);
    const found = await frontier(source, { ...options, signal: interruptible(), onProgress: countProgress });
    await deliver(flags, 'frontier', found, (forFile) => frontierDocument(found, forFile));
    if (found.points.length === 0) process.exitCode = EXIT.infeasible;
  },
});
