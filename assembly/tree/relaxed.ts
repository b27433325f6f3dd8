// A period's problem with fractional levels, by an active-set method. Each asset's range is cut at its bends into pieces,
// on which cost and usage are replaced by their chords. A variable is the filling of one piece, or one limit's slack. A
// stiff spring holds each limit, so that only bounds remain, and its stretch gives the limit's price.
// No proof rests on this being exact: certificate.ts makes a valid bound from any answer.
import { add, at, doubles, get, getInt, ints, set, setInt } from '../shared/memory';
import { addScaled, clear } from '../shared/vectors';
import { Factor } from './factor';
import { Period } from './period';

/** Over the problem's scale: the springs' stiffness, the ridge that keeps the factor regular, and a negligible slope. */
const STIFFNESS = 1e5;
const RIDGE = 1e-6;
const FLAT = 1e-7;

/** A variable this near to a bound starts at it. */
const SNAP = 1e-9;

export class Relaxed {
  scale: f64 = 1;
  /** Hu, and for each limit its price, which is positive at its upper end. */
  gradient: usize;
  prices: usize;
  /** For each asset: how fast the cost curves if it is forced away from its level, or 0 if it stands at a bend. */
  curvatures: usize;
  /** Multiplications so far, roughly. */
  work: f64 = 0;

  private count: i32 = 0;
  /** For each variable: its asset, value, upper bound, cost per unit, and usage per unit of each limit. */
  private owners: usize;
  private values: usize;
  private rooms: usize;
  private slopes: usize;
  private usages: usize;
  /** The variables that are free to move, in the order of the factor's rows, and 1 for each variable among them. */
  private free: usize;
  private isFree: usize;
  private factor: Factor;
  private step: usize;

  constructor(private period: Period) {
    const most = period.assets * period.levels + period.limits;
    const capacity = period.assets + period.limits + 8;
    this.gradient = doubles(period.width);
    this.prices = doubles(period.limits);
    this.curvatures = doubles(period.width);
    this.owners = ints(most);
    this.values = doubles(most);
    this.rooms = doubles(most);
    this.slopes = doubles(most);
    this.usages = doubles(most * period.limits);
    this.free = ints(capacity);
    this.isFree = ints(most);
    this.factor = new Factor(capacity);
    this.step = doubles(capacity);
  }

  @inline private usage(j: i32, limit: i32): f64 {
    return get(this.usages, j * this.period.limits + limit);
  }

  @inline private slopeAt(j: i32): f64 {
    let slope = get(this.slopes, j) + get(this.gradient, getInt(this.owners, j));
    for (let k = 0; k < this.period.limits; k++) slope += this.usage(j, k) * get(this.prices, k);
    return slope;
  }

  private release(j: i32): void {
    const period = this.period;
    const size = this.factor.size;
    const row = this.factor.row(size);
    const couplings = at(period.matrix, getInt(this.owners, j) * period.width);
    setInt(this.free, size, j);
    setInt(this.isFree, j, 1);
    for (let i = 0; i <= size; i++) {
      const other = getInt(this.free, i);
      let shared: f64 = 0;
      for (let k = 0; k < period.limits; k++) shared += this.usage(j, k) * this.usage(other, k);
      set(row, i, get(couplings, getInt(this.owners, other)) + STIFFNESS * this.scale * shared);
    }
    add(row, size, RIDGE * this.scale);
    this.factor.append(0.5 * RIDGE * this.scale);
    this.work += size * (size + 8);
  }

  /** Adds a variable whose usages are written already, and gives its value. */
  private addVariable(owner: i32, wanted: f64, room: f64, slope: f64): f64 {
    const j = this.count++;
    const value = wanted < SNAP ? 0 : wanted > room - SNAP ? room : wanted;
    setInt(this.owners, j, owner);
    setInt(this.isFree, j, 0);
    set(this.values, j, value);
    set(this.rooms, j, room);
    set(this.slopes, j, slope);
    if (value > 0 && value < room) this.release(j);
    return value;
  }

