import { checkPrices } from '../core/arguments.js';
import { range, sum } from '../core/arrays.js';
import { INTERRUPTED, type Progress } from '../core/progress.js';
import { counted } from '../core/wording.js';
import { byName } from '../market/by-asset.js';
import { periodsPerYear } from '../market/calendar.js';
import { checkHistory } from '../market/estimators.js';
import type { PriceTable } from '../market/prices.js';
import { sliceDays } from '../market/window.js';
import { sourceNotes } from '../problems/notes.js';
import { parseProblem } from '../problems/parse.js';
import type { Decision } from '../problems/rebalancing.js';
import { findSolver } from '../solve/catalogue.js';
import { solve, type SolveOptions } from '../solve/solve.js';
import { Account, type AccountFigures } from './account.js';
import type { PlanOptions } from './plan-today.js';
import { rebalancerFor, type Rebalancer } from './rebalancer.js';

export interface BacktestOptions extends Omit<PlanOptions, 'bound'> {
  onProgress?: Progress;
}

export interface Backtest {
  format: 'tensorfolio.backtest';
  version: 1;
  data: { source: string; synthetic: boolean };
  solver: string;
  seed: number;
  assets: string[];
  /** The rebalancing dates, and the weights just after each, as [date][asset]. */
  dates: string[];
  weights: number[][];
  /** Every day from the first rebalancing on. */
  days: string[];
  /** The plan first, then what it is compared with. `equity` has one value for each of `days`. */
  portfolios: (AccountFigures & { name: string; equity: number[] })[];
  seconds: number;
  notes: string[];
}

/** Seconds for the plan that knows the future. */
const HINDSIGHT_CUTOFF = 20;

function openAccount(table: PriceTable, { method, options }: Rebalancer): Account {
  const { shares, cash, fee, fixedFee } = method.opening(sliceDays(table, 0, options.window + 1), options);
  return new Account(table, options.window, shares, cash, fee, fixedFee);
}

/** Plans from the prices up to `day` and the account as it stands, and carries out the first step. False if there was none. */
async function rebalance(
  table: PriceTable,
  day: number,
  account: Account,
  { method, options }: Rebalancer,
  settings: SolveOptions,
): Promise<boolean> {
  const holdings = sum(account.shares) > 0 ? byName(table.assets, account.shares) : undefined;
  const recent = sliceDays(table, day - options.window, day + 1);
  const { spec, weightsOf } = method.decide(recent, method.holding(options, holdings, account.cash));
  const result = await solve(parseProblem(spec), { ...settings, bound: false });
  if (result.status === 'infeasible') account.hold(account.shares);
  else if (weightsOf) account.weigh(weightsOf(result.holdings![0]));
  else {
    const ordered = new Map(result.orders!.map(({ asset, shares }) => [asset, shares]));
    account.hold(account.shares.map((count, n) => count + (ordered.get(table.assets[n]) ?? 0)));
  }
  return result.status !== 'infeasible';
}

/** The weights, as [date][asset], of the plan that knows all the returns to come. */
async function hindsightWeights({
  spec,
  weightsOf,
}: Required<Decision>): Promise<{ weights?: number[][]; proven: boolean }> {
  const { status, holdings } = await solve(parseProblem(spec), { bound: false, cutoff: HINDSIGHT_CUTOFF });
  return { weights: status === 'infeasible' ? undefined : holdings!.map(weightsOf), proven: status === 'optimal' };
}

/** Walks forward: each decision sees only the prices up to its own day, and is carried out at that day's close. */
export async function backtest(
  table: PriceTable,
  { model, onProgress, ...settings }: BacktestOptions = {},
): Promise<Backtest> {
  checkPrices(table);
  const began = performance.now();
  // Stated once, so that the dates are not read again at every rebalancing.
  const prices = { ...table, periodsPerYear: periodsPerYear(table) };
  const rebalancer = rebalancerFor(prices, model);
  const { method, options } = rebalancer;
  const { window, periodDays } = options;
  checkHistory(prices, 'a backtest needs', window, 1);
  const schedule = range(Math.ceil((prices.dates.length - 1 - window) / periodDays)).map(
    (k) => window + k * periodDays,
  );
  const [plan, equal, passive, hindsight] = range(4).map(() => openAccount(prices, rebalancer));
  const evenly = prices.assets.map(() => 1 / prices.assets.length);
  const nextAfter = (day: number): number => Math.min(day + periodDays, prices.dates.length - 1);

  const days: number[] = [];
  let held = 0;
  for (const day of schedule) {
    if (days.length > 0 && settings.signal?.aborted) break;
    onProgress?.(days.length, schedule.length, prices.dates[day]);
    held += Number(!(await rebalance(prices, day, plan, rebalancer, settings)));
    equal.weigh(evenly);
    if (day === window) passive.weigh(evenly);
    if (!method.withHindsight) {
      const realised = prices.prices.map(
        (series) => (prices.periodsPerYear * (series[nextAfter(day)] / series[day] - 1)) / (nextAfter(day) - day),
      );
      const knowing = { ...options, expectedReturns: byName(prices.assets, realised) };
      await rebalance(prices, day, hindsight, { method, options: knowing }, { seed: settings.seed });
      hindsight.driftTo(nextAfter(day));
    }
    for (const account of [plan, equal, passive]) account.driftTo(nextAfter(day));
    days.push(day);
  }

  const last = nextAfter(days.at(-1)!);
  const known =
    method.withHindsight &&
    (await hindsightWeights(method.withHindsight(sliceDays(prices, 0, last + 1), days, options)));
  known?.weights?.forEach((weights, k) => {
    hindsight.weigh(weights);
    hindsight.driftTo(nextAfter(days[k]));
  });
  const accounts = {
    plan,
    'equal weight': equal,
    'buy and hold': passive,
    [known?.proven ? 'hindsight optimum' : 'hindsight plan']: hindsight,
  };
  const { solver = 'auto', seed = 1 } = settings;
  const data = { source: prices.source, synthetic: prices.synthetic };
  return {
    format: 'tensorfolio.backtest',
    version: 1,
    data,
    solver: findSolver(solver).name,
    seed,
    assets: prices.assets,
    dates: days.map((day) => prices.dates[day]),
    weights: plan.weights,
    days: prices.dates.slice(window, last + 1),
    portfolios: Object.entries(accounts).flatMap(([name, account]) =>
      account.equity.length > 1 ? [{ name, ...account.figures(), equity: account.equity }] : [],
    ),
    seconds: (performance.now() - began) / 1000,
    notes: [
      ...sourceNotes(data),
      'The hindsight row solves the same model knowing the returns that followed: no investor could have earned it.',
      'Only assets with prices over all the dates take part, so those that failed on the way are missing.',
      ...(held > 0
        ? [`At ${counted(held, 'date')} the solver found no feasible plan, and the holdings were kept.`]
        : []),
      ...(days.length < schedule.length ? [INTERRUPTED] : []),
    ],
  };
}
