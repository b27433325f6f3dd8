// A whole plan that changes by transfers of units from one asset to another, over a run of periods. The budget and the
// bounds always hold. The other limits may be missed, at a price.
import { add, at, copy, doubles, get, getInt, ints, set, setInt } from '../shared/memory';
import { addScaled } from '../shared/vectors';
import { Prices } from './prices';
import { Problem } from './problem';

export class Plan {
  units: usize;
  /** The objective, less its value at the start. */
  cost: f64 = 0;
  /** 2Qu + linear, in padded rows. */
  gradient: usize;
  width: i32;
  /** The diagonals of the matrices, which are far quicker to reach here than in their rows. */
  private diagonals: usize;
  prices: Prices;
  /** For each period: the assets above their lower bounds, and each one's place in that list. */
  private held: usize;
  private heldCounts: usize;
  private places: usize;

  /** The transfer in hand: `amounts[t]` units from asset `from` to asset `to`, for t = first … last. */
  from: i32 = 0;
  to: i32 = 0;
  first: i32 = 0;
  last: i32 = 0;
  private amounts: usize;
  /** What it would add to the objective, and to each limit's total in one period. */
  private change: f64 = 0;
  private changes: usize;

  constructor(public problem: Problem) {
    const cells = problem.periods * problem.assets;
    const width = (problem.assets + 3) & ~3;
    this.width = width;
    this.units = ints(cells);
    this.gradient = doubles(problem.periods * width);
    this.prices = new Prices(problem);
    this.held = ints(cells);
    this.heldCounts = ints(problem.periods);
    this.places = ints(cells);
    this.amounts = ints(problem.periods);
    this.changes = doubles(problem.limits);
    const diagonals = doubles(cells);
    for (let cell = 0; cell < cells; cell++)
      set(diagonals, cell, get(problem.quadratic, cell * width + (cell % problem.assets)));
    this.diagonals = diagonals;
  }

  @inline at(t: i32, n: i32): i32 {
    return getInt(this.units, t * this.problem.assets + n);
  }

  /** The holding before period t. */
  @inline before(t: i32, n: i32): f64 {
    return t == 0 ? get(this.problem.initial, n) : <f64>this.at(t - 1, n);
  }

  @inline heldCount(t: i32): i32 {
    return getInt(this.heldCounts, t);
  }

  @inline heldAsset(t: i32, k: i32): i32 {
    return getInt(this.held, t * this.problem.assets + k);
  }

  @inline private row(t: i32, n: i32): usize {
    return at(this.problem.quadratic, (t * this.problem.assets + n) * this.width);
  }

  /** The quadratic form of a transfer of one unit in period t. */
  @inline curvature(t: i32): f64 {
    const diagonal = at(this.diagonals, t * this.problem.assets);
    return get(diagonal, this.from) + get(diagonal, this.to) - 2 * get(this.row(t, this.from), this.to);
  }

  /** What the first unit of a transfer gains in period t, apart from trading. */
  @inline gain(t: i32): f64 {
    return get(this.gradient, t * this.width + this.from) - get(this.gradient, t * this.width + this.to);
  }

  start(units: usize): void {
    const problem = this.problem;
    const prices = this.prices;
    memory.fill(prices.totals, 0, prices.cells << 3);
    for (let t = 0; t < problem.periods; t++) {
      copy(at(this.gradient, t * this.width), at(problem.linear, t * problem.assets), problem.assets);
      setInt(this.heldCounts, t, 0);
      for (let n = 0; n < problem.assets; n++) {
        const held = getInt(units, t * problem.assets + n);
        setInt(this.units, t * problem.assets + n, held);
        if (held != 0) addScaled(at(this.gradient, t * this.width), 2 * held, this.row(t, n), this.width);
        if (held > getInt(problem.lower, n)) this.hold(t, n);
        for (let k = getInt(problem.useStarts, n); k < getInt(problem.useStarts, n + 1); k++)
          add(
            prices.totals,
            t * prices.columns + getInt(problem.useLimits, k),
            get(getInt(problem.useTables, k), held),
          );
        if (n != problem.cash) add(prices.totals, t * prices.columns + problem.limits, abs(held - this.before(t, n)));
      }
    }
    this.cost = 0;
  }

  private hold(t: i32, n: i32): void {
    const count = this.heldCount(t);
    setInt(this.held, t * this.problem.assets + count, n);
    setInt(this.places, t * this.problem.assets + n, count);
    setInt(this.heldCounts, t, count + 1);
  }

