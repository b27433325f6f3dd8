import { defineCommand } from '../command.js';
import { without } from '../flag.js';
import { forecastFlags, loadForecastOptions } from '../flags/model.js';
import { checkOrdersFile, ordersFlag, withCashForOrders, writeOrders } from '../flags/orders.js';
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
    ...ordersFlag('trade whole shares, from 100000 in cash by default, and write every order there as CSV'),
  },
  examples: [
    'backtest prices.csv --from 2003-01-01 --preset stiff --out report',
    'backtest prices.csv --forecasts forecasts.csv --forecast-half-life 42 --fee fees.csv --max-turnover 20%',
    'backtest prices.csv --model shares --cash 20000 --fixed-fee 5',
  ],
  async action(flags, paths: string[]) {
    const { backtest } = await import('../../trading/backtest.js');
    const { backtestDocument } = await import('../../report/documents/backtest.js');
    checkOrdersFile(flags);
    const prices = await loadPrices(paths, flags, { keepPartial: true });
    await checkOutput(flags);
    const model = await withCashForOrders(flags, await loadForecastOptions(flags, prices));
    const outcome = await backtest(prices, { model, ...(await solveOptions(flags)), onProgress: countProgress });
    await deliver(flags, 'backtest', outcome, (forFile) => backtestDocument(outcome, forFile));
    await writeOrders(flags, backtestDocument(outcome, true));
  },
});
