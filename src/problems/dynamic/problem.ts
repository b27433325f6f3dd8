import { deviation, dot, flatten, quadraticForm, sum } from '../../core/arrays.js';
import { Decimal } from '../../core/decimal.js';
import { InputError } from '../../core/errors.js';
import type { Term } from '../../model/costs.js';
import { tradeFee } from '../../model/fees.js';
import { trajectoryProblem, type TrajectoryProblem } from '../../model/trajectory.js';
import { checkCovariance, checkExtents, checkShape, eachAsset, symmetricMatrix } from '../schema.js';
import { benchmarkRisk, trackingError } from './benchmark.js';
import { dynamicConstraints } from './constraints.js';
import { marketImpact } from './rules.js';
import type { DynamicSpec } from './spec.js';
import { keptWeights } from './uninvested.js';

function check(spec: DynamicSpec): void {
  const { assets, periods } = checkExtents(spec);
  checkShape(spec.returns, 'returns', periods, assets);
  checkShape(spec.covariances, 'covariances', periods, assets, assets);
  spec.covariances.forEach((rows, t) => checkCovariance(rows, `covariances[${t}]`));
  if (spec.initial) checkShape(spec.initial, 'initial', assets);
  if (spec.benchmark) checkShape(spec.benchmark, 'benchmark', assets);
  if (spec.members) checkShape(spec.members, 'members', assets);
}

const paysFirstTrade = ({ initial, tradeCost }: DynamicSpec): boolean => Boolean(initial || tradeCost.fromCash);

/** Each asset's rate over `divisor`, in every period that pays for trading. */
function onTrades(spec: DynamicSpec, rates: number[], divisor: number): Float64Array {
  const [count, paysFirst] = [rates.length, paysFirstTrade(spec)];
  return new Float64Array(spec.periods.length * count).map((_, at) =>
    paysFirst || at >= count ? rates[at % count] / divisor : 0,
  );
}

/** The costs of trading. The linear ones are `tradeFee` for each unit. */
function tradingTerm(spec: DynamicSpec): Term {
  const { assets, periods, budget, tradeCost, initial } = spec;
  const [count, size, paysFirst] = [assets.length, periods.length * assets.length, paysFirstTrade(spec)];
  const onEveryTrade = (rates: number[], divisor: number): Float64Array => onTrades(spec, rates, divisor);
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

/** The paper's term for market impact, or impact as a cost of each trade. */
function impactTerms(spec: DynamicSpec): Term[] {
  const { assets, periods, budget, initial, marketImpact: rates, tradeCost } = spec;
  if (tradeCost.impact === undefined)
    return rates === undefined
      ? []
      : [marketImpact(eachAsset(rates, assets.length, 'marketImpact'), budget, periods.length, initial)];
  if (rates !== undefined)
    throw new InputError({ path: 'tradeCost.impact', cause: 'marketImpact is given too', fix: 'Give one of the two' });
  const costs = eachAsset(tradeCost.impact, assets.length, 'tradeCost.impact');
  return [{ name: 'impact', tradeSquare: onTrades(spec, costs, budget ** 2) }];
}

/** Less the return of units, kept holdings and cash. A unit that is bought gives up the return of cash. */
function returnTerm({ returns, budget, cashReturn = 0 }: DynamicSpec, kept: number[]): Term {
  const fixed = sum(returns.map((row) => dot(row, kept) + cashReturn * (1 - sum(kept))));
  return {
    name: 'return',
    linear: flatten(returns).map((mu) => -(mu - cashReturn) / budget),
    ...(fixed !== 0 && { constant: -fixed }),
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
  const constraints = dynamicConstraints(spec);
  const riskWeight = spec.riskAversion / 2 / budget ** 2;
  const quadratic = spec.covariances.map((rows) => symmetricMatrix(rows, (_i, _j, value) => riskWeight * value));
  const kept = keptWeights(spec);
  // The risk is that of units + kept − benchmark.
  const centre = spec.kept ? kept.map((weight, n) => (spec.benchmark?.[n] ?? 0) - weight) : spec.benchmark;
  return trajectoryProblem({
    spec,
    assets,
    periods,
    ...constraints,
    terms: [
      returnTerm(spec, kept),
      { name: 'risk', quadratic, ...(centre && benchmarkRisk(quadratic, centre, budget)) },
      tradingTerm(spec),
      ...impactTerms(spec),
    ],
  });
}

/**
 * Sharpe (Eq. 8; null without variance), its divisor the volatility, profit (Eq. 13) and fees, as fractions of capital.
 * With `periodsPerYear`, return, volatility, Sharpe and tracking error are the usual yearly ones. Sharpe counts only
 * the return beyond that of cash.
 */
export function dynamicMetrics(
  spec: DynamicSpec,
  holdings: number[][],
  terms: Record<string, number>,
): Record<string, number | null> {
  const [kept, { cashReturn = 0 }] = [keptWeights(spec), spec];
  const weights = holdings.map((portfolio) => portfolio.map((units, n) => units / spec.budget + kept[n]));
  const gain = sum(weights.map((w, t) => dot(spec.returns[t], w) + cashReturn * (1 - sum(w))));
  const variance = sum(weights.map((w, t) => quadraticForm(flatten(spec.covariances[t]), w)));
  const scale = spec.periodsPerYear ? spec.periodsPerYear / weights.length : 1;
  const [volatility, profit] = [deviation(scale * variance), gain - terms.trading - (terms.impact ?? 0)];
  return {
    ...(spec.periodsPerYear && { return: scale * gain }),
    sharpe: volatility > 0 ? (scale * (gain - cashReturn * weights.length)) / volatility : null,
    ...(!spec.periodsPerYear && {
      sharpeAfterFees: volatility > 0 ? (profit - cashReturn * weights.length) / volatility : null,
    }),
    profit,
    volatility,
    fees: terms.trading,
    ...(spec.benchmark && {
      trackingError: Math.sqrt(scale) * trackingError(spec.covariances, weights, spec.benchmark),
    }),
  };
}
