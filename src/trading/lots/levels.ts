// The choice of whole shares in floating point. An asset's level is the number of lots that it trades; its lowest level
// sells it to the last fraction of a share. Amounts are shares of the wealth before the orders. With F the total of the
// fees, the wealth afterwards is 1 − F, so a limit "weight ≤ c" reads v + c·F ≤ c, which is a sum over the assets.
import { dot, range, sum } from '../../core/arrays.js';
import { Decimal } from '../../core/decimal.js';
import { feeRate, roughCost } from '../../model/fees.js';
import { LEAST_LOT_WEIGHT, ROUNDING } from './defaults.js';
import { cashRange, type LotTask } from './task.js';

/** What a unit of each of these adds to a sum: an asset's value, the amount traded, fees, a holding, and a large one's value. */
export interface Rates {
  value: Float64Array;
  traded: number;
  fees: number;
  count: number;
  large: number;
}

/** A limit on all the assets together: their usage at these rates is at most `bound`. */
export interface Row extends Rates {
  bound: number;
}

/** A part of the search: a range for each asset's level, and one for the total of the fees. */
export interface Box {
  low: Float64Array;
  high: Float64Array;
  leastFees: number;
  mostFees: number;
}

/** A range of levels, both ends included, on which every usage is smooth. */
export type Piece = [low: number, high: number];

export class Levels {
  readonly assets: number;
  readonly wealth: number;
  /** Trading a weight w costs impact · w² beside its fee. */
  readonly impact: number;
  /** Each asset's weight now, the weight of one step in level, and the level that closes it. */
  readonly held: number[];
  readonly unit: number[];
  readonly closed: number[];
  /** Each asset's own limits, as weights of the wealth afterwards. */
  readonly floor: number[];
  readonly ceiling: number[];
  readonly minWeight: number[];
  /** A holding over this weight is large. */
  readonly threshold: number = Infinity;
  readonly rows: Row[] = [];
  /** Whether a step is one lot for every asset, so that the levels are all the orders there are. */
  readonly isWhole: boolean;
  /** The shares in a step, and the fewest steps in an order that does not close a holding. */
  private readonly step: number[];
  private readonly leastOrder: number[];
  private mostTraded = Infinity;

  constructor(readonly task: LotTask) {
    const { shares, cash, lot, quotes } = task;
    const { prices } = quotes;
    const wealth = cash + dot(shares, prices);
    const filled = (value: number): number[] => shares.map(() => value);
    [this.assets, this.wealth, this.impact] = [shares.length, wealth, (quotes.impact ?? 0) * wealth];
    this.step = prices.map(
      (price) => lot * 10 ** Math.max(0, Math.ceil(Math.log10((LEAST_LOT_WEIGHT * wealth) / (lot * price)))),
    );
    this.isWhole = this.step.every((step) => step === lot);
    this.held = shares.map((count, n) => (count * prices[n]) / wealth);
    this.unit = prices.map((price, n) => (this.step[n] * price) / wealth);
    this.closed = shares.map((count, n) => 0 - Math.ceil(count / this.step[n]));
    [this.floor, this.ceiling, this.minWeight, this.leastOrder] = [0, Infinity, 0, 1].map(filled);

    const all = range(this.assets);
    const { min, max, isFixed } = cashRange(task);
    this.addWeightRow(all, 1 - min, 1);
    if (!isFixed && max < 1) this.addWeightRow(all, 1 - max, -1);
    for (const limit of task.limits) {
      if (limit.kind === 'weight') this.addWeightLimit(limit.assets, limit.min, limit.max);
      else if (limit.kind === 'minWeight') for (const n of limit.assets) this.minWeight[n] = limit.min;
      else if (limit.kind === 'count') this.rows.push(this.row({ count: 1, bound: limit.max }));
      else if (limit.kind === 'minOrder') for (const n of all) this.leastOrder[n] = this.stepsWorth(n, limit.min);
      else if (limit.kind === 'turnover') {
        this.rows.push(this.row({ traded: 1, bound: limit.max }));
        this.mostTraded = limit.max;
      } else if (limit.kind === 'concentration') {
        this.rows.push(this.row({ large: 1, fees: limit.max, bound: limit.max }));
        this.threshold = limit.threshold;
      }
    }
  }

  row(parts: Partial<Row>): Row {
    return { value: new Float64Array(this.assets), traded: 0, fees: 0, count: 0, large: 0, bound: 0, ...parts };
  }

  /** The assets together have at most this weight, or with a `sign` of −1 at least. */
  private addWeightRow(assets: number[], weight: number, sign: number): void {
    const row = this.row({ fees: sign * weight, bound: sign * weight });
    for (const n of assets) row.value[n] = sign;
    this.rows.push(row);
  }

  private addWeightLimit(assets: number[], min: number, max: number): void {
    if (assets.length === 1) {
      const [n] = assets;
      this.floor[n] = Math.max(this.floor[n], min);
      if (max < 1) this.ceiling[n] = Math.min(this.ceiling[n], max);
      return;
    }
    if (min > 0) this.addWeightRow(assets, min, -1);
    if (max < 1) this.addWeightRow(assets, max, 1);
  }

