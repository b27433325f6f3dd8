import { Decimal } from '../../core/decimal.js';
import { feeRate, roughOutlay, tradeOutlay, type Fees } from '../fees.js';
import type { Limit, LimitKind } from './limit.js';

interface SpendLimit extends Limit, Pick<Fees, 'fee' | 'fixedFee'> {
  /** The price of one share of each asset. */
  prices: Float64Array;
  /** The shares in one unit of each asset. Absent if a unit is a share. */
  lots?: number[];
  /** The units held before the trades. */
  initial: Float64Array;
}

const unitPrices = ({ prices, lots }: SpendLimit): Float64Array =>
  lots ? prices.map((price, n) => price * lots[n]) : prices;

const heldValue = ({ prices, lots, initial }: SpendLimit): number =>
  prices.reduce((total, price, n) => total + price * (lots?.[n] ?? 1) * initial[n], 0);

/** The money that the trades from the initial holdings take, fees included. */
export const spend: LimitKind<SpendLimit> = {
  usage: (limit, asset, units) =>
    roughOutlay(limit, asset, limit.prices[asset] * (limit.lots?.[asset] ?? 1) * (units - limit.initial[asset])),
  rounding: (limit) => 1e-11 * (limit.max + heldValue(limit)),
  exactTotal(limit, portfolio) {
    const { prices, lots, initial } = limit;
    const sharesOf = (n: number): Decimal => Decimal.of(portfolio[n] - initial[n]).times(lots?.[n] ?? 1);
    return Decimal.sum(Array.from(prices, (price, n) => tradeOutlay(limit, n, sharesOf(n), price)));
  },
  kinks: ({ initial }, asset) => [initial[asset]],
  // Fixed fees are not convex, and are left out.
  relaxed: (limit, assets) => ({
    offset: -heldValue(limit),
    slope: unitPrices(limit),
    atZero: new Float64Array(assets),
    atInitial: unitPrices(limit).map((price, n) => feeRate(limit, n) * price),
    min: limit.min,
    max: limit.max,
  }),
  prices: unitPrices,
};

export const spendLimit = (parts: Omit<SpendLimit, 'kind'>): Limit => ({ kind: 'spend', ...parts });
