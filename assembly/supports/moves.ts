// Ranks the supports next to a solved one, without solving them. A change takes one asset to a higher or a lower piece over
// a run of periods, and a move is one change or a pair of opposite ones.
//
// A move's cost is estimated with the limits at their present prices. What it buys or sells on balance is taken from the
// whole portfolio p, so the curvature is that of Q centred on p.
import { doubles, get, getInt, ints, set } from '../shared/memory';
import { Piece, pieceCount, pieceOf, Problem, Use } from './problem';
import { Shortlist } from './shortlist';
import { Weights } from './weights';

@unmanaged
export class Change {
  /** At level v it costs square · v² + linear · v + constant + feeInto · |v − before| + feeOnward · |v − after|. */
  square: f64;
  linear: f64;
  constant: f64;
  feeInto: f64;
  before: f64;
  feeOnward: f64;
  after: f64;
  /** Its best level when it is made alone, and its cost there. */
  level: f64;
  cost: f64;
  piece: Piece;
  asset: i32;
  first: i32;
  last: i32;
  /** Bit t is set if it takes or frees a place in period t. */
  places: i32;

  /** For so few bytes this beats memory.copy, which calls out of the compiled code. */
  @inline copyFrom(other: Change): void {
    for (let k: usize = 0; k < offsetof<Change>(); k += 16)
      v128.store(changetype<usize>(this) + k, v128.load(changetype<usize>(other) + k));
  }

  /** The best level, when each unit costs `extra` more. */
  @inline bestLevel(extra: f64): f64 {
    const centre = (-0.5 * (this.linear + extra)) / this.square;
    const both = (0.5 * (this.feeInto + this.feeOnward)) / this.square;
    const isRising = this.before < this.after;
    const between =
      centre + (0.5 * (isRising ? this.feeOnward - this.feeInto : this.feeInto - this.feeOnward)) / this.square;
    const low = isRising ? this.before : this.after;
    const high = isRising ? this.after : this.before;
    const level = between < low ? min(low, centre + both) : between > high ? max(high, centre - both) : between;
    return max(this.piece.low, min(this.piece.high, level));
  }

  @inline costAt(level: f64): f64 {
    const fees = this.feeInto * abs(level - this.before) + this.feeOnward * abs(level - this.after);
    return (this.square * level + this.linear) * level + this.constant + fees;
  }
}

@unmanaged
export class Move {
  rise: Change | null;
  fall: Change | null;
  /** The level of the rise. */
  level: f64;
}

export class Moves {
  rises: Shortlist<Change>;
  falls: Shortlist<Change>;
  /** The moves that seem to gain. */
  ranked: Shortlist<Move>;
  /** 1 for each asset that no move may change. */
  frozen: usize;
  private problem: Problem;
  /** The centred matrix is Q[n][m] − centres[n] − centres[m], in each period. */
  private centres: usize;
  private diagonals: usize;
  private change: Change = changetype<Change>(heap.alloc((offsetof<Change>() + 15) & ~15));

  constructor(
    private weights: Weights,
    changes: i32,
    moves: i32,
  ) {
    const problem = weights.problem;
    const cells = problem.periods * problem.assets;
    const diagonals = doubles(cells);
    for (let cell = 0; cell < cells; cell++)
      set(diagonals, cell, get(problem.quadratic, cell * weights.plan.width + (cell % problem.assets)));
    this.problem = problem;
    this.rises = new Shortlist<Change>(changes);
    this.falls = new Shortlist<Change>(changes);
    this.ranked = new Shortlist<Move>(moves);
    this.frozen = ints(problem.assets);
    this.centres = doubles(cells);
    this.diagonals = diagonals;
  }

  /** Centres the matrices on the plan, and sets each holding's stiffness from them. */
  centre(): void {
    const problem = this.problem;
    const plan = this.weights.plan;
    for (let t = 0; t < plan.periods; t++) {
      let variance: f64 = 0;
      for (let n = 0, cell = t * plan.assets; n < plan.assets; n++, cell++) {
        const covariance = (get(plan.gradient, t * plan.width + n) - get(problem.linear, cell)) / (2 * problem.budget);
        set(this.centres, cell, covariance);
        variance += (covariance * get(plan.units, cell)) / problem.budget;
      }
      for (let cell = t * plan.assets; cell < (t + 1) * plan.assets; cell++) {
        set(this.centres, cell, get(this.centres, cell) - 0.5 * variance);
        const own = get(this.diagonals, cell) - 2 * get(this.centres, cell);
        set(this.weights.stiffness, cell, max(problem.ridge, problem.resistance * own));
      }
    }
  }

  /** The price of what a holding in a piece uses of period t's limits. */
  @inline private priceOf(t: i32, piece: Piece, units: f64): f64 {
    let total: f64 = 0;
    for (let next = piece.uses; next < piece.usesEnd; next += offsetof<Use>()) {
      const use = changetype<Use>(next);
      total += get(this.weights.prices, t * this.problem.rows + use.limit) * (use.offset + use.slope * units);
    }
    return total;
  }

  @inline private fee(t: i32, n: i32): f64 {
    const plan = this.weights.plan;
    return get(this.problem.tradeLinear, t * plan.assets + n) + get(this.weights.prices, plan.turnoverRow(t));
  }

  /** What the present trade into period t costs. */
  @inline private tradeCost(t: i32, n: i32): f64 {
    const traded = abs(this.weights.plan.trade(t, n));
    return traded * (this.fee(t, n) + traded * get(this.problem.tradeSquare, t * this.problem.assets + n));
  }

