// src/classical/search/transfers.ts fills this record. Flat arrays are period-major.
@unmanaged
export class Problem {
  assets: i32;
  /** The asset that stands for cash, whose trades are no turnover; −1 if there is none. */
  cash: i32;
  periods: i32;
  limits: i32;
  lower: usize;
  upper: usize;
  initial: usize;
  /** Each period's Q, in rows padded to four. */
  quadratic: usize;
  linear: usize;
  tradeSquare: usize;
  tradeLinear: usize;
  /** Each limit's two ends, and each period's cap on turnover, which may be Infinity. */
  least: usize;
  most: usize;
  turnoverCaps: usize;
  /** For each limit, 1 if its usage is convex. */
  convex: usize;
  /** Asset n counts towards the limits useLimits[k], by the tables useTables[k][units], for k in useStarts[n] … useStarts[n + 1] − 1. */
  useStarts: usize;
  useLimits: usize;
  useTables: usize;
}
