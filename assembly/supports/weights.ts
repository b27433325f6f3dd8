// The best weights for a support: a convex quadratic programme, solved by a primal active-set method. Every limit is
// held by a stiff spring, so a support that cannot meet the limits still has best weights, at a high cost.
import { add, doubles, get, getInt, set, setInt } from '../shared/memory';
import { clear } from '../shared/vectors';
import { Face } from './face';
import { Plan, TINY } from './plan';
import { Piece, Problem, Use } from './problem';

export const enum Outcome {
  Unfinished,
  Solved,
  Abandoned,
}

/** What ends a step early. */
const enum Stop {
  Nothing,
  Bound,
  Trade,
  Row,
}

export class Weights {
  plan: Plan;
  face: Face;
  /** The cost of one more unit in each row, at the last minimum on a face. */
  prices: usize;
  /** For each cell: the curvature that is taken to resist a change in its holding alone. */
  stiffness: usize;
  /** The cost once solved. Once abandoned, the least that it was thought able to reach. */
  cost: f64 = 0;
  /** Roughly, the multiplications so far. */
  work: f64 = 0;

  private rightSide: usize;
  private direction: usize;
  private rowChanges: usize;
  /** For each period of the asset being priced: the slope of its holding, and the price of trading a unit into it. */
  private slopes: usize;
  private fees: usize;

  /** The step in hand goes this share of the way, and then meets `stop` at a cell or a row. */
  private share: f64 = 0;
  private stop: Stop = Stop.Nothing;
  private stopAt: i32 = 0;

  /** The run of holdings that gains most from moving, and which way. */
  private bestGain: f64 = 0;
  private bestAsset: i32 = 0;
  private bestFirst: i32 = 0;
  private bestLast: i32 = 0;
  private bestWay: i32 = 0;

  constructor(public problem: Problem) {
    const plan = new Plan(problem);
    const rows = problem.periods * problem.rows;
    this.plan = plan;
    this.face = new Face(problem, plan);
    this.prices = doubles(rows);
    this.stiffness = doubles(problem.periods * problem.assets);
    this.rightSide = doubles(problem.mostFree + rows);
    this.direction = doubles(problem.mostFree + rows);
    this.rowChanges = doubles(rows);
    this.slopes = doubles(problem.periods);
    this.fees = doubles(problem.periods + 1);
  }

  copyFrom(other: Weights): void {
    this.plan.copyFrom(other.plan);
    this.face.copyFrom(other.face);
    memory.copy(this.prices, other.prices, (this.plan.periods * this.plan.rows) << 3);
    this.cost = other.cost;
    this.work += this.face.size * this.face.size + 4 * this.plan.periods * this.plan.assets;
  }

  /** Puts asset n in another piece, at one level, in the periods first … last. `holdMissedRows` must follow. */
  place(n: i32, first: i32, last: i32, piece: Piece, units: f64): void {
    const plan = this.plan;
    const face = this.face;
    for (let t = 0, cell = n; t < plan.periods; t++, cell += plan.assets)
      if (face.slotAt(cell) >= 0) face.remove(face.slotAt(cell));
    plan.place(n, first, last, piece, units);
    const isTied =
      plan.sign(first * plan.assets + n) == 0 ||
      (last + 1 < plan.periods && plan.sign((last + 1) * plan.assets + n) == 0);
    if (!isTied && units > piece.low && units < piece.high && face.freeCount < this.problem.mostFree)
      face.free(n, first, last);
  }

  holdMissedRows(): void {
    for (let row = 0; row < this.plan.periods * this.plan.rows; row++) {
      const miss = this.plan.miss(row);
      if (abs(miss) > TINY) this.face.hold(row, miss > 0 ? 1 : -1);
    }
  }

  /** Goes on for at most `steps` steps. It gives up as soon as the cost seems unable to fall below `threshold`. */
  solve(steps: i32, threshold: f64): Outcome {
    const plan = this.plan;
    for (; steps > 0; steps--) {
      const size = this.face.size;
      this.work += 3 * size * size + (this.face.freeCount * (plan.width + 60) + 30 * plan.rows) * plan.periods;
      if (!this.step() || this.letGoOfRow()) continue;
      this.work += 80 * plan.listedCount * plan.periods;
      const gains = this.problem.hope * this.price();
      this.cost = plan.cost() - gains;
      if (this.bestGain == 0 || this.face.freeCount >= this.problem.mostFree) {
        this.cost += gains;
        return Outcome.Solved;
      }
      if (this.cost >= threshold) return Outcome.Abandoned;
      this.release();
    }
    this.cost = plan.cost();
    return Outcome.Unfinished;
  }

