// Brings an account nearer to the plan without leaving the limits, by moves of one asset or two.
import { range, sum } from '../../core/arrays.js';
import type { Aim } from './aim.js';
import { DISTANCE, MOST_DESCENTS, ROUNDING, WORK } from './defaults.js';
import { nearestLevel, type Levels, type Piece } from './levels.js';
import { cashRange, meetsExactly } from './task.js';

/** New levels for some assets. */
type Move = [asset: number, level: number][];

/** A move must gain more than rounding could. */
const LEAST_GAIN = 1e-15;

class Descent {
  /** The accounts passed through, each within the limits up to rounding. */
  readonly trail: Float64Array[] = [];
  private work = WORK.descent;
  private readonly pieces: Piece[][];
  private readonly leastCash: number;
  /** Σ times the differences from the plan. */
  private readonly pull: Float64Array;
  private at: Float64Array;
  private paid = 0;
  private cash = 0;
  private totals: number[] = [];

  constructor(
    private readonly levels: Levels,
    private readonly aim: Aim,
    start: Float64Array,
  ) {
    const box = levels.whole();
    this.pieces = range(levels.assets).map((n) => levels.pieces(n, box));
    this.leastCash = cashRange(levels.task).min;
    this.pull = new Float64Array(levels.assets);
    start.forEach((level, n) => this.addPull(n, levels.value(n, level) - aim.values[n]));
    this.at = start;
    this.goTo(start);
  }

  private addPull(n: number, change: number): void {
    const { pull } = this;
    if (change !== 0)
      for (let m = 0; m < pull.length; m++) pull[m] += change * this.aim.covariance[n * pull.length + m];
  }

  private goTo(account: Float64Array): void {
    const { levels } = this;
    account.forEach((level, n) => this.addPull(n, this.shift(n, level)));
    this.trail.push((this.at = account));
    this.paid = levels.totalFees(account);
    this.cash = 1 - this.paid - sum(account.map((level, n) => levels.value(n, level)));
    this.totals = levels.rows.map((row) => levels.totalUsage(row, account, this.paid));
  }

  /** The change in an asset's value on going to a level, and the change in its fees. */
  private shift(n: number, level: number): number {
    return this.levels.change(n, level) - this.levels.change(n, this.at[n]);
  }

  private charge(n: number, level: number): number {
    return this.levels.fees(n, level) - this.levels.fees(n, this.at[n]);
  }

  /** How much a move adds to the distance. */
  private rise(move: Move): number {
    const { aim, at, pull } = this;
    let [rise, cash] = [0, this.cash];
    for (const [n, level] of move) {
      const shift = this.shift(n, level);
      rise += aim.own(n, level) - aim.own(n, at[n]) + 2 * shift * pull[n];
      for (const [m, other] of move) rise += shift * aim.covariance[n * at.length + m] * this.shift(m, other);
      cash -= shift + this.charge(n, level);
    }
    this.work--;
    return rise + DISTANCE.cash * ((cash - aim.cash) ** 2 - (this.cash - aim.cash) ** 2);
  }

  /** The account after a move, if that is within the limits. The rows and the moved assets are a quick first test. */
  private after(move: Move): Float64Array | undefined {
    const { levels, at } = this;
    const paid = move.reduce((total, [n, level]) => total + this.charge(n, level), this.paid);
    const mayFit =
      move.every(([n, level]) => levels.allows(n, level, paid)) &&
      levels.rows.every((row, k) => {
        let total = this.totals[k];
        for (const [n, level] of move)
          total += levels.usage(row, n, level, paid) - levels.usage(row, n, at[n], this.paid);
        return total <= row.bound + ROUNDING;
      });
    if (!mayFit) return undefined;
    const account = at.slice();
    for (const [n, level] of move) account[n] = level;
    this.work -= (at.length * levels.rows.length) / 10;
    return levels.meets(account) ? account : undefined;
  }

