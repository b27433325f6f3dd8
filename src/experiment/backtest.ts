import { fold } from '../cluster/fold.js';
import { range, sum, toRows } from '../core/arrays.js';
import { INTERRUPTED, type Progress } from '../core/progress.js';
import { counted } from '../core/wording.js';
import { amountsByAsset, byName } from '../market/by-asset.js';
import { checkHistory, estimatorFor, TRADING_DAYS } from '../market/estimators.js';
import type { PriceTable } from '../market/prices.js';
import { logReturns } from '../market/returns.js';
import { sliceDays } from '../market/window.js';
import { sourceNotes } from '../model/notes.js';
import { parseProblem } from '../model/problem-file.js';
import { Account, type AccountFigures } from './account.js';
import { checkPrices } from './arguments.js';
import { findSolver } from './catalogue.js';
import {
  assetWeights,
  forecastOptions,
  forecastProblem,
  forecastSize,
  heldAmounts,
  type DynamicForecast,
  type Forecast,
  type PlanOptions,
} from './forecast.js';
import { dynamicFrame, feeOf, groupAssets } from './prepare-dynamic.js';
import { DEFAULT_CASH } from './prepare-shares.js';
import { solve, type SolveOptions } from './solve.js';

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

function openAccount(table: PriceTable, options: Forecast): Account {
  const day = options.window;
  const held = heldAmounts(table, options, day);
  const shares = table.assets.map((_, n) => (held?.[n] ?? 0) / table.prices[n][day]);
  if (options.model === 'dynamic') return new Account(table, day, shares, sum(shares) > 0 ? 0 : 1, feeOf(options), 0);
  const counts = amountsByAsset(table, options.holdings ?? {}, 'holdings');
  return new Account(table, day, counts, options.cash ?? (held ? 0 : DEFAULT_CASH), options.fee, options.fixedFee);
}

/** Plans from the prices up to `day` and the account as it stands, and carries out the first step. False if there was none. */
async function rebalance(
  table: PriceTable,
  day: number,
  account: Account,
  options: Forecast,
  settings: SolveOptions,
): Promise<boolean> {
  const holdings = sum(account.shares) > 0 ? byName(table.assets, account.shares) : undefined;
  const now: Forecast =
    options.model === 'shares'
      ? { ...options, holdings, cash: Math.max(0, account.cash) }
      : { ...options, holdings, weights: undefined };
  const { problem, members } = forecastProblem(sliceDays(table, day - options.window, day + 1), now);
  const result = await solve(problem, { ...settings, bound: false });
  if (result.status === 'infeasible') account.hold(account.shares);
  else if (members) account.weigh(assetWeights(table.assets.length, members, result.holdings![0]));
  else {
    const ordered = new Map(result.orders!.map(({ asset, shares }) => [asset, shares]));
    account.hold(account.shares.map((count, n) => count + (ordered.get(table.assets[n]) ?? 0)));
  }
  return result.status !== 'infeasible';
}

/** The same model over the whole backtest at once, with the returns that followed and clusters that saw them. */
async function hindsightWeights(
  table: PriceTable,
  days: number[],
  options: DynamicForecast,
): Promise<{ weights?: number[][]; proven: boolean }> {
  const size = forecastSize(table, options);
  const held = heldAmounts(table, options, days[0]);
  const settings = { ...options, size: size.name, weights: held && byName(table.assets, held) };
  const { members } = groupAssets(table, size, settings);
  const [daily, estimator] = [fold(logReturns(table), members), estimatorFor(table.assets, options, members)];
  const problem = parseProblem({
    ...dynamicFrame(table, members, size, settings),
    periods: days.map(String),
    returns: days.map((day) => daily.map((series) => sum(series.subarray(day, day + options.periodDays)))),
    covariances: days.map((day) => toRows(estimator.covariance(daily, day - options.window, day), members.length)),
  });
  const { status, holdings } = await solve(problem, { bound: false, cutoff: HINDSIGHT_CUTOFF });
  return {
    weights:
      status === 'infeasible' ? undefined : holdings!.map((units) => assetWeights(table.assets.length, members, units)),
    proven: status === 'optimal',
  };
}

/** Walks forward: each decision sees only the prices up to its own day, and is carried out at that day's close. */
export async function backtest(
  prices: PriceTable,
  { model, onProgress, ...settings }: BacktestOptions = {},
): Promise<Backtest> {
  checkPrices(prices);
  const began = performance.now();
  const options = forecastOptions(model);
  const { window, periodDays } = options;
  checkHistory(prices, 'a backtest needs', window, 1);
  const schedule = range(Math.ceil((prices.dates.length - 1 - window) / periodDays)).map(
    (k) => window + k * periodDays,
  );
  const [plan, equal, passive, hindsight] = range(4).map(() => openAccount(prices, options));
  const evenly = prices.assets.map(() => 1 / prices.assets.length);
  const nextAfter = (day: number): number => Math.min(day + periodDays, prices.dates.length - 1);

  const days: number[] = [];
  let held = 0;
  for (const day of schedule) {
    if (days.length > 0 && settings.signal?.aborted) break;
    onProgress?.(days.length, schedule.length, prices.dates[day]);
    held += Number(!(await rebalance(prices, day, plan, options, settings)));
    equal.weigh(evenly);
    if (day === window) passive.weigh(evenly);
    if (options.model === 'shares') {
      const realised = prices.prices.map(
        (series) => (TRADING_DAYS * (series[nextAfter(day)] / series[day] - 1)) / (nextAfter(day) - day),
      );
      await rebalance(
        prices,
        day,
        hindsight,
        { ...options, expectedReturns: byName(prices.assets, realised) },
        { seed: settings.seed },
      );
      hindsight.driftTo(nextAfter(day));
    }
    for (const account of [plan, equal, passive]) account.driftTo(nextAfter(day));
    days.push(day);
  }

  const last = nextAfter(days.at(-1)!);
  const known =
    options.model === 'dynamic' ? await hindsightWeights(sliceDays(prices, 0, last + 1), days, options) : undefined;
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