  private findDirection(): void {
    const problem = this.problem;
    const plan = this.plan;
    const face = this.face;
    for (let s = 0; s < face.size; s++) {
      const slot = face.slot(s);
      if (slot.asset < 0) {
        const end = get(getInt(face.sides, slot.row) > 0 ? problem.most : problem.least, slot.row);
        set(this.rightSide, s, end - get(plan.totals, slot.row));
        continue;
      }
      const into = slot.first * plan.assets + slot.asset;
      const onward = (slot.last + 1) * plan.assets + slot.asset;
      let slope = get(problem.tradeLinear, into) * plan.sign(into);
      if (slot.last + 1 < plan.periods) slope -= get(problem.tradeLinear, onward) * plan.sign(onward);
      for (let t = slot.first; t <= slot.last; t++) slope += plan.slope(t, slot.asset);
      set(this.rightSide, s, -slope);
    }
    face.inverse.times(this.rightSide, this.direction);
  }

  /** Shortens the step, if a gap that closes at this rate would be gone before its end. */
  @inline private watch(gap: f64, rate: f64, stop: Stop, place: i32): void {
    if (rate <= TINY || gap >= this.share * rate) return;
    this.share = max(0, gap / rate);
    this.stop = stop;
    this.stopAt = place;
  }

  @inline private changeAt(cell: i32): f64 {
    return cell < 0 || this.face.slotAt(cell) < 0 ? 0 : get(this.direction, this.face.slotAt(cell));
  }

  /** Follows the trade into period t, of which `change` comes from the weight in hand. */
  @inline private watchTrade(t: i32, n: i32, change: f64): void {
    const plan = this.plan;
    const cell = t * plan.assets + n;
    const sign = plan.sign(cell);
    add(this.rowChanges, plan.turnoverRow(t), sign * change);
    const rate = sign * (this.changeAt(cell - plan.assets) - this.changeAt(cell));
    this.watch(sign * plan.trade(t, n), rate, Stop.Trade, cell);
  }

  /** Finds how much of the step can be taken before a holding meets a bound, a trade vanishes or a row meets an end. */
  private findStop(): void {
    const plan = this.plan;
    const face = this.face;
    this.share = 1;
    this.stop = Stop.Nothing;
    clear(this.rowChanges, plan.periods * plan.rows);
    for (let s = 0; s < face.size; s++) {
      const slot = face.slot(s);
      if (slot.asset < 0) continue;
      const change = get(this.direction, s);
      for (let t = slot.first; t <= slot.last; t++) {
        const cell = t * plan.assets + slot.asset;
        const piece = plan.piece(cell);
        const units = get(plan.units, cell);
        this.watch(change > 0 ? piece.high - units : units - piece.low, abs(change), Stop.Bound, cell);
        for (let next = piece.uses; next < piece.usesEnd; next += offsetof<Use>())
          add(this.rowChanges, t * plan.rows + changetype<Use>(next).limit, changetype<Use>(next).slope * change);
      }
      this.watchTrade(slot.first, slot.asset, change);
      if (slot.last + 1 < plan.periods) this.watchTrade(slot.last + 1, slot.asset, -change);
    }
    for (let row = 0; row < plan.periods * plan.rows; row++) {
      if (getInt(face.sides, row) != 0) continue;
      const change = get(this.rowChanges, row);
      const total = get(plan.totals, row);
      const gap = change > 0 ? get(this.problem.most, row) - total : total - get(this.problem.least, row);
      this.watch(gap, abs(change), Stop.Row, row);
    }
  }

  /** One step towards the minimum on the face. Gives whether it got there; if not, the face has shrunk. */
  private step(): bool {
    const plan = this.plan;
    const face = this.face;
    this.findDirection();
    this.findStop();
    if (this.share > 0) {
      for (let s = 0; s < face.size; s++) {
        const slot = face.slot(s);
        if (slot.asset < 0) continue;
        for (let t = slot.first; t <= slot.last; t++) plan.shift(t, slot.asset, this.share * get(this.direction, s));
      }
      for (let row = 0; row < plan.periods * plan.rows; row++)
        add(plan.totals, row, this.share * get(this.rowChanges, row));
    }
    if (this.stop == Stop.Row) face.hold(this.stopAt, get(this.rowChanges, this.stopAt) > 0 ? 1 : -1);
    else if (this.stop == Stop.Bound) face.remove(face.slotAt(this.stopAt));
    else if (this.stop == Stop.Trade) this.tie(this.stopAt);
    return this.stop == Stop.Nothing;
  }

  /** Ties a holding to the one before it. Two free weights become one, and one that meets a fixed holding is fixed. */
  private tie(cell: i32): void {
    const face = this.face;
    const earlier = cell - this.plan.assets;
    const first = earlier >= 0 && face.slotAt(earlier) >= 0 ? face.slot(face.slotAt(earlier)).first : -1;
    const last = face.slotAt(cell) >= 0 ? face.slot(face.slotAt(cell)).last : -1;
    if (first >= 0) face.remove(face.slotAt(earlier));
    if (last >= 0) face.remove(face.slotAt(cell));
    setInt(this.plan.signs, cell, 0);
    if (first >= 0 && last >= 0) face.free(cell % this.plan.assets, first, last);
  }