  /** The levels worth trying for an asset after a first move: its best, the most that the cash buys, and a like amount. */
  private replies(n: number, first: Move): number[] {
    const { levels, aim, at } = this;
    let [cash, pull, freed] = [this.cash, this.pull[n], 0];
    for (const [m, level] of first) {
      freed = -this.shift(m, level);
      cash += freed - this.charge(m, level);
      pull -= freed * aim.covariance[n * at.length + m];
    }
    const difference = levels.value(n, at[n]) - aim.values[n];
    const best =
      (DISTANCE.cash * (cash - aim.cash) - difference - pull) /
      (DISTANCE.cash + 1 + aim.covariance[n * (at.length + 1)]);
    const spare = cash - this.leastCash + ROUNDING;
    const most = spare - this.charge(n, Math.max(levels.closed[n], at[n] + spare / levels.unit[n]));
    const steps = [
      Math.round(best / levels.unit[n]),
      Math.floor(Math.min(best + levels.unit[n], most) / levels.unit[n]),
    ];
    if (freed > 0) steps.push(Math.floor(freed / levels.unit[n]));
    // A limit may leave room for only a part of the best step.
    else if (first.length === 0)
      for (let step = steps[1]; Math.abs(step) > 1;) steps.push((step = Math.trunc(step / 2)));
    return steps.map((step) => nearestLevel(this.pieces[n], at[n] + step)).filter((level) => level !== at[n]);
  }

  /** Makes the best of the moves that start with `first`, if one gains. */
  private improve(first: Move, others: number[]): boolean {
    let [least, best]: [number, Float64Array | undefined] = [-LEAST_GAIN, undefined];
    const consider = (move: Move): void => {
      const rise = this.rise(move);
      const account = rise < least ? this.after(move) : undefined;
      if (account) [least, best] = [rise, account];
    };
    if (first.length > 0) consider(first);
    for (const n of others)
      if (n !== first[0]?.[0]) for (const level of this.replies(n, first)) consider([...first, [n, level]]);
    if (best) this.goTo(best);
    return best !== undefined;
  }

  /** The next allowed level of an asset that is at least so many steps up, or down if they are negative. */
  private beyond(n: number, steps: number): number | undefined {
    const wanted = this.at[n] + steps;
    const piece =
      steps > 0 ? this.pieces[n].find(([, high]) => high >= wanted) : this.pieces[n].findLast(([low]) => low <= wanted);
    return piece && nearestLevel([piece], wanted);
  }

  descend(): void {
    const { levels, aim } = this;
    const free = range(levels.assets).filter((n) => !levels.task.isKept[n]);
    for (let isBetter = true; isBetter && this.work > 0;) {
      while (this.work > 0 && this.improve([], free));
      isBetter = false;
      for (const n of free) {
        if (Number.isNaN(aim.settled[n]) || this.at[n] !== aim.settled[n] || levels.unit[n] ** 2 > DISTANCE.unplanned) {
          const ends = [levels.closed[n], 0].map((level) => nearestLevel(this.pieces[n], level));
          for (const level of new Set([this.beyond(n, -1), this.beyond(n, 1), ...ends]))
            if (this.work > 0 && level !== undefined && level !== this.at[n] && this.improve([[n, level]], free))
              isBetter = true;
        }
      }
    }
  }

  /** Spends what cash is left on the assets that the plan trades, until no more of any of them fits. */
  invest(): void {
    const { levels, aim } = this;
    const traded = range(levels.assets).filter((n) => Number.isNaN(aim.settled[n]));
    for (let part = 1 / 4; ;) {
      const lots = traded.map((n) => Math.max(1, Math.floor((part * (this.cash - this.leastCash)) / levels.unit[n])));
      const moves = traded
        .flatMap((n, k) => {
          const level = this.beyond(n, lots[k]);
          return level === undefined ? [] : [{ move: [[n, level]] as Move, shift: this.shift(n, level) }];
        })
        .map(({ move, shift }) => ({ move, rate: this.rise(move) / shift }))
        .sort((a, b) => a.rate - b.rate);
      let account: Float64Array | undefined;
      if (moves.some(({ move }) => (account = this.after(move)))) this.goTo(account!);
      else if (lots.some((count) => count > 1)) part /= 4;
      else return;
    }
  }

  get distance(): number {
    const { levels, aim, at } = this;
    const own = at.map((level, n) => aim.own(n, level) + (levels.value(n, level) - aim.values[n]) * this.pull[n]);
    return sum(own) + DISTANCE.cash * (this.cash - aim.cash) ** 2;
  }
}

/** The nearest account that descents reach from the last of some that meet the limits exactly. It meets them exactly too. */
export function nearestAccount(levels: Levels, aim: Aim, starts: Float64Array[]): Float64Array {
  const ends = starts.slice(-MOST_DESCENTS).map((start) => {
    const descent = new Descent(levels, aim, start);
    descent.descend();
    if (cashRange(levels.task).isFixed) descent.invest();
    return descent;
  });
  const { trail } = ends.reduce((best, other) => (other.distance < best.distance ? other : best));
  return trail.findLast((account) => meetsExactly(levels.task, levels.tradesAt(account)))!;
}
