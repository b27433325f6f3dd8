// src/classical/search/tabu.ts fills these records.

@unmanaged
export class Setting {
  assets: i32;
  levels: i32;
  limits: i32;
  /** Integers: each asset's bounds. */
  lower: usize;
  upper: usize;
  /** Doubles: usage[limit][asset][level]. */
  usage: usize;
  /** A `Limit` for each limit. */
  limitRecords: usize;
  /** 2Q in float32, by padded rows. */
  matrix: usize;
  /** Doubles: table[asset][level]. */
  table: usize;
  /** The portfolio from which a search starts, and in which it leaves its best. */
  units: usize;
}

@unmanaged
export class Limit {
  least: f64;
  most: f64;
  /** The most that a move changes the total, and the least that a move away from zero adds to it. */
  largestChange: f64;
  leastGrowth: f64;
}
