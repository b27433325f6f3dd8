import { z } from 'zod';
import type { PriceTable } from '../market/prices.js';
import type { ProblemSpec } from '../model/trajectory.js';
import { nonNegative } from './schema.js';

/** The options that every model has for `plan` and `backtest`. */
export const rebalancingKeys = {
  /** Returns behind the estimates. Default: those of a year. */
  window: z.int().min(2).optional(),
  /** Rows of prices from one rebalancing to the next. Default: those of a month. */
  periodDays: z.int().min(1).optional(),
  /** Shares held now, by asset. */
  holdings: z.record(z.string(), nonNegative).optional(),
};

export type RebalancingOptions = z.output<z.ZodObject<typeof rebalancingKeys>>;

/** The window and the period in rows, once the calendar of the prices has filled in their defaults. */
export interface Schedule {
  window: number;
  periodDays: number;
}

/** What an account holds: shares in the order of the price table, and money. */
export interface Position {
  shares: number[];
  cash: number;
}

/** A problem whose first period is the next trade. */
export interface Decision {
  spec: ProblemSpec;
  /** One period's units as weights of the price table's assets. Absent where the plan's own orders are carried out. */
  weightsOf?(units: number[]): number[];
}

/** How a model decides trades from past prices alone. A `table` ends on the day of the decision, unless said otherwise. */
export interface Rebalancing<Options extends RebalancingOptions = RebalancingOptions> {
  options: z.ZodObject & z.ZodType<Options>;
  /** The account that the options describe, with its fee on the amount traded and its fee for each order. */
  opening(table: PriceTable, options: Options): Position & { fee: number; fixedFee: number };
  /** The options with the account's position in place of the one that the user gave. */
  holding(options: Options & Schedule, holdings: Record<string, number> | undefined, cash: number): Options & Schedule;
  decide(table: PriceTable, options: Options & Schedule): Decision;
  /**
   * One problem over a whole backtest, which knows the returns that followed each of `days`. A model of one period has
   * none, and is told each period's returns in turn.
   */
  withHindsight?(table: PriceTable, days: number[], options: Options & Schedule): Required<Decision>;
}
