import { defineCommand } from '../command.js';
import { without } from '../../flags/flag.js';
import { ordersFlag, tradingFlags, tradingOptions } from '../../flags/trading.js';
import { writingOrders } from '../flags/orders.js';
import { checkOutput, deliver, keepingCounts, outputFlags } from '../flags/output.js';
import { solveFlags, solveOptions } from '../flags/solving.js';
import { countProgress, interruption, remarks } from '../terminal.js';
import { disk, loadPrices } from '../workspace.js';

export const command = defineCommand({
  flags: {
    ...tradingFlags,
    ...without(solveFlags, 'risk', 'maxUnits', 'bound'),
    ...outputFlags,
    ...ordersFlag('trade whole shares, from 100000 in cash by default, and write every order there as CSV'),
  },
  examples: [
    'backtest prices.csv --from 2003-01-01 --preset stiff --out report',
    'backtest prices.csv --forecasts forecasts.csv --forecast-half-life 42 --fee fees.csv --max-turnover 20%',
    'backtest prices.csv --cash 50k --cash-weight 0:1 --cash-rate 3% --min-order 500',
    'backtest prices.csv --model shares --cash 20000 --fixed-fee 5',
  ],
  async action(flags, paths: string[]) {
    const { backtest } = await import('../../trading/backtest.js');
    const { backtestDocument } = await import('../../report/documents/backtest.js');
    await writingOrders(flags, async () => {
      const prices = await loadPrices(paths, flags, { keepPartial: true });
      await checkOutput(flags);
      const model = await tradingOptions(disk, flags, prices, { isUndated: true });
      const settings = { model, ...(await solveOptions(flags)), onProgress: countProgress };
      const walked = await keepingCounts(flags, (onCounts) => backtest(prices, { ...settings, onCounts }));
      // A file of orders has no place for a note, so the first part of them would pass for the whole.
      const isCut = interruption.aborted;
      const outcome = remarks.addedTo(walked);
      const shown = isCut ? { ...outcome, orders: undefined } : outcome;
      await deliver(flags, 'backtest', outcome, (forFile) => backtestDocument(shown, forFile));
      return isCut ? { reason: 'the backtest was interrupted' } : { report: backtestDocument(outcome, true) };
    });
  },
});
