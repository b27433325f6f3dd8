import { suitsTransfers } from '../classical/search/transfers.js';
import { checkKeys, checkPrices, RUN_KEYS } from '../core/arguments.js';
import { range } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { INTERRUPTED, type Progress } from '../core/progress.js';
import { validate } from '../core/validate.js';
import { counted, listed } from '../core/wording.js';
import { checkHistory } from '../market/estimators.js';
import type { PriceTable } from '../market/prices.js';
import { isListed, universeOn } from '../market/universe.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { sourceNotes } from '../problems/notes.js';
import { findSolver } from '../catalogue/solvers.js';
import type { SolveOptions } from '../catalogue/solve.js';
import { runSettingsSchema } from '../solver/run-solver.js';
import type { Account, AccountFigures, DatedOrder } from './account.js';
import { forecastOutlook, hindsightOutlook, type Outlook } from './outlook.js';
import type { PlanOptions } from './plan-today.js';
import { rebalancerFor, type Rebalancer } from './rebalancer.js';
import { sharpeDifference, type SharpeDifference } from './sharpe-interval.js';
import { carryOut, openAccount, planStep } from './step.js';

/** The model and the solver of {@link backtest}. The settings of a run hold for each date's solve. */
export interface BacktestOptions extends Omit<PlanOptions, 'bound'> {
  onProgress?: Progress;
}

/** What {@link backtest} gives: the wealth, orders and figures of the plan's account, beside those of simple portfolios. */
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
  /** For each of `dates`, the number of assets that could be traded. */
  universe: number[];
  /** Every order of the plan, where it trades whole shares. */
  orders?: DatedOrder[];
  /** The limits that the plan's trades stood at, and the sets of limits that could not all be met, with their dates. */
  binding: { limit: string; dates: string[] }[];
  conflicts: { limits: string[]; dates: string[] }[];
  /** Every day from the first rebalancing on. */
  days: string[];
  /** The plan first, then what it is compared with. `equity` has one value for each of `days`. */
  portfolios: (AccountFigures & { name: string; equity: number[] })[];
  /** The plan's Sharpe ratio less that of equal weight. Null if there are too few days for an interval. */
  sharpeDifference: SharpeDifference | null;
  seconds: number;
  notes: string[];
}

/** What became of one date's decision. `refusal` says why no problem could be made of the assets that were trading. */
interface Outcome {
  binding: string[];
  conflict?: string[];
  refusal?: InputError;
  notes: string[];
  isOrdered?: boolean;
}

/** Plans, and makes the first trades. Without a feasible plan the holdings are kept. */
async function rebalance(
  rebalancer: Rebalancer,
  account: Account,
  outlook: Outlook,
  settingsFor: (problem: TrajectoryProblem) => SolveOptions,
): Promise<Outcome> {
  const { table, options } = rebalancer;
  try {
    const step = await planStep(rebalancer, account, outlook, settingsFor);
    const { status, conflict, binding = [], periods = [] } = step.result;
    if (status === 'infeasible') {
      const cause = conflict
        ? `These limits could not all be met: ${conflict.join('; ')}.`
        : 'The solver found no feasible plan.';
      return { binding: [], conflict, notes: [...step.notes, `${cause} The holdings were kept.`] };
    }
    carryOut(account, step);
    const today = binding.filter((each) => each.periods.includes(periods[0]));
    return { binding: today.map(({ limit }) => limit), notes: step.notes, isOrdered: !step.targets };
  } catch (error) {
    // Rules that suit all the assets may ask too much of the few that were trading.
    if (!(error instanceof InputError) || universeOn(table, account.day, options.window).length === table.assets.length)
      throw error;
    return { binding: [], refusal: error, notes: [`The holdings were kept, as ${error.fault.cause}.`] };
  }
}

/** The hindsight row is only for scale, so in fine units it gets about a tenth of the usual search. */
const briefSearch = (problem: TrajectoryProblem): SolveOptions =>
  suitsTransfers(problem) ? { solver: 'pooled-search', options: { rounds: 2 } } : {};

/** Gathers the dates on which each item occurred. `items` has those of each date. */
function datesOf<Item>(dates: string[], items: Item[][]): [Item, string[]][] {
  const found = new Map<string, [Item, string[]]>();
  items.forEach((own, k) => {
    for (const item of own) {
      const key = JSON.stringify(item);
      if (!found.has(key)) found.set(key, [item, []]);
      found.get(key)![1].push(dates[k]);
    }
  });
  return [...found.values()];
}

const MOST_DATED_NOTES = 12;

