import { z } from 'zod';
import { forecastsSchema } from '../market/forecasts.js';
import type { PriceTable } from '../market/prices.js';
import type { Fees } from '../model/fees.js';
import type { ProblemSpec } from '../model/trajectory.js';
import type { AccountLimit, Conflict } from './account-limits.js';
import { nonNegative, real } from './schema.js';

/** The name under which fees by asset give the rate of all the assets that they do not name. */
export const OTHER_ASSETS = '*';

type FeeOption = number | Record<string, number>;

/** A fraction of the amount traded, up to `most`: one for all assets, or one for each by name. */
export const feeKey = (most: number): z.ZodOptional<z.ZodType<FeeOption, FeeOption>> =>
  z.union([nonNegative.max(most), z.record(z.string(), nonNegative.max(most))]).optional();

/** The options that every model has for `plan` and `backtest`. */
export const rebalancingKeys = {
  /** Returns behind the estimates. Default: those of a year. */
  window: z.int().min(2).optional(),
  /** Rows of prices from one rebalancing to the next. Default: those of a month. */
  periodDays: z.int().min(1).optional(),
  /** Shares held now, by asset. */
  holdings: z.record(z.string(), nonNegative).optional(),
  /** Money to invest beside them, or if negative to raise. Where it is given, even as 0, trades are orders for whole shares. */
  cash: real.optional(),
  /** Assets that are not traded. Those that have prices still count for risk and the limits. */
  keep: z.array(z.string()).optional(),
  /** Shares in the smallest order. Default 1. */
  lot: z.int().min(1).optional(),
  fee: feeKey(1),
  forecasts: forecastsSchema.optional(),
  /** Rows of prices after which a forecast counts half. By default it does not fade. */
  forecastHalfLife: z.number().positive().optional(),
};

export type RebalancingOptions = z.output<z.ZodObject<typeof rebalancingKeys>> & {
  expectedReturns?: Record<string, number>;
  covariance?: object;
  shrinkage?: number;
  benchmark?: Record<string, number>;
  weights?: Record<string, number>;
  groups?: Record<string, string[]>;
  cashWeight?: { min: number; max: number };
  cashRate?: number;
  sellFee?: FeeOption;
  marketImpact?: number;
  maxTurnover?: number;
};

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

/** All that a decision may know. Lists follow the assets of `table`. */
export interface Situation extends Position {
  /** The window of prices that ends on the day of the decision, for the assets that can be traded or are kept. */
  table: PriceTable;
  /** What one share of each costs on the day. The table's prices may be adjusted ones. */
  prices: number[];
  /** Whether each is left as it is, and whether that is because it is halted or too new, and not by choice. */
  isKept: boolean[];
  isStuck: boolean[];
  /** Their `impact` is for amounts that are weights. */
  fees: Fees;
  /** Whether a name is that of an asset which has prices at other dates only. */
  isAbsent(name: string): boolean;
  /** The yearly returns to expect in one period of the plan, given the model's own estimates of them. */
  expect(estimates: number[], period: number): number[];
  /** Whether the solver can take holdings of thousands of units. */
  takesFineUnits: boolean;
}

/** What a decision expects of its first period. The figures are yearly, and follow the assets of the situation. */
export interface Estimates {
  returns: number[];
  covariance: number[][];
  /** The part of the differences between past means that was removed: 0 where none was, or none were used. */
  shrinkage: number;
}

/** A problem whose first period is the next trade. */
export interface Decision {
  spec: ProblemSpec;
  estimates: Estimates;
  /** What the account must meet after its orders, where the plan is in weights. */
  limits?: AccountLimit[];
  /** Limits that plainly cannot all be met. `spec` is then without them, and is not to be solved. */
  conflict?: Conflict;
  /** One period's units as weights of the table's assets. Absent where the plan's own orders are carried out. */
  weightsOf?(units: number[]): number[];
  /** The plan's figures from those weights, as [period][asset], and from its objective by term. */
  metricsOf?(weights: number[][], terms: Record<string, number>): Record<string, number | null>;
  notes?: string[];
  /** What changes the meaning of the orders. */
  cautions?: string[];
}

/** How a model decides trades from past prices alone. */
export interface Rebalancing<Options extends RebalancingOptions = RebalancingOptions> {
  options: z.ZodObject & z.ZodType<Options>;
  /** The account that the options describe, where one share of each asset costs these prices. */
  opening(quotes: { assets: string[]; prices: number[] }, options: Options): Position;
  /** The fee on the amount traded where the options give none, and the fee for each order. */
  fees(options: Options): { fee: number; fixedFee: number };
  decide(situation: Situation, options: Options & Schedule): Decision;
}
