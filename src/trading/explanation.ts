// Why a plan is what it is: what it does to risk and return, where its groups stand, and what it expected.
import { deviation, dot, flatten, quadraticForm, sum } from '../core/arrays.js';
import { amountsByAsset } from '../market/by-asset.js';
import { modelOf } from '../problems/list.js';
import type { LimitCost } from './limit-costs.js';
import type { Rebalancer } from './rebalancer.js';
import type { Step } from './step.js';

/** What the estimates give for a portfolio, in a year and before fees. */
export interface Prospect {
  return: number;
  volatility: number;
  /** Present if there is a benchmark. */
  trackingError?: number;
}

/** The reasons behind today's plan. */
export interface Explanation {
  /** The account before today's trades, and after them. */
  before: Prospect;
  after: Prospect;
  /** Each limited group's weight before and after, beside its limits. */
  groups: { name: string; before: number; after: number; min: number; max: number }[];
  /** What each limit that binds costs, dearest first. */
  limitCosts: LimitCost[];
  /** The yearly figures that the plan expected of each asset in its first period. */
  estimates: { asset: string; return: number; volatility: number }[];
  /** The part of the differences between past mean returns that was put down to noise and removed. */
  shrinkage: number;
}

/** `before` and `after` are weights, for every asset of the table. */
export function explanationOf(
  { table, options }: Rebalancer,
  { universe, decision, problem: { spec } }: Step,
  [before, after]: number[][],
): Omit<Explanation, 'limitCosts'> {
  const { returns, covariance, shrinkage } = decision.estimates;
  const risk = flatten(covariance);
  const own = (values: number[]): number[] => universe.map((n) => values[n]);
  const benchmark = options.benchmark && own(amountsByAsset(table, options.benchmark, 'benchmark'));
  const prospect = (weights: number[]): Prospect => {
    const total = sum(benchmark ?? []);
    const active = benchmark && weights.map((weight, k) => weight - benchmark[k] / total);
    return {
      return: dot(returns, weights) + (options.cashRate ?? 0) * (1 - sum(weights)),
      volatility: deviation(quadraticForm(risk, weights)),
      ...(active && { trackingError: deviation(quadraticForm(risk, active)) }),
    };
  };
  const places = new Map(table.assets.map((asset, n) => [asset, n]));
  const weightOf = (assets: string[], weights: number[]): number =>
    sum(assets.map((asset) => weights[places.get(asset)!]));
  return {
    before: prospect(own(before)),
    after: prospect(own(after)),
    groups: (modelOf(spec).groups?.(spec) ?? []).map(({ name, assets, min = 0, max = 1 }) => ({
      name,
      before: weightOf(assets, before),
      after: weightOf(assets, after),
      min,
      max,
    })),
    estimates: universe.map((n, k) => ({
      asset: table.assets[n],
      return: returns[k],
      volatility: deviation(covariance[k][k]),
    })),
    shrinkage,
  };
}

/** Shrinkage beyond this leaves the differences in return too small to matter. */
const NEARLY_ALL = 0.99;

/** Says so if the default shrinkage left nothing of the differences in return. */
export function shrinkageCautions({ options }: Rebalancer, { decision }: Step): string[] {
  if (options.shrinkage !== undefined || decision.estimates.shrinkage < NEARLY_ALL) return [];
  return [
    'The past mean returns differ by no more than noise, so the plan expects the same of them all, and weighs only risk and fees. Give --forecasts or --expected-returns, or --shrinkage 0 to believe the past.',
  ];
}
