// The working set of the active-set method: the weights that are free, and the rows that are held at an end.
//
// A free weight is a run of periods in which one asset has one level, with a trade of a known side at each end. On such a
// face the cost is quadratic, and Newton's step d, with the rows' prices y, solves
//
//     [ H      Aᵀ     ] [ d ]     [ slopes         ]
//     [ A  −1 / spring ] [ y ] = − [ totals − ends ]
//
// Each free weight and each held row has a slot in that matrix, whose inverse is kept up to date.
import { at, doubles, get, getInt, ints, set, setInt } from '../shared/memory';
import { Inverse } from './inverse';
import { Plan } from './plan';
import { Problem, Use } from './problem';

@unmanaged
class Slot {
  /** −1 if the slot holds a row. */
  asset: i32;
  /** A weight's periods. A row has its own period in both. */
  first: i32;
  last: i32;
  row: i32;
}

export class Face {
  inverse: Inverse;
  freeCount: i32 = 0;
  /** The arrays lie in one block, which begins with `cellSlots`. */
  private bytes: usize;
  /** Each cell's slot, or −1 if its holding is fixed. */
  private cellSlots: usize;
  /** For each row: 1 if it is held at its upper end, −1 at its lower, and else 0. */
  sides: usize;
  private slots: usize;
  private column: usize;

  constructor(
    private problem: Problem,
    private plan: Plan,
  ) {
    const cells = problem.periods * problem.assets;
    const rows = problem.periods * problem.rows;
    const largest = problem.mostFree + rows;
    const block = ints(cells + rows + 4 * largest);
    this.inverse = new Inverse(largest);
    this.bytes = 4 * (cells + rows);
    this.cellSlots = block;
    this.sides = block + 4 * cells;
    this.slots = block + 4 * (cells + rows);
    this.column = doubles(largest);
  }

  copyFrom(other: Face): void {
    memory.copy(this.cellSlots, other.cellSlots, this.bytes + other.size * offsetof<Slot>());
    this.inverse.copyFrom(other.inverse);
    this.freeCount = other.freeCount;
  }

  @inline get size(): i32 {
    return this.inverse.size;
  }

  @inline slot(s: i32): Slot {
    return changetype<Slot>(this.slots + s * offsetof<Slot>());
  }

  @inline slotAt(cell: i32): i32 {
    return getInt(this.cellSlots, cell);
  }

  /** Fixes every holding, and lets go of every row. */
  clear(): void {
    memory.fill(this.cellSlots, 0xff, this.sides - this.cellSlots);
    memory.fill(this.sides, 0, this.slots - this.sides);
    this.inverse.size = this.freeCount = 0;
  }

  @inline private mark(slot: Slot, s: i32): void {
    if (slot.asset < 0) return;
    for (let t = slot.first; t <= slot.last; t++) setInt(this.cellSlots, t * this.plan.assets + slot.asset, s);
  }

  /** What one more unit of a free weight adds to a row. */
  @inline private coefficient(weight: Slot, held: Slot): f64 {
    const plan = this.plan;
    const t = held.first;
    const cell = t * plan.assets + weight.asset;
    if (held.row == plan.turnoverRow(t))
      return t == weight.first ? plan.sign(cell) : t == weight.last + 1 ? -plan.sign(cell) : 0;
    if (t < weight.first || t > weight.last) return 0;
    const piece = plan.piece(cell);
    for (let next = piece.uses; next < piece.usesEnd; next += offsetof<Use>())
      if (t * plan.rows + changetype<Use>(next).limit == held.row) return changetype<Use>(next).slope;
    return 0;
  }

  /** The entry of H for two free weights. */
  @inline private curvature(a: Slot, b: Slot): f64 {
    const plan = this.plan;
    let total: f64 = 0;
    for (let t = max(a.first, b.first), last = min(a.last, b.last); t <= last; t++)
      total += get(plan.matrixRow(t, a.asset), b.asset);
    if (a.asset == b.asset) {
      const squares = at(this.problem.tradeSquare, a.asset);
      const into = get(squares, a.first * plan.assets);
      const onward = a.last + 1 < plan.periods ? get(squares, (a.last + 1) * plan.assets) : 0;
      total += a == b ? into + onward : b.last + 1 == a.first ? -into : a.last + 1 == b.first ? -onward : 0;
    }
    return 2 * total;
  }

  /** Brings the first slot past the inverse into it. */
  private append(): void {
    const size = this.size;
    const own = this.slot(size);
    const isRow = own.asset < 0;
    for (let s = 0; s < size; s++) {
      const other = this.slot(s);
      if (isRow) set(this.column, s, other.asset < 0 ? 0 : this.coefficient(other, own));
      else set(this.column, s, other.asset < 0 ? this.coefficient(own, other) : this.curvature(own, other));
    }
    if (isRow) this.inverse.append(this.column, -1 / this.problem.spring, -1 / this.problem.spring);
    else this.inverse.append(this.column, this.curvature(own, own), this.problem.ridge);
  }

  /** Frees a run of fixed holdings, whose trades at both ends must have a side. */
  free(asset: i32, first: i32, last: i32): void {
    const slot = this.slot(this.size);
    slot.asset = asset;
    slot.first = first;
    slot.last = last;
    this.mark(slot, this.size);
    this.append();
    this.freeCount++;
  }

  hold(row: i32, side: i32): void {
    const wasHeld = getInt(this.sides, row) != 0;
    setInt(this.sides, row, side);
    if (wasHeld) return;
    const slot = this.slot(this.size);
    slot.asset = -1;
    slot.first = slot.last = row / this.plan.rows;
    slot.row = row;
    this.append();
  }

  /** Fixes a free weight where it stands, or lets go of a row. The last slot takes the number s. */
  remove(s: i32): void {
    const slot = this.slot(s);
    if (slot.asset < 0) setInt(this.sides, slot.row, 0);
    else this.freeCount--;
    this.mark(slot, -1);
    this.inverse.remove(s);
    if (s == this.size) return;
    v128.store(changetype<usize>(slot), v128.load(changetype<usize>(this.slot(this.size))));
    this.mark(slot, s);
  }

  /** Inverts the matrix afresh, which clears the rounding of many updates. */
  refresh(): void {
    const size = this.size;
    this.inverse.size = 0;
    while (this.size < size) this.append();
  }
}
