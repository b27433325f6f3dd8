// One decision and its trades. `plan` takes one such step, and `backtest` one at each of its dates.
import { solve, type SolveOptions } from '../catalogue/solve.js';
import { openSolver } from '../catalogue/solvers.js';
import { dot, sum } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { isListed, listingsOf, tradePrice } from '../market/universe.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { checkWealth } from '../problems/orders.js';
import { parseProblem } from '../problems/parse.js';
import type { Decision } from '../problems/rebalancing.js';
import type { Result } from '../solver/result.js';
import { runSolver } from '../solver/run-solver.js';
import { Account } from './account.js';
import type { Outlook } from './outlook.js';
import type { Rebalancer } from './rebalancer.js';
import { feesOfSome, situationOf } from './situation.js';
import { wholeShareTrades } from './whole-shares.js';

/** The account that the options describe on a day. What it holds must have had a price by then. */
export function openAccount({ table, method, options, fees, keep }: Rebalancer, day: number): Account {
  const prices = table.assets.map((_, n) => tradePrice(table, n, day));
  const position = method.opening({ assets: table.assets, prices }, options);
  checkWealth(position.cash + dot(position.shares, prices), position.cash);
  position.shares.forEach((count, n) => {
    const [{ from }] = listingsOf(table, n);
    if (count === 0 || isListed(table, n, day) || from < table.dates[day]) return;
    throw new InputError({
      cause: `${table.assets[n]} is held on ${table.dates[day]}, but its prices start on ${from}`,
      fix: 'Give other dates, or leave it out of the holdings',
    });
  });
  return new Account(table, day, position, { ...fees, keep, cashRate: options.cashRate });
}

export interface Step {
  /** The assets that could be traded, and the holdings that are kept, as indices into the table. The decision's lists follow these. */
  universe: number[];
  decision: Decision;
  problem: TrajectoryProblem;
  /** It is `infeasible` also where the weights meet the limits, but no account in whole shares was found that does. */
  result: Result;
  /** The weights to hold now, for every asset of the table. Absent if the model gives orders, or there is no plan. */
  targets?: number[];
  /** The shares to trade of every asset of the table. Absent without a plan, without the cash, or after an interruption. */
  trades?: number[];
  /** Whether the run was aborted, so that nothing is to be traded. */
  isInterrupted: boolean;
  /** What the user should know of how the problem was made. */
  notes: string[];
  /** Those of the notes that change the meaning of the orders. */
  cautions: string[];
}

/** The most that purchases and sales can come to, as a share of wealth. */
const MOST_TURNOVER = 2;

const INTERRUPTED_PLAN = 'It was interrupted, so the plan may be a poor one, and there are no orders.';

const NONE_FOUND =
  'The target weights meet the limits, but no account in whole shares was found that does. That is no proof that none exists: give the tightest limit some room.';

const refused = (result: Result, note: string, conflict?: string[]): Result => ({
  ...result,
  status: 'infeasible',
  gap: null,
  ...(conflict && { conflict }),
  notes: [note, ...result.notes],
});

async function solveDecision(decision: Decision, problem: TrajectoryProblem, settings: SolveOptions): Promise<Result> {
  const { conflict } = decision;
  if (!conflict) return solve(problem, settings);
  const { name } = await openSolver(settings.solver ?? 'auto');
  const empty = await runSolver({ name, summary: '', solve: async () => {} }, problem, { seed: settings.seed });
  return refused(empty, conflict.reason, conflict.limits);
}

function lossCautions({ options }: Rebalancer, { estimates }: Decision, result: Result, weights?: number[]): string[] {
  const gain = weights
    ? dot(estimates.returns, weights) + (options.cashRate ?? 0) * (1 - sum(weights))
    : result.metrics!.return!;
  if (gain > -1e-9) return [];
  const remedy = weights
    ? ' --cash-weight 0:1 lets it stay in cash.'
    : ' --max-cash, or the dynamic model with --cash-weight, lets it stay in cash.';
  return [`By its own estimates, the plan expects a loss.${options.cashWeight?.max === 1 ? '' : remedy}`];
}

/** The step without its trades, if its run has been aborted by now. */
export function heedingAbort(step: Step, signal?: AbortSignal): Step {
  if (step.isInterrupted || !signal?.aborted) return step;
  return {
    ...step,
    result: { ...step.result, stopped: 'aborted' },
    trades: undefined,
    isInterrupted: true,
    notes: [INTERRUPTED_PLAN, ...step.notes],
    cautions: [INTERRUPTED_PLAN, ...step.cautions],
  };
}

/** Plans from the account as it stands, and from the prices up to its day. */
export async function planStep(
  rebalancer: Rebalancer,
  account: Account,
  outlook: Outlook,
  settingsFor: (problem: TrajectoryProblem) => SolveOptions,
): Promise<Step> {
  const { table, method, options } = rebalancer;
  const { situation, universe, cautions } = situationOf(rebalancer, account, outlook);
  const decision = method.decide(situation, options);
  cautions.push(...(decision.cautions ?? []));
  if ((options.maxTurnover ?? 0) > MOST_TURNOVER)
    cautions.push(
      `The cap on turnover of ${options.maxTurnover} is no limit, as turnover cannot pass 200%. For a percentage, write ${options.maxTurnover}%.`,
    );
  const problem = parseProblem(decision.spec);
  const settings = settingsFor(problem);
  const solved = await solveDecision(decision, problem, settings);
  const onTable = (values: number[]): number[] => {
    const all = table.assets.map(() => 0);
    values.forEach((value, k) => (all[universe[k]] = value));
    return all;
  };
  const stepOf = (result: Result, { targets, trades }: Pick<Step, 'targets' | 'trades'> = {}): Step => {
    const step = {
      ...{ universe, decision, problem, result, cautions, notes: [...cautions, ...(decision.notes ?? [])] },
      targets: targets && onTable(targets),
      trades: trades && onTable(trades),
      isInterrupted: false,
    };
    return heedingAbort(step, settings.signal);
  };
  if (solved.status === 'infeasible') return stepOf(solved);

  const targets = decision.weightsOf?.(solved.holdings![0]);
  cautions.push(...lossCautions(rebalancer, decision, solved, targets));
  if (!targets) {
    const ordered = new Map(solved.orders!.map(({ asset, shares }) => [asset, shares]));
    return stepOf(solved, { trades: situation.table.assets.map((asset) => ordered.get(asset) ?? 0) });
  }
  if (options.cash === undefined || settings.signal?.aborted) return stepOf(solved, { targets });

  const quotes = { ...feesOfSome(account.quotes, universe), assets: situation.table.assets, prices: situation.prices };
  const task = { ...situation, quotes, lot: options.lot ?? 1, limits: decision.limits! };
  const whole = await wholeShareTrades(task, targets, decision.estimates, settings.signal);
  cautions.push(...whole.cautions);
  if (whole.trades || settings.signal?.aborted) return stepOf(solved, { targets, trades: whole.trades });
  const { conflict } = whole;
  return stepOf(refused(solved, conflict?.reason ?? NONE_FOUND, conflict?.limits));
}

/** Makes the first trades of a step's plan: in whole shares if the cash is known, and else in fractions. */
export function carryOut(account: Account, { targets, trades, isInterrupted }: Step): void {
  if (trades) account.trade(trades);
  else if (targets && !isInterrupted) account.weigh(targets);
}
