// What it costs a plan to miss a limit. Each period has a cell for every limit, and a last one for its turnover.
//
// A convex limit is held by an augmented Lagrangian, a multiplier with a spring. Near the optimum the multiplier cancels
// the objective's pull, so a transfer may step over the limit and the next one step back at almost no cost. Any other
// limit, and at the end every limit, has a fine for each unit of a miss, which rises while the limit is missed.
import { doubles, get, getInt, set } from '../shared/memory';
import { Problem } from './problem';

/** A fine settles near the limit's worth, where the limit is missed about a fifth of the time. */
const RISE = 1.3;
const FALL = 0.93;

/** The share of a full step that a multiplier takes, since the total that it sees is one noisy sample. */
const DAMPING = 0.5;

export class Prices {
  columns: i32;
  totals: usize;
  private least: usize;
  private most: usize;
  private fines: usize;
  private multipliers: usize;
  /** 0 where the limit is not convex. */
  private springs: usize;

  constructor(private problem: Problem) {
    const columns = problem.limits + 1;
    const cells = problem.periods * columns;
    const least = doubles(cells);
    const most = doubles(cells);
    for (let cell = 0; cell < cells; cell++) {
      const k = cell % columns;
      set(least, cell, k < problem.limits ? get(problem.least, k) : 0);
      set(most, cell, k < problem.limits ? get(problem.most, k) : get(problem.turnoverCaps, cell / columns));
    }
    this.columns = columns;
    this.least = least;
    this.most = most;
    this.totals = doubles(cells);
    this.fines = doubles(cells);
    this.multipliers = doubles(cells);
    this.springs = doubles(cells);
  }

  @inline get cells(): i32 {
    return this.problem.periods * this.columns;
  }

  /** Gives the convex limits a spring and a fine of their own, and the others `fine`. */
  reset(spring: f64, fine: f64, convexFine: f64): void {
    for (let cell = 0; cell < this.cells; cell++) {
      const k = cell % this.columns;
      const isConvex = k == this.problem.limits || getInt(this.problem.convex, k) != 0;
      set(this.springs, cell, isConvex ? spring : 0);
      set(this.multipliers, cell, 0);
      set(this.fines, cell, isConvex ? convexFine : fine);
    }
  }

  /** How far a total lies above its limit, or below it as a negative number. */
  @inline private miss(cell: i32, total: f64): f64 {
    return total - max(get(this.least, cell), min(get(this.most, cell), total));
  }

  /** The multiplier is held over its spring, as a shift of the total. */
  @inline private cost(cell: i32, total: f64): f64 {
    const stretch = this.miss(cell, total + get(this.multipliers, cell));
    return get(this.fines, cell) * abs(this.miss(cell, total)) + 0.5 * get(this.springs, cell) * stretch * stretch;
  }

  /** The cost of a change in one total, which is made if `committing`. */
  @inline shift(cell: i32, change: f64, committing: bool): f64 {
    const total = get(this.totals, cell);
    if (committing) set(this.totals, cell, total + change);
    return this.cost(cell, total + change) - this.cost(cell, total);
  }

  /** One step of every multiplier and fine. When `firm`, no fine falls. Gives whether all limits are met. */
  update(temperature: f64, firm: bool): bool {
    let met = true;
    for (let cell = 0; cell < this.cells; cell++) {
      const total = get(this.totals, cell);
      const missed = this.miss(cell, total) != 0;
      const spring = get(this.springs, cell);
      const multiplier = get(this.multipliers, cell);
      if (spring > 0 && !firm)
        set(this.multipliers, cell, multiplier + DAMPING * (this.miss(cell, total + multiplier) - multiplier));
      else
        set(
          this.fines,
          cell,
          max(max(temperature, 0.1 * spring), min(1e200, get(this.fines, cell) * (missed ? RISE : firm ? 1 : FALL))),
        );
      met = met && !missed;
    }
    return met;
  }
}
