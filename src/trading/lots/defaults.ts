// The tuning of the choice of whole shares. Weights are shares of the wealth before the orders.

/** Sums of weights in floating point are good to this. Only what misses a limit by more is ruled out. */
export const ROUNDING = 1e-12;

/** A lot of less weight would be lost in that rounding, so a vast account trades in multiples of its lots. */
export const LEAST_LOT_WEIGHT = 1e-10;

/** How far an account is from its plan, in squared weights. */
export const DISTANCE = {
  /** Cash that is off its target counts this many times what an asset does, as the mandate is to invest it. */
  cash: 10,
  /** The charge for departing from the plan's choice to hold an asset as it is, or not at all. It equals 1% in idle cash. */
  unplanned: 1e-3,
};

/** The search starts among the accounts whose fees are at most this many times the plan's. */
export const FEE_ALLOWANCE = 1.2;

/** Every way of rounding a relaxation is tried if it has at most this many assets between two levels. */
export const MOST_ROUNDED = 6;

/** Descents start from this many of the nearest accounts that the tree found. */
export const MOST_DESCENTS = 2;

export const SIMPLEX = {
  /** The price of missing a limit by a weight of 1. The slope of the distance is at most about 2. */
  fine: 100,
  /** A step must gain this share of the square of the smallest lot. The descent makes up the rest. */
  leastGain: 0.01,
  /** Steps for each row and each asset, after which a relaxation is taken as it stands. */
  stepsPerRow: 60,
  stepsPerAsset: 4,
};

/** Work is counted in assets priced or moves tried, about a million a second. */
export const WORK = {
  /** To find an account. Of 1,000 random accounts of up to 20 assets, it found every one that HiGHS did. */
  search: 5e6,
  /** The share of that for each of the likely boxes. */
  likelyShare: 0.2,
  /** To look for a nearer account once there is one. */
  nearer: 3e4,
  descent: 1e6,
  /** To find whether one limit of a conflict is spare, and for all of them together. */
  spare: 3e5,
  conflict: 3e6,
};

/** Cash that is beyond its target by one of these gets a caution. Steps let a backtest gather those of its dates. */
export const IDLE_CASH = [0.02, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9];

/** A weight that is this far from its target gets a caution. */
export const FAR_WEIGHT = 0.05;
