import { checkPrices } from '../core/arguments.js';
import { sum } from '../core/arrays.js';
import type { PriceTable } from '../market/prices.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { parseProblem } from '../problems/parse.js';
import { solve, type SolveOptions } from '../solve/solve.js';
import type { Result } from '../solver/result.js';
import { rebalancerFor, recentPrices, type ForecastOptions } from './rebalancer.js';

export interface PlanOptions extends SolveOptions {
  model?: ForecastOptions;
}

/** The result, with today's step asset by asset. Whole shares have `orders` instead. */
export type TodaysPlan = Result & { today?: { asset: string; current: number; target: number }[] };

/** Plans ahead from the last prices and the current holdings, as each step of a backtest does. */
export async function planToday(
  prices: PriceTable,
  { model, ...settings }: PlanOptions = {},
): Promise<{ problem: TrajectoryProblem; plan: TodaysPlan }> {
  checkPrices(prices);
  const { method, options } = rebalancerFor(prices, model);
  const table = recentPrices(prices, options);
  const { spec, weightsOf } = method.decide(table, options);
  const problem = parseProblem(spec);
  const result = await solve(problem, settings);
  if (!weightsOf || result.status === 'infeasible') return { problem, plan: result };
  const held = method.opening(table, options).shares.map((count, n) => count * table.prices[n].at(-1)!);
  const target = weightsOf(result.holdings![0]);
  const today = prices.assets
    .map((asset, n) => ({ asset, current: held[n] / (sum(held) || 1), target: target[n] }))
    .filter((each) => each.current + each.target > 0);
  return { problem, plan: { ...result, today } };
}
