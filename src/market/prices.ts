/** A span of ISO dates, both included. */
export interface Listing {
  from: string;
  to: string;
}

/** Prices of some assets on a common calendar. */
export interface PriceTable {
  /** ISO dates, ascending. */
  dates: string[];
  assets: string[];
  /** `[asset][day]`: positive, without gaps. */
  prices: Float64Array[];
  /** File names without their folders, or `synthetic market`. */
  source: string;
  synthetic: boolean;
  /** Rows in a year, such as 12 for monthly prices. Default: as the dates show. */
  periodsPerYear?: number;
  /**
   * For the assets that start late or stop on the way, by name: the spans in which they trade, in order. Outside those
   * the last price is repeated, or the first before there is one. Only `planToday` and `backtest` heed this.
   */
  listings?: Record<string, Listing[]>;
}
