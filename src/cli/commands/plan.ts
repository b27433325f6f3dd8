import { InputError } from '../../core/errors.js';
import { defineCommand } from '../command.js';
import { without } from '../../flags/flag.js';
import { ordersFlag, tradingFlags, tradingOptions } from '../../flags/trading.js';
import { planFailure, writingOrders } from '../flags/orders.js';
import { checkOutput, deliver, keepingCounts, outputFlags } from '../flags/output.js';
import { solveFlags, solveOptions } from '../flags/solving.js';
import { EXIT, remarks, stepProgress } from '../terminal.js';
import { disk, loadPrices } from '../workspace.js';

export const command = defineCommand({
  flags: {
    ...tradingFlags,
    ...without(solveFlags, 'risk', 'maxUnits'),
    ...outputFlags,
    ...ordersFlag("write today's orders there as CSV; needs --holdings or --cash"),
  },
  examples: [
    'plan prices.csv --holdings shares.csv',
    'plan prices.csv --holdings shares.csv --forecasts forecasts.csv --max-assets 20 --orders orders.csv',
    'plan prices.csv --holdings shares.csv --cash -3000 --keep AAA,BBB --min-order 500',
    'plan prices.csv --cash 50k --cash-weight 2%:10% --cash-rate 4% --fee 10bp',
    'plan prices.csv --model shares --holdings shares.csv --cash 5000',
  ],
  async action(flags, paths: string[]) {
    const { planToday } = await import('../../trading/plan-today.js');
    const { planDocument } = await import('../../report/documents/today.js');
    await writingOrders(flags, async () => {
      if (flags.orders !== undefined && flags.model !== 'shares' && (flags.holdings ?? flags.cash) === undefined)
        throw new InputError({
          path: 'orders',
          cause: 'orders need the shares held and the cash',
          fix: 'Give --holdings, --cash or both',
        });
      const prices = await loadPrices(paths, flags, { keepPartial: true });
      await checkOutput(flags);
      const model = await tradingOptions(disk, flags, prices);
      const settings = { model, ...(await solveOptions(flags)), observer: stepProgress };
      const made = await keepingCounts(flags, (onCounts) => planToday(prices, { ...settings, onCounts }));
      const [{ problem }, reason] = [made, planFailure(made.plan)];
      const plan = remarks.addedTo({ ...made.plan, ...(reason && { orders: undefined }) });
      await deliver(flags, 'plan', plan, (forFile) => planDocument(problem, plan, forFile));
      if (plan.status === 'infeasible') process.exitCode = EXIT.infeasible;
      return reason ? { reason } : { report: planDocument(problem, plan, false) };
    });
  },
});
