import type { Limit, LimitKind } from './limit.js';

interface SpendLimit extends Limit {
  /** The price of one unit of each asset. */
  prices: Float64Array;
  /** The units held before the trades. */
  initial: Float64Array;
  /** A fraction of the amount traded, and an amount for each order. */
  fee: number;
  fixedFee: number;
}

/** The money that the trades from the initial holdings take, fees included. */
export const spend: LimitKind<SpendLimit> = {
  usage({ prices, initial, fee, fixedFee }, asset, units) {
    const amount = prices[asset] * (units - initial[asset]);
    return amount === 0 ? 0 : amount + fee * Math.abs(amount) + fixedFee;
  },
  kinks: ({ initial }, asset) => [initial[asset]],
  // Fixed fees are not convex, and are left out.
  relaxed: ({ prices, initial, fee, min, max }, assets) => ({
    offset: -prices.reduce((total, price, n) => total + price * initial[n], 0),
    slope: prices,
    atZero: new Float64Array(assets),
    atInitial: prices.map((price) => fee * price),
    min,
    max,
  }),
  prices: ({ prices }) => prices,
};

export const spendLimit = (parts: Omit<SpendLimit, 'kind'>): Limit => ({ kind: 'spend', ...parts });
