import { comparisonDocument } from '../report/comparison.js';
import { compare } from '../study/compare.js';
import { given, type Flags } from './flag-kinds.js';
import { dynamicFlags, solverFlags } from './flags.js';
import { loadPrices } from './load-prices.js';
import { loadModelFiles } from './load-values.js';
import { checkOutput, deliver } from './output.js';
import { parseSettingsBySolver, runSettings } from './settings.js';
import { countProgress } from './terminal.js';

export async function run(flags: Flags, paths: string[]): Promise<void> {
  const prices = await loadPrices(paths, flags);
  await checkOutput(flags);
  const comparison = await compare(prices, {
    sizes: flags.sizes,
    solvers: flags.solvers,
    options: parseSettingsBySolver(flags.set),
    common: given(flags, solverFlags()),
    model: await loadModelFiles(given(flags, dynamicFlags()), flags),
    ...runSettings(flags),
    onProgress: countProgress,
  });
  await deliver(flags, 'comparison', comparison, () => comparisonDocument(comparison));
}
