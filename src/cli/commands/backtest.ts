import { defineCommand } from '../command.js';
import { without } from '../flag.js';
import { forecastFlags, loadForecastOptions } from '../flags/model.js';
import { checkOutput, deliver, outputFlags } from '../flags/output.js';
import { loadPrices, sourceFlags } from '../flags/prices.js';
import { solveFlags, solveOptions } from '../flags/solving.js';
import { valueFlags } from '../flags/values.js';
import { countProgress } from '../terminal.js';

export const command = defineCommand({
  flags: {
    ...forecastFlags,
    ...sourceFlags,
    ...valueFlags,
    ...without(solveFlags, 'risk', 'maxUnits', 'bound'),
    ...outputFlags,
  },
  examples: [
    'backtest prices.csv --from 2003-01-01 --preset stiff --out report',
    'backtest prices.csv --model shares --cash 20000 --fixed-fee 5',
  ],
  async action(flags, paths: string[]) {
    const { backtest } = await import('../../trading/backtest.js');
    const { backtestDocument } = await import('../../report/backtest.js');
    const prices = await loadPrices(paths, flags);
    await checkOutput(flags);
    const model = await loadForecastOptions(flags, prices);
    const outcome = await backtest(prices, { model, ...(await solveOptions(flags)), onProgress: countProgress });
    await deliver(flags, 'backtest', outcome, (forFile) => backtestDocument(outcome, forFile));
  },
});
