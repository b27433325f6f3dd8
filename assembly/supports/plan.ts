// A plan in fractional units, with the piece that each holding must stay in. All of those pieces together are its support.
import { add, allocate, at, copy, get, getInt, set, setInt } from '../shared/memory';
import { addScaled } from '../shared/vectors';
import { Piece, Problem, Use } from './problem';

/** A holding this near to a bound is at it, and a smaller change is none. */
export const TINY = 1e-8;

/** What a piece in a cell adds to the key of a support, by the mixing of SplitMix64. */
export function keyOf(cell: i32, piece: Piece): u64 {
  let key = (((<u64>cell) << 32) | (<u64>piece.rank + 1)) * 0x9e3779b97f4a7c15;
  key = (key ^ (key >> 30)) * 0xbf58476d1ce4e5b9;
  key = (key ^ (key >> 27)) * 0x94d049bb133111eb;
  return key ^ (key >> 31);
}

export class Plan {
  assets: i32;
  periods: i32;
  rows: i32;
  width: i32;
  key: u64 = 0;
  /** The arrays lie in one block, which begins with `units`, so that one copy saves them all. */
  private bytes: usize;
  units: usize;
  /** 2Qx + linear, in padded rows. */
  gradient: usize;
  /** For each row of each period. */
  totals: usize;
  private pieces: usize;
  /** The side of the trade into each cell: 1 to buy, −1 to sell, and 0 where the holding is tied to the one before. */
  signs: usize;
  /** The assets that are held at first, or that the support lets be held. The others cost nothing. */
  listed: usize;
  listedCount: i32 = 0;

  constructor(public problem: Problem) {
    const cells = problem.periods * problem.assets;
    const width = (problem.assets + 3) & ~3;
    const bytes = <usize>(16 * cells + 8 * problem.periods * (width + problem.rows) + 4 * problem.assets);
    const units = allocate(bytes);
    const totals = at(units, cells + problem.periods * width);
    const pieces = at(totals, problem.periods * problem.rows);
    this.assets = problem.assets;
    this.periods = problem.periods;
    this.rows = problem.rows;
    this.width = width;
    this.bytes = bytes;
    this.units = units;
    this.gradient = at(units, cells);
    this.totals = totals;
    this.pieces = pieces;
    this.signs = pieces + 4 * cells;
    this.listed = pieces + 8 * cells;
  }

  copyFrom(other: Plan): void {
    memory.copy(this.units, other.units, this.bytes);
    this.key = other.key;
    this.listedCount = other.listedCount;
  }

  @inline piece(cell: i32): Piece {
    return changetype<Piece>(getInt(this.pieces, cell));
  }

  @inline sign(cell: i32): f64 {
    return <f64>getInt(this.signs, cell);
  }

  /** The holding of asset n before period t. */
  @inline before(t: i32, n: i32): f64 {
    return t == 0 ? get(this.problem.initial, n) : get(this.units, (t - 1) * this.assets + n);
  }

  @inline trade(t: i32, n: i32): f64 {
    return get(this.units, t * this.assets + n) - this.before(t, n);
  }

  @inline matrixRow(t: i32, n: i32): usize {
    return at(this.problem.quadratic, (t * this.assets + n) * this.width);
  }

  @inline turnoverRow(t: i32): i32 {
    return (t + 1) * this.rows - 1;
  }

  /** How far a row's total lies above its limit, or below it as a negative number. */
  @inline miss(row: i32): f64 {
    const total = get(this.totals, row);
    return total - max(get(this.problem.least, row), min(get(this.problem.most, row), total));
  }

  /** The slope in one holding of the smooth part of the objective: all but the linear fees. */
  @inline slope(t: i32, n: i32): f64 {
    const squares = at(this.problem.tradeSquare, t * this.assets + n);
    const onward = t + 1 < this.periods ? get(squares, this.assets) * this.trade(t + 1, n) : 0;
    return get(this.gradient, t * this.width + n) + 2 * (get(squares, 0) * this.trade(t, n) - onward);
  }

