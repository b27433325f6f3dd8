// src/classical/search/supports.ts fills these records. Flat arrays are period-major: a cell is t · assets + n.

/** Within a piece, a holding of x units adds offset + slope · x to one limit. */
@unmanaged
export class Use {
  limit: i32;
  offset: f64;
  slope: f64;
}

/** A range of one asset's holding, on which its usage of every limit is linear. */
@unmanaged
export class Piece {
  low: f64;
  high: f64;
  uses: usize;
  usesEnd: usize;
  /** 1 if it takes up a place in a limit that counts assets. */
  counts: i32;
  /** Its rank among its asset's pieces, from the lowest. */
  rank: i32;
}

@unmanaged
export class Problem {
  assets: i32;
  periods: i32;
  /** Each period has a row for every limit, and a last one for its turnover. */
  rows: i32;
  /** The most weights that may be free at once. */
  mostFree: i32;
  initial: usize;
  /** Each period's Q, in rows padded to four. */
  quadratic: usize;
  linear: usize;
  tradeSquare: usize;
  tradeLinear: usize;
  /** The two ends of each row of each period, which may be infinite. */
  least: usize;
  most: usize;
  /** For each limit that counts assets, what one asset adds to it; 0 for the other rows. */
  places: usize;
  /** Asset n has the pieces numbered pieceStarts[n] … pieceStarts[n + 1] − 1. */
  pieceStarts: usize;
  pieces: usize;
  budget: f64;
  /** Missing a row by m costs spring · m² / 2. */
  spring: f64;
  /** Added to the diagonal of Q, so that every Newton step is finite. */
  ridge: f64;
  /** Smaller gains are not pursued. */
  noise: f64;
  /** In estimates, how many times a holding's own curvature counts. It stands in for the other weights' adjusting. */
  resistance: f64;
  /** A trial is abandoned unless this many times the gains in sight would make it good enough. */
  hope: f64;
}

export function pieceOf(problem: Problem, n: i32, rank: i32): Piece {
  const index = load<i32>(problem.pieceStarts + ((<usize>n) << 2)) + rank;
  return changetype<Piece>(problem.pieces + <usize>index * offsetof<Piece>());
}

export function pieceCount(problem: Problem, n: i32): i32 {
  const start = problem.pieceStarts + ((<usize>n) << 2);
  return load<i32>(start, 4) - load<i32>(start);
}