/** The notes of all the dates, each once, with its dates unless it is true of all. */
function datedNotes(dates: string[], outcomes: Outcome[]): string[] {
  const lines = datesOf(
    dates,
    outcomes.map(({ notes }) => notes),
  )
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([note, own]) =>
      own.length === dates.length ? note : `At ${counted(own.length, 'date')} from ${own[0]}: ${note}`,
    );
  const more = lines.length - MOST_DATED_NOTES;
  return more > 0 ? [...lines.slice(0, MOST_DATED_NOTES), `And ${counted(more, 'rarer note')} of this kind.`] : lines;
}

function universeNotes({ table, options }: Rebalancer, last: number): string[] {
  const names = (test: (asset: number) => boolean): string[] => table.assets.filter((_, n) => test(n));
  const joined = names((n) => !isListed(table, n, 0, options.window));
  const stopped = names((n) => range(last).some((day) => isListed(table, n, day) && !isListed(table, n, day + 1)));
  return [
    ...(joined.length > 0 ? [`Assets that take part only once they have a window of prices: ${listed(joined)}.`] : []),
    stopped.length > 0
      ? `Assets whose prices stop, and which are then sold at the last one: ${listed(stopped)}.`
      : 'No asset stops on the way. If those that failed are missing from the prices, every row reads high.',
  ];
}

/** Walks forward: each decision sees only the prices and forecasts up to its own day, and is carried out at that day's close. */
export async function backtest(prices: PriceTable, given: BacktestOptions = {}): Promise<Backtest> {
  checkPrices(prices);
  const { known, warnings } = checkKeys(given, [...RUN_KEYS, 'solver', 'model', 'onProgress'], 'backtest');
  validate(runSettingsSchema, known);
  const { model, onProgress, ...settings } = known;
  const began = performance.now();
  const { solver = 'auto', seed = 1 } = settings;
  const solverName = findSolver(solver).name;
  const rebalancer = rebalancerFor(prices, model, solver);
  const { table, options } = rebalancer;
  const { window, periodDays } = options;
  checkHistory(table, 'a backtest needs', window, 1);
  const schedule = range(Math.ceil((table.dates.length - 1 - window) / periodDays)).map((k) => window + k * periodDays);
  const accounts = range(4).map(() => openAccount(rebalancer, window));
  const [plan, equal, passive, hindsight] = accounts;
  for (const account of accounts) account.sellStopped();

  const [outcomes, weights, universe]: [Outcome[], number[][], number[]] = [[], [], []];
  for (const day of schedule) {
    if (outcomes.length > 0 && settings.signal?.aborted) break;
    onProgress?.(outcomes.length, schedule.length, table.dates[day]);
    outcomes.push(await rebalance(rebalancer, plan, forecastOutlook, () => ({ ...settings, bound: false })));
    await rebalance(rebalancer, hindsight, hindsightOutlook, (problem) => ({
      ...briefSearch(problem),
      seed,
      bound: false,
    }));
    const tradable = new Set(universeOn(table, day, window));
    const evenly = table.assets.map((_, n) => (tradable.has(n) ? 1 / tradable.size : 0));
    equal.weigh(evenly);
    if (!universe.some(Boolean)) passive.weigh(evenly);
    weights.push(plan.weights);
    universe.push(tradable.size);
    for (const account of accounts) account.driftTo(Math.min(day + periodDays, table.dates.length - 1));
  }
  if (outcomes.every(({ refusal }) => refusal)) throw outcomes.at(-1)!.refusal;

  const dates = outcomes.map((_, k) => table.dates[schedule[k]]);
  const data = { source: table.source, synthetic: table.synthetic };
  const names = ['plan', 'equal weight', 'buy and hold', 'hindsight plan'];
  const isOrdered = options.cash !== undefined || outcomes.some((outcome) => outcome.isOrdered);
  return {
    format: 'tensorfolio.backtest',
    version: 1,
    data,
    solver: solverName,
    seed,
    assets: table.assets,
    dates,
    weights,
    universe,
    ...(isOrdered && { orders: plan.orders }),
    binding: datesOf(
      dates,
      outcomes.map(({ binding }) => binding),
    ).map(([limit, dates]) => ({ limit, dates })),
    conflicts: datesOf(
      dates,
      outcomes.map(({ conflict }) => (conflict ? [conflict] : [])),
    ).map(([limits, dates]) => ({ limits, dates })),
    days: table.dates.slice(window, plan.day + 1),
    portfolios: accounts.map((account, k) => ({ name: names[k], ...account.figures(), equity: account.equity })),
    sharpeDifference: sharpeDifference(plan.returns, equal.returns, table.periodsPerYear, seed),
    seconds: (performance.now() - began) / 1000,
    notes: [
      ...warnings,
      ...sourceNotes(data),
      'The hindsight row follows the same rule knowing the returns to come: no investor could have earned it.',
      ...universeNotes(rebalancer, plan.day),
      ...datedNotes(dates, outcomes),
      ...(dates.length < schedule.length ? [INTERRUPTED] : []),
    ],
  };
}
