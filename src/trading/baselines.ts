// The simple portfolios that a backtest shows beside the plan.
import { sum } from '../core/arrays.js';
import { amountsByAsset } from '../market/by-asset.js';
import { sharpeRatio, yearlyVolatility } from '../market/performance.js';
import { Account } from './account.js';
import type { Rebalancer } from './rebalancer.js';
import { openAccount } from './step.js';

/** Yearly figures of the returns beyond a benchmark's. */
export interface ActiveFigures {
  /** Their standard deviation. */
  trackingError: number;
  /** Their mean over their standard deviation. */
  informationRatio: number;
}

export function activeFigures(account: Account, benchmark: Account, periodsPerYear: number): ActiveFigures {
  const theirs = benchmark.returns;
  const active = account.returns.map((own, day) => own - theirs[day]);
  return {
    trackingError: yearlyVolatility(active, periodsPerYear),
    informationRatio: sharpeRatio(active, periodsPerYear),
  };
}

/** Some of the amounts, given as indices, scaled to add up to 1. The others become 0. */
function weightsAmong(amounts: number[], some: number[]): number[] {
  const total = sum(some.map((n) => amounts[n])) || 1;
  const weights = amounts.map(() => 0);
  for (const n of some) weights[n] = amounts[n] / total;
  return weights;
}

export class Baselines {
  /** Restores equal weights, and pays the plan's fees. */
  readonly equal: Account;
  /** Leaves the opening holdings alone. Without any, it buys equal weights once. */
  readonly passive: Account;
  /** Restores the benchmark's weights. Like an index, it pays no fees. */
  readonly benchmark?: Account;
  readonly notes: string[] = [];
  private readonly benchmarkAmounts?: number[];
  private isBought: boolean;

  constructor(rebalancer: Rebalancer, day: number) {
    const { table, options } = rebalancer;
    [this.equal, this.passive] = [openAccount(rebalancer, day), openAccount(rebalancer, day)];
    this.isBought = this.passive.shares.some(Boolean);
    if (this.isBought) this.notes.push('Buy and hold leaves the opening holdings and cash as they are.');
    if (!options.benchmark) return;
    this.benchmarkAmounts = amountsByAsset(table, options.benchmark, 'benchmark');
    const opening = { shares: table.assets.map(() => 0), cash: 1 };
    this.benchmark = new Account(table, day, opening, { fee: 0, fixedFee: 0, cashRate: options.cashRate });
    this.notes.push(
      'The benchmark returns to its weights at each rebalancing, without fees. If they are recent weights, they favour the assets that did well.',
    );
  }

  /** Trades at today's close. `tradable` has the assets that take part, as indices. */
  rebalance(tradable: number[]): void {
    const evenly = weightsAmong(
      this.equal.shares.map(() => 1),
      tradable,
    );
    this.equal.weigh(evenly);
    if (!this.isBought) this.passive.weigh(evenly);
    this.isBought ||= tradable.length > 0;
    this.benchmark?.weigh(weightsAmong(this.benchmarkAmounts!, tradable));
  }
}
