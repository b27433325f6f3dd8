import { planDocument } from '../report/result.js';
import { planToday } from '../trading/plan-today.js';
import { given, type Flags } from './flag-kinds.js';
import { forecastFlags } from './flags.js';
import { loadPrices, warnOfScreening } from './load-prices.js';
import { loadModelFiles } from './load-values.js';
import { checkOutput, deliver } from './output.js';
import { solveOptions } from './settings.js';
import { EXIT, stepProgress } from './terminal.js';

export async function run(flags: Flags, paths: string[]): Promise<void> {
  const prices = await loadPrices(paths, flags);
  await checkOutput(flags);
  const model = await loadModelFiles(given(flags, forecastFlags()), flags);
  const { problem, plan } = await planToday(prices, { model, ...solveOptions(flags), observer: stepProgress });
  warnOfScreening(prices, problem);
  await deliver(flags, 'plan', plan, (forFile) => planDocument(problem, plan, forFile));
  if (plan.status === 'infeasible') process.exitCode = EXIT.infeasible;
}
