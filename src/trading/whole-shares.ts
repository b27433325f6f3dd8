// Turns target weights into trades that a broker takes: the account in whole lots that is nearest to the plan, among
// those that meet the limits once the fees are paid. A tree search finds one or proves that there is none, and a descent
// brings it nearer.
import { sum } from '../core/arrays.js';
import { listed } from '../core/wording.js';
import { weightText, type Conflict } from '../problems/account-limits.js';
import type { Estimates } from '../problems/rebalancing.js';
import { Clock } from '../core/clock.js';
import { Aim } from './lots/aim.js';
import { leastConflict } from './lots/conflict.js';
import { FAR_WEIGHT, IDLE_CASH, WORK } from './lots/defaults.js';
import { nearestAccount } from './lots/descent.js';
import { Levels } from './lots/levels.js';
import { cashRange, type LotTask } from './lots/task.js';
import { searchAccounts } from './lots/tree.js';

/** The shares to trade of each asset; or a proof that no account meets the limits; or neither, if none was found. */
interface WholeShares {
  trades?: number[];
  conflict?: Conflict;
  cautions: string[];
}

function cautionsOn(levels: Levels, aim: Aim, account: Float64Array): string[] {
  const { task } = levels;
  const left = 1 - levels.totalFees(account);
  const cash = 1 - sum(account.map((level, n) => levels.value(n, level))) / left;
  const idle = IDLE_CASH.findLast((step) => cash > cashRange(task).max + step);
  const isOff = (n: number): boolean =>
    aim.isUnplanned(n, account[n]) || Math.abs(levels.value(n, account[n]) - aim.values[n]) > FAR_WEIGHT;
  const off = task.quotes.assets.filter((_, n) => isOff(n));
  return [
    ...(idle
      ? [
          `In whole shares and within the limits, over ${weightText(idle)} of the wealth stays in cash that should be invested.`,
        ]
      : []),
    ...(off.length > 0
      ? [`In whole shares and within the limits, the orders depart from the targets in ${listed(off)}.`]
      : []),
  ];
}

/** A holding that is closed is sold to the last fraction of a share. Every other trade is in whole lots. */
export async function wholeShareTrades(
  task: LotTask,
  targets: number[],
  estimates: Pick<Estimates, 'returns' | 'covariance'>,
  signal?: AbortSignal,
): Promise<WholeShares> {
  const [levels, clock] = [new Levels(task), new Clock({ signal })];
  const aim = new Aim(levels, targets, estimates);
  const { accounts, isProven } = await searchAccounts(levels, aim, { work: WORK.search }, WORK.nearer, clock);
  if (accounts.length === 0)
    return { cautions: [], ...(isProven && { conflict: await leastConflict(levels, aim, clock) }) };
  const account = nearestAccount(levels, aim, accounts);
  return { trades: levels.tradesAt(account), cautions: cautionsOn(levels, aim, account) };
}
