import { screeningNotes } from '../cluster/screening.js';
import { checkKeys, checkPrices, SOLVE_KEYS } from '../core/arguments.js';
import { dot, range, sum } from '../core/arrays.js';
import { validate } from '../core/validate.js';
import { listed } from '../core/wording.js';
import { checkHistory } from '../market/estimators.js';
import type { PriceTable } from '../market/prices.js';
import { isListed } from '../market/universe.js';
import { totalFee } from '../model/fees.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { modelOf } from '../problems/list.js';
import { feesOf } from '../problems/orders.js';
import { BOUND_SHARE } from '../catalogue/defaults.js';
import type { SolveOptions } from '../catalogue/solve.js';
import type { Result } from '../solver/result.js';
import { runSettingsSchema } from '../solver/run-solver.js';
import type { DatedOrder } from './account.js';
import { explanationOf, shrinkageCautions, type Explanation } from './explanation.js';
import { limitCosts } from './limit-costs.js';
import { forecastOutlook } from './outlook.js';
import { rebalancerFor, type ForecastOptions, type Rebalancer } from './rebalancer.js';
import { carryOut, heedingAbort, openAccount, planStep, type Step } from './step.js';

export interface PlanOptions extends SolveOptions {
  model?: ForecastOptions;
}

/**
 * The result, with today's step as weights asset by asset, and as `orders` where the cash is known. The whole-shares
 * model has only orders. The figures `fees` and `turnover` are those of the orders, or else of the change in weights.
 * A plan that is infeasible or was interrupted has no orders.
 */
export type TodaysPlan = Omit<Result, 'orders'> & {
  /** `weight` is what the orders really give, as a share of the wealth that their fees leave. */
  today?: { asset: string; current: number; target: number; weight?: number }[];
  orders?: DatedOrder[];
  /** Those of the notes that change the meaning of the orders, and should be read before them. */
  cautions: string[];
  /** Why the plan is what it is. Absent where there is none. */
  explanation?: Explanation;
};

/** Says which assets took no part. `current` has the weights before any trade. */
function universeNotes(
  { table }: Rebalancer,
  { universe, problem: { spec } }: Step,
  current: number[],
): Pick<Step, 'notes' | 'cautions'> {
  const absent = range(table.assets.length).filter((n) => !universe.includes(n));
  const line = (what: string, test: (asset: number) => boolean): string[] =>
    absent.some(test) ? [`${what}: ${listed(absent.filter(test).map((n) => table.assets[n]))}.`] : [];
  const isTrading = (n: number): boolean => isListed(table, n, table.dates.length - 1);
  const cautions = line(
    'Counted as sold at their last prices, as those have stopped; check what they will fetch, or --keep them',
    (n) => current[n] > 0,
  );
  const planned = new Set(modelOf(spec).members?.(spec).flat() ?? spec.assets);
  return {
    cautions,
    notes: [
      ...line('Left out, with too short a history for --window', isTrading),
      ...line('Left out, as their prices have stopped', (n) => !isTrading(n) && current[n] === 0),
      ...cautions,
      ...screeningNotes(universe.map((n) => table.assets[n]).filter((asset) => !planned.has(asset))),
    ],
  };
}

/** A plan in weights as it falls on the assets themselves, which for clusters depends on what is held. */
function onAssets({ table }: Rebalancer, { universe, decision, result }: Step): Pick<Result, 'metrics' | 'unfolded'> {
  const weights = result.holdings!.map(decision.weightsOf!);
  const metrics = decision.metricsOf!(weights, result.terms!);
  const assets = result.unfolded?.assets ?? result.assets!;
  const places = assets.map((asset) => universe.indexOf(table.assets.indexOf(asset)));
  return { metrics, unfolded: { assets, weights: weights.map((row) => places.map((k) => row[k])) } };
}

/**
 * Plans ahead from the last prices and the current holdings, as each step of a backtest does.
 *
 * A plan's `fees` and `turnover` are those of its orders, or else of the change in weights. `terms.trading` covers all its
 * periods, before rounding to shares. With one rate for all assets, a higher rate never makes the optimal plan trade more
 * over its periods, though an unproven plan may.
 *
 * In clusters, a purchase is split equally among the members, and a sale is taken in proportion to what is held, so the
 * optimiser sees the true cost of today's trades. It takes a cluster's return and risk from its members in equal parts,
 * whereas the figures shown are the assets' own. Screening never drops an asset that is held.
 */
export async function planToday(
  prices: PriceTable,
  given: PlanOptions = {},
): Promise<{ problem: TrajectoryProblem; plan: TodaysPlan }> {
  checkPrices(prices);
  const { known, warnings } = checkKeys(given, [...SOLVE_KEYS, 'model'], 'planToday');
  validate(runSettingsSchema, known);
  const { model, ...settings } = known;
  const rebalancer = rebalancerFor(prices, model, settings.solver);
  const { table, options, fees } = rebalancer;
  checkHistory(table, 'the estimates need', options.window);
  const account = openAccount(rebalancer, table.dates.length - 1);
  const { wealth, weights: current } = account;
  account.sellStopped();
  const planned = await planStep(rebalancer, account, forecastOutlook, () => settings);
  const { seed, signal, timeLimit = Infinity } = settings;
  const hasPlan = planned.result.status !== 'infeasible';
  const costs = hasPlan ? await limitCosts(rebalancer, planned, { seed, signal, cutoff: BOUND_SHARE * timeLimit }) : [];
  const step = heedingAbort(planned, signal);
  const { problem, targets, trades } = step;
  const absent = universeNotes(rebalancer, step, current);
  const solved = { ...step.result };
  delete solved.orders;
  const shrunk = shrinkageCautions(rebalancer, step);
  const result: TodaysPlan = {
    ...(solved as Omit<Result, 'orders'>),
    notes: [...solved.notes, ...warnings, ...step.notes, ...absent.notes, ...shrunk],
    cautions: [...step.cautions, ...absent.cautions, ...shrunk],
  };
  if (!hasPlan || !(targets ?? trades)) return { problem, plan: result };

  carryOut(account, step);
  const { orders, weights } = account;
  result.explanation = {
    ...explanationOf(rebalancer, step, [current, trades ? weights : targets!]),
    limitCosts: costs,
  };
  if (!targets) return { problem, plan: { ...result, orders, metrics: { ...result.metrics, fees: feesOf(orders) } } };

  const today = table.assets
    .map((asset, n) => ({ asset, current: current[n], target: targets[n], ...(trades && { weight: weights[n] }) }))
    .filter((each) => each.current + each.target + (each.weight ?? 0) > 0);
  const changes = trades
    ? orders.map(({ amount }) => amount / wealth)
    : targets.map((target, n) => target - current[n]);
  const traded = {
    fees: trades ? feesOf(orders) / wealth : totalFee(fees, changes),
    ...(fees.impact && { impact: fees.impact * dot(changes, changes) }),
    turnover: sum(changes.map(Math.abs)),
    ...(trades && { cash: account.cash }),
  };
  const unfolded = onAssets(rebalancer, step);
  return {
    problem,
    plan: { ...result, ...unfolded, metrics: { ...unfolded.metrics, ...traded }, today, ...(trades && { orders }) },
  };
}
