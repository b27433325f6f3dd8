import { z } from 'zod';
import { deviation, dot, flatten, quadraticForm, range } from '../../core/arrays.js';
import { Decimal } from '../../core/decimal.js';
import { unknownName } from '../../core/errors.js';
import { checkLimit } from '../../core/size-limits.js';
import { feeRate, tradeOutlay } from '../../model/fees.js';
import { spendLimit } from '../../model/limits/spend.js';
import { trajectoryProblem, type TrajectoryProblem } from '../../model/trajectory.js';
import { cashAfter, checkWealth, feesOf, ordersFor, type Order } from '../orders.js';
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

export const MOST_FEE = 0.5;
const rate = nonNegative.max(MOST_FEE);

export const sharesKeys = {
  /** Negative for money that sales must raise. */
  cash: real,
  riskAversion: nonNegative.default(50),
  /** A fraction of the amount traded, and an amount for each order. */
  fee: rate.default(0),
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
  fee: z.union([rate, z.array(rate)]).default(0),
  prices: z.array(real.min(1e-30)),
  /** Shares in a lot. */
  lots: z.union([lot, z.array(lot)]).default(1),
  /** Shares held now. */
  initial: z.array(nonNegative).optional(),
  /** Assets that are not traded. */
  kept: z.array(z.string()).optional(),
  returns: vector,
  covariance: matrix,
});

export type SharesSpec = z.infer<typeof sharesSchema>;

const isKept = ({ kept, assets }: SharesSpec, asset: number): boolean => kept?.includes(assets[asset]) ?? false;

/** Holdings as whole lots and the odd shares beyond them, which are never traded. All of a kept holding is odd. */
function position(spec: SharesSpec): { lots: number[]; held: number[]; odd: number[]; wealth: number } {
  const lots = eachAsset(spec.lots, spec.assets.length, 'lots');
  const shares = spec.initial ?? lots.map(() => 0);
  const held = shares.map((count, n) => (isKept(spec, n) ? 0 : Math.floor(count / lots[n])));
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
  if (Array.isArray(spec.fee)) checkShape(spec.fee, 'fee', assets);
  checkShape(spec.covariance, 'covariance', assets, assets);
  checkCovariance(spec.covariance, 'covariance');
  const unknown = spec.kept?.find((name) => !spec.assets.includes(name));
  if (unknown !== undefined) throw unknownName(unknown, 'an asset of the problem', spec.assets, { path: 'kept' });
}

/** The least that the orders must take: all but `maxCash`, which by default is the mean cost of buying one lot. */
function leastSpent(spec: SharesSpec, lots: number[]): number {
  const costs = spec.prices.map((price, n) => tradeOutlay(spec, n, Decimal.of(lots[n]), price));
  return Decimal.of(spec.cash)
    .minus(spec.maxCash ?? Decimal.sum(costs).over(costs.length))
    .toNumber();
}

/**
 * Whole shares (Eqs. 1-5 of the discrete annealing paper): one period, in lots. With w the weights in the wealth P before
 * trading, minimise −μ·w + (λ/2) wᵀSw + fees / P, spending all but `maxCash` of the cash and never more than it.
 */
export function sharesProblem(spec: SharesSpec): TrajectoryProblem {
  check(spec);
  const { assets, cash, fee, fixedFee, riskAversion } = spec;
  const { lots, held, odd, wealth } = position(spec);
  checkWealth(wealth, cash);
  const prices = Float64Array.from(spec.prices, (price, n) => price * lots[n]);
  const most = prices.map((price, n) =>
    isKept(spec, n) ? 0 : Math.max(held[n], Math.floor((wealth / price) * (1 + 1e-12))),
  );
  checkLimit(Math.max(...most), 2 ** 30, 'lots of one asset', 'Use larger lots');
  const weight = prices.map((price) => price / wealth);
  const oddWeights = odd.map((count, n) => (count * spec.prices[n]) / wealth);
  const oddRisk = spec.covariance.map((row) => riskAversion * dot(row, oddWeights));
  const initial = Float64Array.from(held);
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
        tradeLinear: weight.map((w, n) => feeRate(spec, n) * w),
        tradeFixed: weight.map(() => (spec.ignoreFixedFees ? 0 : fixedFee / wealth)),
      },
    ],
    limits: [
      spendLimit({
        name: 'cash spent',
        prices: Float64Array.from(spec.prices),
        ...(lots.some((size) => size > 1) && { lots }),
        initial,
        fee,
        fixedFee,
        min: leastSpent(spec, lots),
        max: cash,
      }),
    ],
  });
}

function sharesTraded(spec: SharesSpec, portfolio: ArrayLike<number>): number[] {
  const { lots, held } = position(spec);
  return range(portfolio.length).map((n) => (portfolio[n] - held[n]) * lots[n]);
}

/** The orders that lead to these lots, sales first. */
export function ordersOf(spec: SharesSpec, portfolio: ArrayLike<number>): Order[] {
  return ordersFor(spec, sharesTraded(spec, portfolio));
}

/** Expected return and volatility as fractions of wealth, and fees and the cash left in money. */
export function sharesMetrics(spec: SharesSpec, [portfolio]: number[][]): Record<string, number | null> {
  const { lots, odd, wealth } = position(spec);
  const weights = portfolio.map((count, n) => ((count * lots[n] + odd[n]) * spec.prices[n]) / wealth);
  const orders = ordersOf(spec, portfolio);
  const [gain, volatility] = [dot(spec.returns, weights), deviation(quadraticForm(flatten(spec.covariance), weights))];
  return {
    return: gain,
    volatility,
    sharpe: volatility > 0 ? gain / volatility : null,
    fees: feesOf(orders),
    cash: cashAfter(spec, spec.cash, sharesTraded(spec, portfolio)).toNumber(),
  };
}
