import { strategiesDocument } from '../report/strategies.js';
import { allocateStrategies } from '../study/allocate-strategies.js';
import { given, type Flags } from './flag-kinds.js';
import { strategyModelFlags } from './flags.js';
import { loadPrices } from './load-prices.js';
import { checkOutput, deliver } from './output.js';
import { solveOptions } from './settings.js';
import { EXIT, stepProgress } from './terminal.js';

export async function run(flags: Flags, paths: string[]): Promise<void> {
  const prices = await loadPrices(paths, flags);
  await checkOutput(flags);
  const study = await allocateStrategies(prices, {
    model: given(flags, strategyModelFlags()),
    ...solveOptions(flags),
    observer: stepProgress,
  });
  await deliver(flags, 'strategies', study, () => strategiesDocument(study));
  if (study.result.status === 'infeasible') process.exitCode = EXIT.infeasible;
}
