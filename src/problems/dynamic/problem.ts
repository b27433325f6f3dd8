import { z } from 'zod';
import { deviation, dot, flatten, quadraticForm, sum } from '../../core/arrays.js';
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
  tradeCost: z.strictObject({ quadratic: nonNegative.default(0), linear: perAsset.optional() }).prefault({}),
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

/**
 * Mugel et al., Eq. 12, in weights w = u / K that add up to 1:
 *   Σ_t (−μ_t·w_t + (γ/2) w_tᵀ Σ_t w_t) + λ Σ_t |w_t − w_{t−1}|².
 * Linear fees ν|Δw| and the other rules are optional. The first period pays for trading only if there are initial holdings.
 */
export function dynamicProblem(spec: DynamicSpec): TrajectoryProblem {
  check(spec);
  const { assets, periods, budget, tradeCost } = spec;
  const { lower, upper, limits } = ruleBounds(spec);
  const onEveryTrade = (rate: number | number[], key: string, divisor: number): Float64Array => {
    const rates = eachAsset(rate, assets.length, `tradeCost.${key}`);
    return new Float64Array(periods.length * assets.length).map((_, at) =>
      spec.initial || at >= assets.length ? rates[at % assets.length] / divisor : 0,
    );
  };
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
      {
        name: 'trading',
        tradeSquare: onEveryTrade(tradeCost.quadratic, 'quadratic', budget ** 2),
        tradeLinear: onEveryTrade(tradeCost.linear ?? 0, 'linear', budget),
      },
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

/** Sharpe (Eq. 8; null without variance), its divisor the volatility, profit (Eq. 13) and fees, as fractions of capital. */
export function dynamicMetrics(
  spec: DynamicSpec,
  holdings: number[][],
  terms: Record<string, number>,
): Record<string, number | null> {
  const weights = holdings.map((portfolio) => portfolio.map((units) => units / spec.budget));
  const gain = sum(weights.map((w, t) => dot(spec.returns[t], w)));
  const variance = sum(weights.map((w, t) => quadraticForm(flatten(spec.covariances[t]), w)));
  const volatility = deviation(variance);
  return {
    sharpe: volatility > 0 ? gain / volatility : null,
    profit: gain - terms.trading - (terms.impact ?? 0),
    volatility,
    fees: terms.trading,
    ...(spec.benchmark && { trackingError: trackingError(spec.covariances, weights, spec.benchmark) }),
  };
}
