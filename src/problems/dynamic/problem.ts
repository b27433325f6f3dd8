import { z } from 'zod';
import { deviation, dot, flatten, quadraticForm, sum } from '../../core/arrays.js';
import { Decimal } from '../../core/decimal.js';
import type { Term } from '../../model/costs.js';
import { tradeFee } from '../../model/fees.js';
import { netLimit } from '../../model/limits/net.js';
import { trajectoryProblem, type TrajectoryProblem } from '../../model/trajectory.js';
import {
  checkCovariance,
  checkExtents,
  checkShape,
  commonKeys,
  eachAsset,
  matrix,
  nonNegative,
  periodLabels,
  real,
  symmetricMatrix,
} from '../schema.js';
import { benchmarkRisk, trackingError } from './benchmark.js';
import { mandateKeys, mandateLimits } from './mandate.js';
import { marketImpact, perAsset, ruleBounds, ruleKeys } from './rules.js';

export const MOST_HOLDING_BITS = 20;

export const dynamicSchema = z.strictObject({
  ...commonKeys,
  model: z.literal('dynamic'),
  periods: periodLabels,
  /** For each asset that is a cluster, the names of the assets in it. */
  members: z.array(z.array(z.string()).min(1)).optional(),
  budget: z.int().min(1).max(1_000_000),
  bits: z.int().min(1).max(MOST_HOLDING_BITS),
  riskAversion: nonNegative.default(1),
  tradeCost: z
    .strictObject({
      quadratic: nonNegative.default(0),
      linear: perAsset.optional(),
      /** The rate on sales, if it is not `linear`. */
      sell: perAsset.optional(),
      /** Without initial holdings, whether the first purchases pay too. */
      fromCash: z.boolean().optional(),
    })
    .prefault({}),
  /** If given, the covariances are a period's, as the returns are, and the figures are yearly. */
  periodsPerYear: real.positive().optional(),
  ...ruleKeys,
  ...mandateKeys,
  /** Weights against which risk is measured. */
  benchmark: z.array(real).optional(),
  initial: z.array(nonNegative).optional(),
  returns: matrix,
  covariances: z.array(matrix),
});

export type DynamicSpec = z.infer<typeof dynamicSchema>;

function check(spec: DynamicSpec): void {
  const { assets, periods } = checkExtents(spec);
  checkShape(spec.returns, 'returns', periods, assets);
  checkShape(spec.covariances, 'covariances', periods, assets, assets);
  spec.covariances.forEach((rows, t) => checkCovariance(rows, `covariances[${t}]`));
  if (spec.initial) checkShape(spec.initial, 'initial', assets);
  if (spec.benchmark) checkShape(spec.benchmark, 'benchmark', assets);
  if (spec.members) checkShape(spec.members, 'members', assets);
}

/** The costs of trading. The linear ones are `tradeFee` for each unit. */
function tradingTerm({ assets, periods, budget, tradeCost, initial }: DynamicSpec): Term {
  const [count, size] = [assets.length, periods.length * assets.length];
  const paysFirst = Boolean(initial || tradeCost.fromCash);
  const onEveryTrade = (rates: number[], divisor: number): Float64Array =>
    new Float64Array(size).map((_, at) => (paysFirst || at >= count ? rates[at % count] / divisor : 0));
  const feesOn = (weight: 1 | -1, key: 'linear' | 'sell'): number[] => {
    const fees = { fee: eachAsset(tradeCost[key] ?? 0, count, `tradeCost.${key}`), fixedFee: 0 };
    return assets.map((_, n) => tradeFee(fees, n, Decimal.of(weight)).toNumber());
  };
  const buy = feesOn(1, 'linear');
  const term = {
    name: 'trading',
    tradeSquare: onEveryTrade(eachAsset(tradeCost.quadratic, count, 'tradeCost.quadratic'), budget ** 2),
  };
  if (tradeCost.sell === undefined) return { ...term, tradeLinear: onEveryTrade(buy, budget) };
  // A trade costs the mean of the two rates on |Δ|, and half their difference on Δ. The Δ add up to last less first.
  const sell = feesOn(-1, 'sell');
  const tilt = buy.map((rate, n) => (rate - sell[n]) / 2 / budget);
  return {
    ...term,
    tradeLinear: onEveryTrade(
      buy.map((rate, n) => (rate + sell[n]) / 2),
      budget,
    ),
    linear: new Float64Array(size).map(
      (_, at) => tilt[at % count] * (Number(at >= size - count) - Number(!paysFirst && at < count)),
    ),
    constant: initial ? -dot(tilt, initial) : 0,
  };
}

/**
 * Mugel et al., Eq. 12, in weights w = u / K that add up to 1:
 *   Σ_t (−μ_t·w_t + (γ/2) w_tᵀ Σ_t w_t) + λ Σ_t |w_t − w_{t−1}|².
 * Linear fees ν|Δw| and the other rules are optional. The first period pays for trading only if there are initial
 * holdings, or `tradeCost.fromCash`.
 */
export function dynamicProblem(spec: DynamicSpec): TrajectoryProblem {
  check(spec);
  const { assets, periods, budget } = spec;
  const { lower, upper, limits } = ruleBounds(spec);
  const riskWeight = spec.riskAversion / 2 / budget ** 2;
  const quadratic = spec.covariances.map((rows) => symmetricMatrix(rows, (_i, _j, value) => riskWeight * value));
  const mandate = mandateLimits(spec);
  return trajectoryProblem({
    spec,
    assets,
    periods,
    lower,
    upper,
    initial: spec.initial ? Float64Array.from(spec.initial) : new Float64Array(assets.length),
    terms: [
      { name: 'return', linear: flatten(spec.returns).map((mu) => -mu / budget) },
      { name: 'risk', quadratic, ...(spec.benchmark && benchmarkRisk(quadratic, spec.benchmark, budget)) },
      tradingTerm(spec),
      ...(spec.marketImpact === undefined
        ? []
        : [
            marketImpact(
              eachAsset(spec.marketImpact, assets.length, 'marketImpact'),
              budget,
              periods.length,
              spec.initial,
            ),
          ]),
    ],
    ...mandate,
    limits: [netLimit('budget', budget, budget), ...limits, ...mandate.limits],
  });
}

/**
 * Sharpe (Eq. 8; null without variance), its divisor the volatility, profit (Eq. 13) and fees, as fractions of capital.
 * With `periodsPerYear`, return, volatility, Sharpe and tracking error are the usual yearly ones.
 */
export function dynamicMetrics(
  spec: DynamicSpec,
  holdings: number[][],
  terms: Record<string, number>,
): Record<string, number | null> {
  const weights = holdings.map((portfolio) => portfolio.map((units) => units / spec.budget));
  const gain = sum(weights.map((w, t) => dot(spec.returns[t], w)));
  const variance = sum(weights.map((w, t) => quadraticForm(flatten(spec.covariances[t]), w)));
  const scale = spec.periodsPerYear ? spec.periodsPerYear / weights.length : 1;
  const volatility = deviation(scale * variance);
  return {
    ...(spec.periodsPerYear && { return: scale * gain }),
    sharpe: volatility > 0 ? (scale * gain) / volatility : null,
    profit: gain - terms.trading - (terms.impact ?? 0),
    volatility,
    fees: terms.trading,
    ...(spec.benchmark && {
      trackingError: Math.sqrt(scale) * trackingError(spec.covariances, weights, spec.benchmark),
    }),
  };
}