  /** Offers the changes that take asset n to a piece from period `first` on, for as long as it lies on one side of it. */
  private offerChanges(n: i32, piece: Piece, first: i32): void {
    const plan = this.weights.plan;
    const change = this.change;
    let cell = first * plan.assets + n;
    const way = piece.rank > plan.piece(cell).rank ? 1 : -1;
    const list = way > 0 ? this.rises : this.falls;
    const before = plan.before(first, n);
    let square = get(this.problem.tradeSquare, cell);
    let linear = -2 * square * before;
    let constant = square * before * before - this.tradeCost(first, n);
    change.piece = piece;
    change.asset = n;
    change.first = first;
    change.places = 0;
    change.before = before;
    change.feeInto = this.fee(first, n);
    for (let t = first; t < plan.periods && way * (piece.rank - plan.piece(cell).rank) > 0; t++, cell += plan.assets) {
      const units = get(plan.units, cell);
      const slope = get(plan.gradient, t * plan.width + n);
      const stiffness = get(this.weights.stiffness, cell);
      const atZero = this.priceOf(t, piece, 0);
      const goesOn = t + 1 < plan.periods;
      square += stiffness;
      linear += slope - 2 * stiffness * units + this.priceOf(t, piece, 1) - atZero;
      constant += units * (stiffness * units - slope) + atZero - this.priceOf(t, plan.piece(cell), units);
      if (goesOn) constant -= this.tradeCost(t + 1, n);
      const onward = goesOn ? get(this.problem.tradeSquare, cell + plan.assets) : 0;
      change.after = goesOn ? get(plan.units, cell + plan.assets) : 0;
      change.feeOnward = goesOn ? this.fee(t + 1, n) : 0;
      change.square = square + onward;
      change.linear = linear - 2 * onward * change.after;
      change.constant = constant + onward * change.after * change.after;
      change.last = t;
      change.places |= (piece.counts ^ plan.piece(cell).counts) << t;
      change.level = change.bestLevel(0);
      change.cost = change.costAt(change.level);
      // By its cost for each period, so that short and long runs both make the list.
      const score = change.cost / (t - first + 1);
      if (list.admits(score)) list.insert(score).copyFrom(change);
    }
  }

  /** Bit t is set if period t has no place for another asset. */
  private fullPeriods(): i32 {
    const problem = this.problem;
    let full = 0;
    for (let row = 0; row < problem.periods * problem.rows; row++) {
      const place = get(problem.places, row % problem.rows);
      if (place > 0 && get(this.weights.plan.totals, row) + place > get(problem.most, row))
        full |= 1 << (row / problem.rows);
    }
    return full;
  }

  @inline private offerMove(cost: f64, rise: Change | null, fall: Change | null, level: f64): void {
    if (!(cost < 0) || !this.ranked.admits(cost)) return;
    const move = this.ranked.insert(cost);
    move.rise = rise;
    move.fall = fall;
    move.level = level;
  }

  private offerPair(rise: Change, fall: Change): void {
    const plan = this.weights.plan;
    // The two changes' cross term is extra · level − paid.
    let extra: f64 = 0;
    let paid: f64 = 0;
    for (let t = max(rise.first, fall.first), last = min(rise.last, fall.last); t <= last; t++) {
      const rising = t * plan.assets + rise.asset;
      const falling = t * plan.assets + fall.asset;
      const centred =
        get(plan.matrixRow(t, fall.asset), rise.asset) - get(this.centres, rising) - get(this.centres, falling);
      const cross = 2 * this.problem.resistance * centred * (fall.level - get(plan.units, falling));
      extra += cross;
      paid += cross * get(plan.units, rising);
    }
    // The rise costs at least its best alone plus its curvature, which bounds what the cross term can gain.
    const least = fall.cost + rise.cost + extra * rise.level - paid - (extra * extra) / (4 * rise.square);
    if (least >= 0) return;
    const level = rise.bestLevel(extra);
    this.offerMove(fall.cost + rise.costAt(level) + extra * level - paid, rise, fall, level);
  }

  rank(): void {
    const plan = this.weights.plan;
    this.rises.length = this.falls.length = this.ranked.length = 0;
    for (let n = 0; n < plan.assets; n++) {
      if (getInt(this.frozen, n)) continue;
      for (let rank = 0; rank < pieceCount(this.problem, n); rank++)
        for (let t = 0; t < plan.periods; t++)
          if (plan.piece(t * plan.assets + n).rank != rank) this.offerChanges(n, pieceOf(this.problem, n, rank), t);
    }
    const full = this.fullPeriods();
    for (let k = 0; k < this.rises.length; k++) {
      const rise = this.rises.at(k);
      if ((rise.places & full) == 0) this.offerMove(rise.cost, rise, null, rise.level);
    }
    for (let j = 0; j < this.falls.length; j++) {
      const fall = this.falls.at(j);
      this.offerMove(fall.cost, null, fall, 0);
      for (let k = 0; k < this.rises.length; k++) {
        const rise = this.rises.at(k);
        const overlaps = rise.first <= fall.last && fall.first <= rise.last;
        if ((rise.places & full & ~fall.places) == 0 && overlaps && rise.asset != fall.asset)
          this.offerPair(rise, fall);
      }
    }
    this.weights.work +=
      80 * plan.assets * plan.periods * (plan.periods + 1) + 30 * this.rises.length * this.falls.length;
  }
}
