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
}
