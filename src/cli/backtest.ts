import { backtestDocument } from '../report/backtest.js';
import { backtest } from '../trading/backtest.js';
import { given, type Flags } from './flag-kinds.js';
import { forecastFlags } from './flags.js';
import { loadPrices } from './load-prices.js';
import { loadModelFiles } from './load-values.js';
import { checkOutput, deliver } from './output.js';
import { solveOptions } from './settings.js';
import { countProgress } from './terminal.js';

export async function run(flags: Flags, paths: string[]): Promise<void> {
  const prices = await loadPrices(paths, flags);
  await checkOutput(flags);
  const model = await loadModelFiles(given(flags, forecastFlags()), flags);
  const outcome = await backtest(prices, { model, ...solveOptions(flags), onProgress: countProgress });
  await deliver(flags, 'backtest', outcome, (forFile) => backtestDocument(outcome, forFile));
}
