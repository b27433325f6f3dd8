// What the whole shares aim at. With d the differences of the weights from the plan's, the distance to be least is
//   |d|² + dᵀΣd / (mean variance) + DISTANCE.cash · (difference in cash)² + charges for unplanned orders.
// It is 0 at the plan, so the orders follow the solver's answer and do not improve on it.
import { dot, flatten, mean, sum } from '../../core/arrays.js';
import { roughCost } from '../../model/fees.js';
import { FINE_UNITS } from '../../problems/dynamic/rebalancing.js';
import type { Estimates } from '../../problems/rebalancing.js';
import { affordablePart } from '../affordable.js';
import { DISTANCE } from './defaults.js';
import type { Levels } from './levels.js';
import { cashRange } from './task.js';

export class Aim {
  /** Each asset's value and the cash in the plan, once its fees are paid, and those fees. */
  readonly values: number[];
  readonly cash: number;
  readonly fees: number;
  /** The level of each asset that the plan holds as it is, or not at all. NaN for those whose weight it changes. */
  readonly settled: number[];
  /** Row-major, and scaled to a mean variance of 1. */
  readonly covariance: Float64Array;
  /** The yearly return that is given up by holding each asset that the plan does without. */
  private readonly forgone: number[];

  constructor(
    private readonly levels: Levels,
    targets: number[],
    { returns, covariance }: Pick<Estimates, 'returns' | 'covariance'>,
  ) {
    const { held, closed, wealth, task } = levels;
    // A change of less than one unit is only the rounding of today's weight.
    this.settled = targets.map((target, n) =>
      target === 0 ? closed[n] : held[n] > 0 && Math.abs(target - held[n]) < 1 / FINE_UNITS ? 0 : NaN,
    );
    const stays = (n: number): boolean => this.settled[n] === 0;
    const moving = (weights: number[]): number[] => weights.map((weight, n) => (stays(n) ? 0 : weight * wealth));
    const { min, max } = cashRange(task);
    const cash = Math.max(min, Math.min(max, 1 - sum(targets)));
    const part = affordablePart(task.quotes, task.cash, moving(held), moving(targets), cash * wealth);
    this.values = targets.map((target, n) => (stays(n) ? held[n] : part * target));
    this.cash = part * cash;
    this.fees = sum(this.values.map((value, n) => roughCost(task.quotes, n, (value - held[n]) * wealth))) / wealth;

    const variance = mean(covariance.map((row, n) => row[n])) || 1;
    this.covariance = flatten(covariance).map((value) => value / variance);
    const planned = dot(returns, targets) / (sum(targets) || 1);
    this.forgone = targets.map((target, n) => (target === 0 ? Math.max(0, planned - returns[n]) : 0));
  }

  /** The level, as a fraction, at which an asset has its planned value. */
  level(n: number): number {
    const { held, unit } = this.levels;
    return Number.isNaN(this.settled[n]) ? (this.values[n] - held[n]) / unit[n] : this.settled[n];
  }

  isUnplanned(n: number, level: number): boolean {
    return !Number.isNaN(this.settled[n]) && level !== this.settled[n];
  }

  /** The part of the distance that is one asset's own. */
  own(n: number, level: number): number {
    const value = this.levels.value(n, level);
    const charge = this.isUnplanned(n, level) ? DISTANCE.unplanned + this.forgone[n] * value : 0;
    return (value - this.values[n]) ** 2 + charge;
  }
}