  /** Lays out the variables for the ranges low … high, as near to `levels` as those allow. */
  private start(low: usize, high: usize, levels: usize): void {
    const period = this.period;
    const limits = period.limits;
    const totals = this.prices;
    this.count = this.factor.size = 0;
    for (let k = 0; k < limits; k++) set(totals, k, -get(period.least, k));
    for (let n = 0; n < period.assets; n++) {
      const wanted = get(levels, n);
      let level = <f64>getInt(low, n);
      for (let k = 0; k < limits; k++) add(totals, k, period.used(n, getInt(low, n), k));
      for (let from = getInt(low, n), to = 0; from < getInt(high, n); from = to) {
        to = min(period.nextBend(n, from), getInt(high, n));
        const j = this.count;
        const share = 1.0 / <f64>(to - from);
        for (let k = 0; k < limits; k++)
          set(this.usages, j * limits + k, (period.used(n, to, k) - period.used(n, from, k)) * share);
        const value = this.addVariable(
          n,
          wanted - from,
          to - from,
          (period.cost(n, to) - period.cost(n, from)) * share,
        );
        for (let k = 0; k < limits; k++) add(totals, k, value * this.usage(j, k));
        level += value;
      }
      set(levels, n, level);
    }
    for (let k = 0; k < limits; k++) {
      for (let other = 0; other < limits; other++) set(this.usages, this.count * limits + other, other == k ? -1 : 0);
      const slack = this.addVariable(period.assets, get(totals, k), get(period.most, k) - get(period.least, k), 0);
      set(this.prices, k, STIFFNESS * this.scale * (get(totals, k) - slack));
    }
    this.refresh(levels);
  }

  /** Works out the gradient afresh, without the rounding of the steps so far. */
  refresh(levels: usize): void {
    const period = this.period;
    clear(this.gradient, period.width);
    for (let n = 0; n < period.assets; n++) {
      const units = getInt(period.lower, n) + get(levels, n);
      if (units == 0) continue;
      addScaled(this.gradient, units, at(period.matrix, n * period.width), period.width);
      this.work += period.width;
    }
    this.work += 16 * period.assets;
  }

  /** Newton's step in the free variables, up to the first bound. Gives whether it went all the way. */
  private advance(levels: usize): bool {
    const period = this.period;
    const size = this.factor.size;
    for (let i = 0; i < size; i++) set(this.step, i, -this.slopeAt(getInt(this.free, i)));
    this.factor.solve(this.step);
    let length: f64 = 1;
    let blocked = -1;
    for (let i = 0; i < size; i++) {
      const j = getInt(this.free, i);
      const step = get(this.step, i);
      const distance = step > 0 ? get(this.rooms, j) - get(this.values, j) : get(this.values, j);
      if (length * abs(step) <= distance) continue;
      length = max(0, distance) / abs(step);
      blocked = i;
    }
    for (let i = 0; i < size; i++) {
      const j = getInt(this.free, i);
      const change = length * get(this.step, i);
      const owner = getInt(this.owners, j);
      add(this.values, j, change);
      add(levels, owner, change);
      addScaled(this.gradient, change, at(period.matrix, owner * period.width), period.width);
      for (let k = 0; k < period.limits; k++) add(this.prices, k, STIFFNESS * this.scale * change * this.usage(j, k));
    }
    this.work += size * (2 * size + period.width + 16);
    if (blocked < 0) return true;
    const j = getInt(this.free, blocked);
    set(this.values, j, get(this.step, blocked) > 0 ? get(this.rooms, j) : 0);
    setInt(this.isFree, j, 0);
    for (let i = blocked + 1; i < size; i++) setInt(this.free, i - 1, getInt(this.free, i));
    this.factor.remove(blocked);
    return false;
  }

  /** The variable at a bound whose slope leads away from it most steeply, or −1. */
  private steepest(): i32 {
    let chosen = -1;
    let most = FLAT * this.scale;
    for (let j = 0; j < this.count; j++) {
      if (getInt(this.isFree, j) || get(this.rooms, j) == 0) continue;
      const gain = get(this.values, j) == 0 ? -this.slopeAt(j) : this.slopeAt(j);
      if (gain <= most) continue;
      most = gain;
      chosen = j;
    }
    this.work += 8 * this.count;
    return chosen;
  }

  /** Moves `levels`, which has a spare last entry, to the optimum within low … high. */
  solve(low: usize, high: usize, levels: usize): void {
    this.start(low, high, levels);
    for (let steps = 50 + 10 * this.count; steps > 0; steps--) {
      if (!this.advance(levels)) continue;
      const j = this.steepest();
      if (j < 0 || this.factor.size == this.factor.capacity) break;
      this.release(j);
    }
    this.refresh(levels);
  }

  measureCurvatures(): void {
    const size = this.factor.size;
    clear(this.curvatures, this.period.width);
    for (let i = 0; i < size; i++)
      set(this.curvatures, getInt(this.owners, getInt(this.free, i)), this.factor.curvature(i, this.step));
    this.work += (size * size * size) / 4;
  }
}
