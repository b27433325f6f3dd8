import { defineCommand } from '../command.js';
import { without } from '../flag.js';
import { forecastFlags, loadForecastOptions } from '../flags/model.js';
import { checkOutput, deliver, outputFlags } from '../flags/output.js';
import { loadPrices, sourceFlags, warnOfScreening } from '../flags/prices.js';
import { solveFlags, solveOptions } from '../flags/solving.js';
import { valueFlags } from '../flags/values.js';
import { EXIT, stepProgress } from '../terminal.js';

export const command = defineCommand({
  flags: {
    ...forecastFlags,
    ...sourceFlags,
    ...valueFlags,
    ...without(solveFlags, 'risk', 'maxUnits'),
    ...outputFlags,
  },
  examples: [
    'plan prices.csv --holdings shares.csv',
    'plan prices.csv --model shares --holdings shares.csv --cash 5000',
  ],
  async action(flags, paths: string[]) {
    const { planToday } = await import('../../trading/plan-today.js');
    const { planDocument } = await import('../../report/result.js');
    const prices = await loadPrices(paths, flags);
    await checkOutput(flags);
    const model = await loadForecastOptions(flags, prices);
    const { problem, plan } = await planToday(prices, {
      model,
      ...(await solveOptions(flags)),
      observer: stepProgress,
    });
    await warnOfScreening(prices, problem);
    await deliver(flags, 'plan', plan, (forFile) => planDocument(problem, plan, forFile));
    if (plan.status === 'infeasible') process.exitCode = EXIT.infeasible;
  },
});
