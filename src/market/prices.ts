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
  /**
   * For the assets that have halts or gaps, by name: the spans in which the last price was carried forward, in order.
   * `planToday` and `backtest` make no trade on those days.
   */
  gaps?: Record<string, Listing[]>;
  /**
   * For the assets whose `prices` are adjusted, by name: the closes as the market quoted them, or 0 where a file has
   * none. They follow their own `dates`, which stay whole when the table is cut. `planToday` prices its orders at them.
   */
  unadjusted?: { dates: string[]; closes: Record<string, Float64Array> };
}