  /** Reads the prices at the minimum on a face, and lets go of the row that pulls most away from its end, if any does. */
  private letGoOfRow(): bool {
    const problem = this.problem;
    const face = this.face;
    clear(this.prices, problem.periods * problem.rows);
    let worst = -1;
    let pull = problem.noise / problem.budget;
    for (let s = 0; s < face.size; s++) {
      if (face.slot(s).asset >= 0) continue;
      const row = face.slot(s).row;
      set(this.prices, row, get(this.direction, s));
      const own = -getInt(face.sides, row) * get(this.direction, s);
      if (own <= pull || get(problem.least, row) == get(problem.most, row)) continue;
      worst = s;
      pull = own;
    }
    if (worst >= 0) face.remove(worst);
    return worst >= 0;
  }

  /** Finds the run that gains most from moving, and gives the sum of each asset's best gain. */
  private price(): f64 {
    const plan = this.plan;
    let total: f64 = 0;
    this.bestGain = 0;
    for (let k = 0; k < plan.listedCount; k++) {
      const n = getInt(plan.listed, k);
      let canMove = false;
      for (let t = 0, cell = n; t < plan.periods; t++, cell += plan.assets) {
        const piece = plan.piece(cell);
        set(this.fees, t, get(this.problem.tradeLinear, cell) + get(this.prices, plan.turnoverRow(t)));
        if (piece.low == piece.high) continue;
        canMove = true;
        let slope = plan.slope(t, n);
        for (let next = piece.uses; next < piece.usesEnd; next += offsetof<Use>())
          slope += changetype<Use>(next).slope * get(this.prices, t * plan.rows + changetype<Use>(next).limit);
        set(this.slopes, t, slope);
      }
      if (canMove) total += max(this.priceRuns(n, 1), this.priceRuns(n, -1));
    }
    return total;
  }

  /** The best gain from moving a run of asset n's tied holdings one way. Opening a trade costs its fee on either side. */
  private priceRuns(n: i32, way: f64): f64 {
    const plan = this.plan;
    let best: f64 = 0;
    for (let first = 0; first < plan.periods; first++) {
      let cell = first * plan.assets + n;
      const isFree = this.face.slotAt(cell) >= 0;
      // A free weight has no slope as a whole, so moving its later part is moving its earlier part the other way.
      if (isFree && plan.sign(cell) == 0) continue;
      let slope = get(this.fees, first) * (plan.sign(cell) == 0 ? 1 : way * plan.sign(cell));
      let room = Infinity;
      let stiffness: f64 = 0;
      for (let last = first; last < plan.periods; last++, cell += plan.assets) {
        const piece = plan.piece(cell);
        room = min(room, way > 0 ? piece.high - get(plan.units, cell) : get(plan.units, cell) - piece.low);
        if (isFree) room = piece.high - piece.low;
        const onward = last + 1 < plan.periods ? plan.sign(cell + plan.assets) : 1;
        if (room <= TINY || (isFree && onward != 0)) break;
        slope += way * get(this.slopes, last);
        stiffness += get(this.stiffness, cell);
        const pull = -slope - get(this.fees, last + 1) * (onward == 0 ? 1 : -way * onward);
        if (pull > 0) {
          const distance = min(room, pull / (2 * stiffness));
          const gain = distance * (pull - distance * stiffness);
          best = max(best, gain);
          if (gain > max(this.bestGain, this.problem.noise)) {
            this.bestGain = gain;
            this.bestAsset = n;
            this.bestFirst = first;
            this.bestLast = last;
            this.bestWay = <i32>way;
          }
        }
        if (onward != 0) break;
      }
    }
    return best;
  }

  /** Frees the run that gains most. If it is part of a free weight, the rest of that stays free beside it. */
  private release(): void {
    const plan = this.plan;
    const face = this.face;
    const into = this.bestFirst * plan.assets + this.bestAsset;
    const onward = (this.bestLast + 1) * plan.assets + this.bestAsset;
    const whole = face.slotAt(into);
    const end = whole >= 0 ? face.slot(whole).last : this.bestLast;
    if (whole >= 0) face.remove(whole);
    if (plan.sign(into) == 0) setInt(plan.signs, into, this.bestWay);
    if (this.bestLast + 1 < plan.periods && plan.sign(onward) == 0) setInt(plan.signs, onward, -this.bestWay);
    face.free(this.bestAsset, this.bestFirst, this.bestLast);
    if (end > this.bestLast) face.free(this.bestAsset, this.bestLast + 1, end);
  }
}
