// How `solve` and `auto` share their time between searching and proving. The values were set by trial, and are measured
// together on QOBLIB's rows and the Gset graphs (`npm run bench -- qoblib qubo`).

/** The bound beside an answer gets this many seconds, or BOUND_SHARE of the solver's time if that is more. */
export const BOUND_SECONDS = 2;

/** It never gets more than this share of a time limit. */
export const BOUND_SHARE = 0.2;

/** What a solver ran past its limit comes out of that share, down to this many seconds. */
export const BOUND_SECONDS_WHEN_LATE = 0.1;

/** A prover is left out if its set-up alone would pass the bound's time by more than this many seconds. */
export const BOUND_OVERRUN = 0.15;

/** Counting a period's portfolios gives up after about this many seconds for each limit. */
export const COUNTING_SECONDS = 0.03;

/** If the exact method uses all the bound's time in vain, the relaxation still gets this share of it. */
export const LAST_PROVER_SHARE = 0.25;

/** A bare QUBO of up to this many bits is enumerated in a fraction of a second, and so always has its optimum shown. */
export const QUICK_BITS = 26;

/** The share of a time limit in which `auto` tries each of its QUBO solvers, before the better one gets the rest. */
export const TRIAL_SHARE = 0.06;

/** When `auto` lets the proof take turns with the pooled search. */
export const TURNS = {
  /** The search has settled after this many rounds without a better plan. */
  idleRounds: 2,
  /** After this many rounds in all, the proof starts anyway. */
  mostRoundsAlone: 8,
  /** Multiplications that the trees get before their progress is judged: a few seconds. */
  trialWork: 3e9,
  /** The share of the relaxation's gap that a promising proof has closed. */
  promising: 0.5,
  /** Multiplications that a promising proof gets without a time limit: under half a minute. */
  promisingWork: 2e10,
};

/** Under a time limit: the proof's time over the search's, by the share of the relaxation's gap that it has closed. */
export const proofTimeShare = (progress: number): number =>
  progress > 0.9 ? 1.5 : progress > TURNS.promising ? 0.4 : 0.1;

/**
 * Under a time limit and an asset count or a minimum weight, the proof may take `ahead` of the limit, and `share` times the
 * search's time. It gets less once its bound is close. It often finds the best plan too (`npm run bench -- asset-count`).
 */
export const HOLDING_TURNS = { open: { ahead: 0.3, share: 2 }, close: { ahead: 0.05, share: 0.2 } };

/** However short a time limit, naming the limits that conflict may take this many seconds. Most take a few hundredths. */
export const LEAST_CONFLICT_SECONDS = 0.25;

/** A solver's samples are set against this many of the best plans. */
export const BEST_PLANS = 100;
