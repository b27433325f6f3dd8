import type { z } from 'zod';
import type { PriceTable } from '../market/prices.js';
import type { Binding } from '../model/score.js';
import type { ProblemSpec, TrajectoryProblem } from '../model/trajectory.js';
import type { Encoding } from '../qubo/encode.js';
import type { Conflict } from './account-limits.js';
import type { Rule } from './conflict.js';
import type { Order } from './orders.js';
import type { Rebalancing } from './rebalancing.js';

/** What some models add to the report of a plan. */
export interface PlanDetails {
  /** For whole shares: what to sell and buy. */
  orders?: Order[];
  /** Where the assets are clusters: the weights of their members, as [period][asset]. */
  unfolded?: { assets: string[]; weights: number[][] };
}

/** All that the rest of the library knows of a model. Each folder here defines one, and list.ts names them. */
export interface Model<Spec extends ProblemSpec = ProblemSpec, Options extends z.ZodObject = z.ZodObject> {
  /** The schema of the model's problem files. `build` turns such a file into an objective and limits. */
  schema: z.ZodType<Spec>;
  build(spec: Spec): TrajectoryProblem;
  /** The schema of the options of `prepare`, which turns prices into a problem file. */
  options: Options;
  prepare(prices: PriceTable, options: z.output<Options>): Spec;
  /** A plan's economic figures, such as `sharpe`, from its holdings as [period][asset] and its objective by term. */
  metrics(spec: Spec, holdings: number[][], terms: Record<string, number>): Record<string, number | null>;
  /** The figures that are money, each with the decimals to show. */
  moneyMetrics?: Record<string, number>;
  /** What a reader must know about the figures of `metrics`. */
  metricsNote: string;
  /** The note for a problem whose figures are not the usual ones. */
  ownMetricsNote?(spec: Spec): string | undefined;
  /** The units that make a weight of 1, if holdings stand for weights. A plan may then be given in weights. */
  fullWeight?(spec: Spec): number;
  planDetails?(spec: Spec, holdings: number[][]): PlanDetails;
  /** For each of its assets, the names of the price series that it stands for, if prices are screened or clustered. */
  members?(spec: Spec): string[][];
  /** A least set of limits that provably cannot all be met, if the model has its own words for them. */
  conflict?(spec: Spec, isLate: () => boolean): Conflict | undefined;
  /** The limits that the user gave, each of which can be left out on its own. */
  rules?(spec: Spec): Rule<Spec>[];
  /** The groups of assets whose weight is limited. */
  groups?(spec: Spec): { name: string; assets: string[]; min?: number; max?: number }[] | undefined;
  /** The bounds on single holdings that a plan stands at, where those are the user's limits. */
  bindingBounds?(spec: Spec, holdings: number[][]): Binding[];
  /** For `pareto`: the key of its risk weight in a problem file, and the values to try. */
  riskSweep?: { key: string; risks: number[] };
  /** The layout of bits that other tools expect for this problem, if it is not the standard one. */
  exchangeEncoding?(problem: TrajectoryProblem): Encoding | undefined;
  /** The problem with each asset's long and short sides as holdings 2n and 2n + 1, if a plan may hold both. */
  splitSides?(problem: TrajectoryProblem): TrajectoryProblem;
  /** For `plan` and `backtest`, if the model can decide today's trades. */
  rebalancing?: Rebalancing;
}

export const ESTIMATES_NOTE = 'Return, volatility and Sharpe follow from the estimates: they are no forecast of ours.';
