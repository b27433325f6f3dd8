// One decision and its trades. `plan` takes one such step, and `backtest` one at each of its dates.
import { InputError } from '../core/errors.js';
import { counted } from '../core/wording.js';
import { assetFinder } from '../market/by-asset.js';
import { rowNoun } from '../market/calendar.js';
import { SHORTEST_WINDOW } from '../market/estimators.js';
import { isListed, listingsOf, universeOn } from '../market/universe.js';
import { sliceDays } from '../market/window.js';
import { feeRate } from '../model/fees.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { parseProblem } from '../problems/parse.js';
import type { Decision } from '../problems/rebalancing.js';
import { solve, type SolveOptions } from '../catalogue/solve.js';
import type { Result } from '../solver/result.js';
import { Account } from './account.js';
import type { Outlook } from './outlook.js';
import type { Rebalancer } from './rebalancer.js';
import { wholeShareTrades } from './whole-shares.js';

/** The account that the options describe on a day. What it holds must have stopped, or have a window of prices. */
export function openAccount({ table, method, options, fees }: Rebalancer, day: number): Account {
  const { window } = options;
  const position = method.opening(sliceDays(table, day, day + 1), options);
  if (position.cash === 0 && !position.shares.some(Boolean))
    throw new InputError({ path: 'cash', cause: 'there is neither cash nor a holding', fix: 'Give some cash' });
  position.shares.forEach((count, n) => {
    const listings = listingsOf(table, n);
    const hasStopped = listings[0].to < table.dates[day] && !isListed(table, n, day);
    if (count === 0 || hasStopped || isListed(table, n, day - window, day)) return;
    const { from } = listings.find(({ to }) => to >= table.dates[day])!;
    const longest = day - table.dates.findIndex((date) => date >= from);
    throw new InputError({
      cause: `${table.assets[n]} is held on ${table.dates[day]}, but its prices start on ${from}, and the estimates need ${counted(window + 1, rowNoun(table.periodsPerYear))}`,
      fix: `Give ${longest >= SHORTEST_WINDOW ? `a shorter --window (at most ${longest}) or ` : ''}other dates, or leave it out of the holdings`,
    });
  });
  return new Account(table, day, position, fees);
}

export interface Step {
  /** The assets that could be traded, as indices into the table. The decision's lists follow these. */
  universe: number[];
  decision: Decision;
  problem: TrajectoryProblem;
  result: Result;
  /** The weights to hold now, for every asset of the table. Absent if the model gives orders, or there is no plan. */
  targets?: number[];
  /** What the user should know of how the problem was made. */
  notes: string[];
}

/** Plans from the account as it stands, and from the prices up to its day. */
export async function planStep(
  rebalancer: Rebalancer,
  account: Account,
  outlook: Outlook,
  settingsFor: (problem: TrajectoryProblem) => SolveOptions,
): Promise<Step> {
  const { table, method, options, fees, takesFineUnits } = rebalancer;
  const { day } = account;
  const universe = universeOn(table, day, options.window);
  if (universe.length === 0)
    throw new InputError({
      cause: 'no asset has prices over the whole window',
      fix: universeOn(table, day, SHORTEST_WINDOW).length > 0 ? 'Give a shorter --window' : 'Give other dates',
    });
  const own = <T>(values: T[]): T[] => universe.map((asset) => values[asset]);
  const [find, present] = [assetFinder(table.assets), new Set(universe)];
  const tradable = { ...table, assets: own(table.assets), prices: own(table.prices), listings: undefined };
  const { expect, notes } = outlook(rebalancer, day, universe);
  const decision = method.decide(
    {
      table: sliceDays(tradable, day - options.window, day + 1),
      shares: own(account.shares),
      cash: Math.max(0, account.cash),
      fees: typeof fees.fee === 'number' ? fees : { ...fees, fee: universe.map((asset) => feeRate(fees, asset)) },
      isAbsent: (name) => find(name) >= 0 && !present.has(find(name)),
      expect,
      takesFineUnits,
    },
    options,
  );
  const problem = parseProblem(decision.spec);
  const result = await solve(problem, settingsFor(problem));
  const step = { universe, decision, problem, result, notes: [...notes, ...(decision.notes ?? [])] };
  if (result.status === 'infeasible' || !decision.weightsOf) return step;
  const targets = table.assets.map(() => 0);
  decision.weightsOf(result.holdings![0]).forEach((weight, k) => (targets[universe[k]] = weight));
  return { ...step, targets };
}

/** Makes the first trades of a step's plan: in whole shares if the cash is known, and else in fractions. */
export function carryOut({ table, options }: Rebalancer, account: Account, { result, targets }: Step): void {
  if (!targets) {
    const ordered = new Map(result.orders!.map(({ asset, shares }) => [asset, shares]));
    account.trade(table.assets.map((asset) => ordered.get(asset) ?? 0));
  } else if (options.cash === undefined) account.weigh(targets);
  else account.trade(wholeShareTrades(account.quotes, account, targets, options.lot ?? 1));
}