  /** Changes a holding and the gradient. The totals are left to the caller. */
  @inline shift(t: i32, n: i32, change: f64): void {
    add(this.units, t * this.assets + n, change);
    addScaled(at(this.gradient, t * this.width), 2 * change, this.matrixRow(t, n), this.width);
  }

  /** Sets a holding and its piece. `recount` must follow. */
  put(t: i32, n: i32, piece: Piece, units: f64): void {
    setInt(this.pieces, t * this.assets + n, changetype<i32>(piece));
    set(this.units, t * this.assets + n, units);
  }

  /** Adds asset n's usage and trades to the totals, or with a factor of −1 takes them away. */
  private tally(n: i32, factor: f64): void {
    for (let t = 0, cell = n; t < this.periods; t++, cell += this.assets) {
      const piece = this.piece(cell);
      for (let next = piece.uses; next < piece.usesEnd; next += offsetof<Use>()) {
        const use = changetype<Use>(next);
        add(this.totals, t * this.rows + use.limit, factor * (use.offset + use.slope * get(this.units, cell)));
      }
      add(this.totals, this.turnoverRow(t), factor * abs(this.trade(t, n)));
    }
  }

  /** Reads the sides of an asset's trades from its holdings. */
  readSigns(n: i32): void {
    for (let t = 0; t < this.periods; t++)
      setInt(this.signs, t * this.assets + n, i32(this.trade(t, n) > TINY) - i32(this.trade(t, n) < -TINY));
  }

  /** Puts asset n in a piece, at one level, in the periods first … last. */
  place(n: i32, first: i32, last: i32, piece: Piece, units: f64): void {
    this.tally(n, -1);
    for (let t = first; t <= last; t++) {
      const cell = t * this.assets + n;
      this.key ^= keyOf(cell, this.piece(cell)) ^ keyOf(cell, piece);
      this.shift(t, n, units - get(this.units, cell));
      this.put(t, n, piece, units);
    }
    this.tally(n, 1);
    this.readSigns(n);
    for (let k = 0; k < this.listedCount; k++) if (getInt(this.listed, k) == n) return;
    setInt(this.listed, this.listedCount++, n);
  }

  /** Works out all else from the holdings and their pieces, which clears the rounding of many small changes. */
  recount(): void {
    memory.fill(this.totals, 0, (this.periods * this.rows) << 3);
    for (let t = 0; t < this.periods; t++)
      copy(at(this.gradient, t * this.width), at(this.problem.linear, t * this.assets), this.assets);
    this.key = 0;
    this.listedCount = 0;
    for (let n = 0; n < this.assets; n++) {
      let matters = get(this.problem.initial, n) != 0;
      for (let t = 0, cell = n; t < this.periods; t++, cell += this.assets) {
        const units = get(this.units, cell);
        if (units != 0) addScaled(at(this.gradient, t * this.width), 2 * units, this.matrixRow(t, n), this.width);
        this.key ^= keyOf(cell, this.piece(cell));
        matters = matters || this.piece(cell).high > 0;
      }
      this.tally(n, 1);
      if (matters) setInt(this.listed, this.listedCount++, n);
    }
  }

  /** The objective less its constant, with the springs of the rows that are missed. */
  cost(): f64 {
    const problem = this.problem;
    let total: f64 = 0;
    for (let k = 0; k < this.listedCount; k++) {
      const n = getInt(this.listed, k);
      for (let t = 0, cell = n; t < this.periods; t++, cell += this.assets) {
        const traded = abs(this.trade(t, n));
        total += 0.5 * get(this.units, cell) * (get(this.gradient, t * this.width + n) + get(problem.linear, cell));
        total += traded * (get(problem.tradeLinear, cell) + traded * get(problem.tradeSquare, cell));
      }
    }
    for (let row = 0; row < this.periods * this.rows; row++)
      total += 0.5 * problem.spring * this.miss(row) * this.miss(row);
    return total;
  }
}
