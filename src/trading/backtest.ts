import { briefSearch } from '../catalogue/brief-solve.js';
import { checkKeys, checkPrices, RUN_KEYS } from '../core/arguments.js';
import { range } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { INTERRUPTED, type Progress } from '../core/progress.js';
import { validate } from '../core/validate.js';
import { counted } from '../core/wording.js';
import { checkHistory } from '../market/estimators.js';
import type { PriceTable } from '../market/prices.js';
import { universeOn } from '../market/universe.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { sourceNotes } from '../problems/notes.js';
import { findSolver } from '../catalogue/solvers.js';
import type { SolveOptions } from '../catalogue/solve.js';
import { billingEach } from '../solver/cloud.js';
import { countsOfRun } from '../solver/counts.js';
import { runSettingsSchema } from '../solver/run-solver.js';
import type { Account, AccountFigures, DatedOrder } from './account.js';
import { activeFigures, Baselines, type ActiveFigures } from './baselines.js';
import { datedNotes, datesOf, hindsightCautions, universeNotes } from './backtest-notes.js';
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
  /** `hindsight` is set if the plan was given estimates without dates, which may rest on later prices. */
  data: { source: string; synthetic: boolean; hindsight?: true };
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
  /**
   * The plan first, then what it is compared with. `equity` has one value for each of `days`. With a benchmark, that
   * comes last, and each of the others has its figures against it.
   */
  portfolios: (AccountFigures & Partial<ActiveFigures> & { name: string; equity: number[] })[];
  /** The plan's Sharpe ratio less that of equal weight. Null if there are too few days for an interval. */
  sharpeDifference: SharpeDifference | null;
  seconds: number;
  notes: string[];
  /** Those of the notes that change the meaning of the figures, and should be read before them. */
  cautions: string[];
}

/** What became of one date's decision. `refusal` says why no problem could be made of the assets that were trading. */
interface Outcome {
  binding: string[];
  conflict?: string[];
  refusal?: InputError;
  notes: string[];
  cautions: string[];
  isOrdered?: boolean;
  isInterrupted?: boolean;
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
    const { notes, cautions, isInterrupted } = step;
    if (isInterrupted) return { binding: [], notes: [], cautions: [], isInterrupted };
    if (status === 'infeasible') {
      const cause = conflict
        ? `These limits could not all be met: ${conflict.join('; ')}.`
        : 'No plan that meets the limits was found, though one may exist.';
      return { binding: [], conflict, notes, cautions: [...cautions, `${cause} The holdings were kept.`] };
    }
    carryOut(account, step);
    const today = binding.filter((each) => each.periods.includes(periods[0]));
    return { binding: today.map(({ limit }) => limit), notes, cautions, isOrdered: !step.targets };
  } catch (error) {
    // Rules that suit all the assets may ask too much of the few that were trading.
    if (!(error instanceof InputError) || universeOn(table, account.day, options.window).length === table.assets.length)
      throw error;
    return { binding: [], refusal: error, notes: [], cautions: [`The holdings were kept, as ${error.fault.cause}.`] };
  }
}

/**
 * Walks forward: each decision sees only the prices and forecasts up to its own day, and is carried out at that day's close.
 *
 * Where assets come and go:
 *
 * - A holding with less than a `window` of returns is kept as it is, with a caution. So is one without a price on the day.
 * - When an asset's prices stop, it is sold on the next day at the last of them, and pays the fee.
 * - A gap longer than `maxGap` is a stop, and the asset joins again after a new window. Whether a missing price begins a
 *   gap or a stop is the one thing that is judged from later rows.
 * - Floors, ceilings, groups and the benchmark, scaled to add up to 1, apply to the assets that can be traded on each date.
 */
export async function backtest(prices: PriceTable, given: BacktestOptions = {}): Promise<Backtest> {
  checkPrices(prices);
  const { known, warnings } = checkKeys(given, [...RUN_KEYS, 'solver', 'model', 'onCounts', 'onProgress'], 'backtest');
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
  const [plan, hindsight] = range(2).map(() => openAccount(rebalancer, window));
  const baselines = new Baselines(rebalancer, window);
  const { equal, passive, benchmark } = baselines;
  const accounts = {
    plan,
    'equal weight': equal,
    'buy and hold': passive,
    'hindsight plan': hindsight,
    ...(benchmark && { benchmark }),
  };
  for (const account of Object.values(accounts)) account.sellStopped();

  const [outcomes, weights, universe]: [Outcome[], number[][], number[]] = [[], [], []];
  for (const day of schedule) {
    if (outcomes.length > 0 && settings.signal?.aborted) break;
    onProgress?.(outcomes.length, schedule.length, table.dates[day]);
    const own = { ...settings, ...countsOfRun(settings, table.dates[day]), bound: false };
    const left = schedule.length - outcomes.length;
    const planning = rebalance(rebalancer, plan, forecastOutlook, () => own);
    outcomes.push(await planning.catch(billingEach(left, `${counted(left, 'date')}, if each is like the first`)));
    await rebalance(rebalancer, hindsight, hindsightOutlook, (problem) => ({
      ...briefSearch(problem),
      seed,
      signal: settings.signal,
      bound: false,
    }));
    const tradable = universeOn(table, day, window);
    baselines.rebalance(tradable);
    weights.push(plan.weights);
    universe.push(tradable.length);
    for (const account of Object.values(accounts)) account.driftTo(Math.min(day + periodDays, table.dates.length - 1));
  }
  if (outcomes.every(({ refusal }) => refusal)) throw outcomes.at(-1)!.refusal;

  const dates = outcomes.map((_, k) => table.dates[schedule[k]]);
  const undated = hindsightCautions(rebalancer);
  const data = { source: table.source, synthetic: table.synthetic };
  const isWhole = dates.length === schedule.length && !outcomes.at(-1)!.isInterrupted;
  const cautions = [
    ...(isWhole ? [] : [INTERRUPTED]),
    ...undated,
    ...datedNotes(
      dates,
      outcomes.map((outcome) => outcome.cautions),
    ),
  ];
  const isOrdered = options.cash !== undefined || outcomes.some((outcome) => outcome.isOrdered);
  return {
    format: 'tensorfolio.backtest',
    version: 1,
    data: { ...data, ...(undated.length > 0 && { hindsight: true }) },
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
    portfolios: Object.entries(accounts).map(([name, account]) => ({
      name,
      ...account.figures(),
      ...(benchmark && account !== benchmark && activeFigures(account, benchmark, table.periodsPerYear)),
      equity: account.equity,
    })),
    sharpeDifference: sharpeDifference(plan.returns, equal.returns, table.periodsPerYear, seed),
    seconds: (performance.now() - began) / 1000,
    notes: [
      ...warnings,
      ...sourceNotes(data),
      'The hindsight row follows the same rule knowing the returns to come: no investor could have earned it.',
      ...baselines.notes,
      ...universeNotes(rebalancer, plan.day),
      ...datedNotes(
        dates,
        outcomes.map(({ notes, cautions: own }) => notes.filter((note) => !own.includes(note))),
      ),
      ...cautions,
    ],
    cautions,
  };
}