  /** The fewest steps of an asset that come to an amount of money. */
  private stepsWorth(n: number, amount: number): number {
    const price = Decimal.of(this.task.quotes.prices[n]).times(this.step[n]);
    const steps = Math.round(amount / price.toNumber());
    return Math.max(1, price.times(steps).minus(amount).sign < 0 ? steps + 1 : steps);
  }

  /** The shares that some levels trade. */
  tradesAt(levels: ArrayLike<number>): number[] {
    return this.task.shares.map((count, n) =>
      levels[n] === this.closed[n] ? 0 - count : levels[n] * this.step[n] + 0,
    );
  }

  change(n: number, level: number): number {
    return level === this.closed[n] ? -this.held[n] : level * this.unit[n];
  }

  value(n: number, level: number): number {
    return this.held[n] + this.change(n, level);
  }

  fees(n: number, level: number): number {
    return roughCost(this.task.quotes, n, this.change(n, level) * this.wealth) / this.wealth;
  }

  totalFees(levels: Float64Array): number {
    return levels.reduce((total, level, n) => total + this.fees(n, level), 0);
  }

  /** What a level adds to a sum. A holding counts as large if it is so when the fees come to `paid`. */
  usage(rates: Rates, n: number, level: number, paid: number): number {
    const change = this.change(n, level);
    const value = this.held[n] + change;
    let total = rates.value[n] * value + rates.traded * Math.abs(change);
    if (rates.fees !== 0) total += rates.fees * this.fees(n, level);
    if (level !== this.closed[n]) total += rates.count;
    return rates.large !== 0 && level > this.highestWithin(n, this.threshold * (1 - paid))
      ? total + rates.large * value
      : total;
  }

  totalUsage(rates: Rates, levels: Float64Array, paid: number): number {
    let total = 0;
    for (let n = 0; n < levels.length; n++)
      if (levels[n] !== 0 || this.held[n] !== 0) total += this.usage(rates, n, levels[n], paid);
    return total;
  }

  highestWithin(n: number, value: number): number {
    return Math.max(this.closed[n], Math.floor((value + ROUNDING - this.held[n]) / this.unit[n]));
  }

  lowestReaching(n: number, value: number): number {
    if (value <= 0) return this.closed[n];
    return Math.max(this.closed[n] + 1, Math.ceil((value - ROUNDING - this.held[n]) / this.unit[n]));
  }

  /** The box that holds every account. */
  whole(): Box {
    const { quotes, isKept } = this.task;
    const rate = Math.max(0, ...this.held.flatMap((_, n) => [feeRate(quotes, n), feeRate(quotes, n, -1)]));
    const traded = Math.min(this.mostTraded, 1 + sum(this.held));
    const mostFees = rate * traded + this.impact * traded ** 2 + (this.assets * quotes.fixedFee) / this.wealth;
    return {
      low: Float64Array.from(this.closed, (level, n) => (isKept[n] ? 0 : level)),
      high: Float64Array.from(this.closed, (_, n) => (isKept[n] ? 0 : this.highestWithin(n, 1))),
      leastFees: 0,
      mostFees: Math.min(1 - ROUNDING, mostFees + ROUNDING),
    };
  }

  /** The levels of an asset that its own limits allow at some total of fees in the box, from the lowest. */
  pieces(n: number, box: Box): Piece[] {
    const [poorest, richest] = [1 - box.mostFees, 1 - box.leastFees];
    const closed = this.closed[n];
    const low = Math.max(box.low[n], this.lowestReaching(n, this.floor[n] * poorest));
    const high = Math.min(box.high[n], this.highestWithin(n, this.ceiling[n] * richest));
    const open = Math.max(low, closed + 1, this.lowestReaching(n, this.minWeight[n] * poorest));
    const small = this.highestWithin(n, this.threshold * richest);
    const pieces: Piece[] = low <= closed && closed <= high ? [[closed, closed]] : [];
    const add = (first: number, last: number): void => {
      const [from, to] = [Math.max(first, open), Math.min(last, high)];
      if (from <= small && small < to) pieces.push([from, small], [small + 1, to]);
      else if (from <= to) pieces.push([from, to]);
    };
    add(-Infinity, -this.leastOrder[n]);
    add(0, 0);
    add(this.leastOrder[n], Infinity);
    return pieces;
  }

  /** Whether an asset's own limits allow a level of its pieces, when the fees come to `paid`. */
  allows(n: number, level: number, paid: number): boolean {
    const value = this.value(n, level);
    const least = Math.max(this.floor[n], level === this.closed[n] ? 0 : this.minWeight[n]);
    return value >= least * (1 - paid) - ROUNDING && value <= this.ceiling[n] * (1 - paid) + ROUNDING;
  }

  /** Whether levels that lie in their pieces meet the limits, up to rounding. */
  meets(levels: Float64Array): boolean {
    const paid = this.totalFees(levels);
    return (
      levels.every((level, n) => this.allows(n, level, paid)) &&
      this.rows.every((row) => this.totalUsage(row, levels, paid) <= row.bound + ROUNDING)
    );
  }
}

/** The level within some pieces that is nearest to a number. */
export function nearestLevel(pieces: Piece[], wanted: number): number {
  let best = Infinity;
  for (const [low, high] of pieces) {
    const level = Math.max(low, Math.min(high, Math.round(wanted)));
    if (Math.abs(level - wanted) < Math.abs(best - wanted)) best = level;
  }
  return best;
}
