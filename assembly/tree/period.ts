import { get, getInt } from '../shared/memory';

/**
 * One period's problem: minimise ½ uᵀHu + Σ_n table[n][level_n] within the limits, where u_n = lower[n] + level_n and H is
 * positive semidefinite. src/classical/exact/period-tree.ts fills this record.
 */
@unmanaged
export class Period {
  assets: i32;
  /** Doubles in a row of H. There is a last row and column of zeros, for the variables that belong to no asset. */
  width: i32;
  levels: i32;
  limits: i32;
  lower: usize;
  matrix: usize;
  table: usize;
  /** usage[asset][level][limit], and each limit's two ends. */
  usage: usize;
  least: usize;
  most: usize;
  /** bends[asset][level] is the next level above it at which the table or a usage stops being concave. */
  bends: usize;

  @inline cost(n: i32, level: i32): f64 {
    return get(this.table, n * this.levels + level);
  }

  @inline used(n: i32, level: i32, limit: i32): f64 {
    return get(this.usage, (n * this.levels + level) * this.limits + limit);
  }

  @inline nextBend(n: i32, level: i32): i32 {
    return getInt(this.bends, n * this.levels + level);
  }
}
