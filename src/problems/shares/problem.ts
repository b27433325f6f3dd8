import { z } from 'zod';
import { deviation, dot, flatten, mean, quadraticForm, range, sum } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import { checkLimit } from '../../core/size-limits.js';
import { spendLimit } from '../../model/limits/spend.js';
import { trajectoryProblem, type TrajectoryProblem } from '../../model/trajectory.js';
import type { Order } from '../model.js';
import {
  checkCovariance,
  checkExtents,
  checkShape,
  commonKeys,
  eachAsset,
  matrix,
  nonNegative,
  real,
  symmetricMatrix,
  vector,
} from '../schema.js';

const lot = z.int().min(1);

export const sharesKeys = {
  cash: nonNegative,
  riskAversion: nonNegative.default(50),
  /** A fraction of the amount traded, and an amount for each order. */
  fee: nonNegative.max(0.5).default(0),
  fixedFee: nonNegative.default(0),
  /** Leaves fixed fees out of the objective. They still come out of the cash. */
  ignoreFixedFees: z.boolean().default(false),
  /** The most cash that may be left over. Default: what one lot of mean price costs. */
  maxCash: nonNegative.optional(),
};

export const sharesSchema = z.strictObject({
  ...commonKeys,
  model: z.literal('shares'),
  date: z.string().default('now'),
  ...sharesKeys,
  prices: z.array(real.min(1e-30)),
  /** Shares in a lot. */
  lots: z.union([lot, z.array(lot)]).default(1),
  /** Shares held now. */
  initial: z.array(nonNegative).optional(),
  returns: vector,
  covariance: matrix,
});

export type SharesSpec = z.infer<typeof sharesSchema>;

/** Holdings as whole lots and the odd shares beyond them, which are never traded. */
function position(spec: SharesSpec): { lots: number[]; held: number[]; odd: number[]; wealth: number } {
  const lots = eachAsset(spec.lots, spec.assets.length, 'lots');
  const shares = spec.initial ?? lots.map(() => 0);
  const held = shares.map((count, n) => Math.floor(count / lots[n]));
  return {
    lots,
    held,
    odd: shares.map((count, n) => count - held[n] * lots[n]),
    wealth: spec.cash + dot(shares, spec.prices),
  };
}

function check(spec: SharesSpec): void {
  const { assets } = checkExtents(spec);
  for (const key of ['prices', 'returns', 'initial'] as const) if (spec[key]) checkShape(spec[key], key, assets);
  checkShape(spec.covariance, 'covariance', assets, assets);
  checkCovariance(spec.covariance, 'covariance');
}

/**
 * Whole shares (Eqs. 1-5 of the discrete annealing paper): one period, in lots. With w the weights in the wealth P before
 * trading, minimise −μ·w + (λ/2) wᵀSw + fees / P, spending all but `maxCash` of the cash and never more than it.
 */
export function sharesProblem(spec: SharesSpec): TrajectoryProblem {
  check(spec);
  const { assets, cash, fee, fixedFee, riskAversion } = spec;
  const { lots, held, odd, wealth } = position(spec);
  if (wealth === 0)
    throw new InputError({ path: 'cash', cause: 'there is neither cash nor a holding', fix: 'Give some cash' });
  const prices = Float64Array.from(spec.prices, (price, n) => price * lots[n]);
  const most = prices.map((price, n) => Math.max(held[n], Math.floor(wealth / price + 1e-9)));
  checkLimit(Math.max(...most), 2 ** 30, 'lots of one asset', 'Use larger lots');
  const weight = prices.map((price) => price / wealth);
  const oddWeights = odd.map((count, n) => (count * spec.prices[n]) / wealth);
  const oddRisk = spec.covariance.map((row) => riskAversion * dot(row, oddWeights));
  const initial = Float64Array.from(held);
  const { maxCash = mean(prices) * (1 + fee) + fixedFee } = spec;
  return trajectoryProblem({
    spec,
    assets,
    periods: [spec.date],
    lower: new Int32Array(assets.length),
    upper: Int32Array.from(most),
    initial,
    terms: [
      { name: 'return', linear: weight.map((w, n) => -spec.returns[n] * w), constant: -dot(spec.returns, oddWeights) },
      {
        name: 'risk',
        quadratic: [
          symmetricMatrix(spec.covariance, (i, j, value) => (riskAversion / 2) * value * weight[i] * weight[j]),
        ],
        linear: weight.map((w, n) => oddRisk[n] * w),
        constant: dot(oddRisk, oddWeights) / 2,
      },
      {
        name: 'fees',
        tradeLinear: weight.map((w) => fee * w),
        tradeFixed: weight.map(() => (spec.ignoreFixedFees ? 0 : fixedFee / wealth)),
      },
    ],
    limits: [spendLimit({ name: 'cash spent', prices, initial, fee, fixedFee, min: cash - maxCash, max: cash })],
  });
}

/** The orders that lead to these lots, sales first. */
export function ordersOf(spec: SharesSpec, portfolio: ArrayLike<number>): Order[] {
  const { lots, held } = position(spec);
  const orders = range(portfolio.length).map((n): Order => {
    const shares = (portfolio[n] - held[n]) * lots[n];
    const amount = shares * spec.prices[n];
    return {
      asset: spec.assets[n],
      shares,
      price: spec.prices[n],
      amount,
      fee: spec.fee * Math.abs(amount) + spec.fixedFee,
    };
  });
  return orders.filter(({ shares }) => shares !== 0).sort((a, b) => Math.sign(a.shares) - Math.sign(b.shares));
}

/** Expected return and volatility as fractions of wealth, and fees and the cash left in money. */
export function sharesMetrics(spec: SharesSpec, [portfolio]: number[][]): Record<string, number | null> {
  const { lots, odd, wealth } = position(spec);
  const weights = portfolio.map((count, n) => ((count * lots[n] + odd[n]) * spec.prices[n]) / wealth);
  const orders = ordersOf(spec, portfolio);
  const [gain, volatility] = [dot(spec.returns, weights), deviation(quadraticForm(flatten(spec.covariance), weights))];
  const fees = sum(orders.map((order) => order.fee));
  return {
    return: gain,
    volatility,
    sharpe: volatility > 0 ? gain / volatility : null,
    fees,
    cash: spec.cash - fees - sum(orders.map(({ amount }) => amount)),
  };
}