  private release(t: i32, n: i32): void {
    const row = t * this.problem.assets;
    const moved = this.heldAsset(t, this.heldCount(t) - 1);
    setInt(this.held, row + getInt(this.places, row + n), moved);
    setInt(this.places, row + moved, getInt(this.places, row + n));
    setInt(this.heldCounts, t, this.heldCount(t) - 1);
  }

  @inline private noteUses(n: i32, held: i32, change: i32): void {
    const problem = this.problem;
    for (let k = getInt(problem.useStarts, n), end = getInt(problem.useStarts, n + 1); k < end; k++) {
      const table = <usize>getInt(problem.useTables, k);
      add(this.changes, getInt(problem.useLimits, k), get(table, held + change) - get(table, held));
    }
  }

  @inline private shiftUses(t: i32, n: i32, committing: bool): f64 {
    const problem = this.problem;
    let price: f64 = 0;
    for (let k = getInt(problem.useStarts, n), end = getInt(problem.useStarts, n + 1); k < end; k++) {
      const limit = getInt(problem.useLimits, k);
      if (get(this.changes, limit) == 0) continue;
      price += this.prices.shift(t * this.prices.columns + limit, get(this.changes, limit), committing);
      set(this.changes, limit, 0);
    }
    return price;
  }

  /** Adds to `change` the cost of trading `extra` more of asset n into period t, and gives the turnover that this adds. */
  @inline private retrade(t: i32, n: i32, extra: i32): f64 {
    const cell = t * this.problem.assets + n;
    const old = <f64>this.at(t, n) - this.before(t, n);
    const added = abs(old + extra) - abs(old);
    this.change +=
      get(this.problem.tradeLinear, cell) * added + get(this.problem.tradeSquare, cell) * extra * (2 * old + extra);
    return n == this.problem.cash ? 0 : added;
  }

  /** What the transfer in hand adds to the objective and to the price of the misses. */
  private weigh(committing: bool): f64 {
    const from = this.from;
    const to = this.to;
    let price: f64 = 0;
    this.change = 0;
    for (let t = this.first, previous = 0; t <= min(this.last + 1, this.problem.periods - 1); t++) {
      const amount = t <= this.last ? getInt(this.amounts, t) : 0;
      if (amount != previous) {
        const turnover = this.retrade(t, from, previous - amount) + this.retrade(t, to, amount - previous);
        price += this.prices.shift(t * this.prices.columns + this.problem.limits, turnover, committing);
      }
      previous = amount;
      if (amount == 0) continue;
      this.change += amount * (amount * this.curvature(t) - this.gain(t));
      this.noteUses(from, this.at(t, from), -amount);
      this.noteUses(to, this.at(t, to), amount);
      price += this.shiftUses(t, from, committing) + this.shiftUses(t, to, committing);
    }
    return this.change + price;
  }

  /** Transfers up to `amount` units in each period, as the bounds allow, if that adds less than `threshold`. */
  attempt(amount: i32, threshold: f64): bool {
    const from = this.from;
    const to = this.to;
    const floor = getInt(this.problem.lower, from);
    let any = 0;
    for (let t = this.first; t <= this.last; t++) {
      const allowed = min(amount, min(this.at(t, from) - floor, getInt(this.problem.upper, to) - this.at(t, to)));
      setInt(this.amounts, t, allowed);
      any |= allowed;
    }
    if (any == 0 || !(this.weigh(false) < threshold)) return false;
    this.weigh(true);
    this.cost += this.change;
    for (let t = this.first; t <= this.last; t++) {
      const moved = getInt(this.amounts, t);
      if (moved == 0) continue;
      if (this.at(t, to) == getInt(this.problem.lower, to)) this.hold(t, to);
      setInt(this.units, t * this.problem.assets + to, this.at(t, to) + moved);
      setInt(this.units, t * this.problem.assets + from, this.at(t, from) - moved);
      if (this.at(t, from) == floor) this.release(t, from);
      this.addRows(at(this.gradient, t * this.width), 2 * moved, this.row(t, to), this.row(t, from));
    }
    return true;
  }

  /** gradient += factor · (plus − minus) */
  @inline private addRows(gradient: usize, factor: f64, plus: usize, minus: usize): void {
    const factors = f64x2.splat(factor);
    for (let j: usize = 0, end = (<usize>this.width) << 3; j < end; j += 16) {
      const difference = f64x2.sub(v128.load(plus + j), v128.load(minus + j));
      v128.store(gradient + j, f64x2.add(v128.load(gradient + j), f64x2.mul(factors, difference)));
    }
  }
}
