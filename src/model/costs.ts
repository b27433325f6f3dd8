import { quadraticForm } from '../core/arrays.js';

/**
 * The one form that every objective takes, in units u[t][n] and trades Δ = u[t][n] − u[t−1][n]:
 *
 *   constant + Σ_t u_tᵀ quadratic_t u_t
 *            + Σ_tn (linear · u + absolute · |u| + tradeSquare · Δ² + tradeLinear · |Δ| + tradeFixed · [Δ ≠ 0])
 *
 * u[−1] is the problem's initial holdings. Flat arrays are period-major: entry t · assets + n.
 */
export interface Costs {
  constant: number;
  /** One symmetric row-major matrix a period. */
  quadratic: Float64Array[];
  linear: Float64Array;
  absolute: Float64Array;
  tradeSquare: Float64Array;
  tradeLinear: Float64Array;
  tradeFixed: Float64Array;
}

/** A named part of an objective, such as risk or fees. */
export interface Term extends Partial<Costs> {
  name: string;
}

const FLAT_PARTS = ['linear', 'absolute', 'tradeSquare', 'tradeLinear', 'tradeFixed'] as const;

export function addTerms(terms: readonly Term[], periods: number, assets: number): Costs {
  const zeros = (): Float64Array => new Float64Array(periods * assets);
  const add = (to: Float64Array, from: Float64Array): Float64Array => to.map((value, i) => value + from[i]);
  // Matrices are large, so a lone quadratic term's are shared, not copied.
  const [first, ...others] = terms.flatMap(({ quadratic }) => (quadratic ? [quadratic] : []));
  const costs: Costs = {
    constant: 0,
    quadratic: first
      ? first.map((matrix, t) => others.reduce((total, other) => add(total, other[t]), matrix))
      : new Array<Float64Array>(periods).fill(new Float64Array(assets * assets)),
    linear: zeros(),
    absolute: zeros(),
    tradeSquare: zeros(),
    tradeLinear: zeros(),
    tradeFixed: zeros(),
  };
  for (const term of terms) {
    costs.constant += term.constant ?? 0;
    for (const part of FLAT_PARTS) if (term[part]) costs[part] = add(costs[part], term[part]);
  }
  return costs;
}

/** Cost of holding `units` at `at` = t · assets + n, apart from the quadratic form. */
export function holdingCost(costs: Costs, at: number, units: number): number {
  return costs.linear[at] * units + costs.absolute[at] * Math.abs(units);
}

/** Cost of trading `change` units of asset n into period t, where `at` = t · assets + n. */
export function tradeCost(costs: Costs, at: number, change: number): number {
  if (change === 0) return 0;
  return costs.tradeSquare[at] * change * change + costs.tradeLinear[at] * Math.abs(change) + costs.tradeFixed[at];
}

/** Cost of one period's portfolio, without any trading. */
export function periodCost(costs: Costs, period: number, portfolio: ArrayLike<number>): number {
  let total = quadraticForm(costs.quadratic[period], portfolio);
  for (let n = 0; n < portfolio.length; n++) total += holdingCost(costs, period * portfolio.length + n, portfolio[n]);
  return total;
}

/** Cost of the trades from `before` to `portfolio`, the holdings of `period`. */
export function linkCost(
  costs: Costs,
  period: number,
  before: ArrayLike<number>,
  portfolio: ArrayLike<number>,
): number {
  let total = 0;
  for (let n = 0; n < portfolio.length; n++)
    total += tradeCost(costs, period * portfolio.length + n, portfolio[n] - before[n]);
  return total;
}

/** Value of a whole plan, given as period-major units, which may be fractions. */
export function planCost(costs: Costs, initial: Float64Array, units: Int32Array | Float64Array): number {
  const assets = initial.length;
  let total = costs.constant;
  let before: ArrayLike<number> = initial;
  for (let t = 0; t < costs.quadratic.length; t++) {
    const portfolio = units.subarray(t * assets, (t + 1) * assets);
    total += periodCost(costs, t, portfolio) + linkCost(costs, t, before, portfolio);
    before = portfolio;
  }
  return total;
}
