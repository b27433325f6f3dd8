// What trading costs. The optimiser, the orders and a backtest's account all take their fees from `tradeFee`.
import { Decimal } from '../core/decimal.js';

export interface Fees {
  /** A fraction of the amount traded: one for all assets, or one for each. */
  fee: number | number[];
  /** An amount of money for each order. */
  fixedFee: number;
}

export const feeRate = ({ fee }: Pick<Fees, 'fee'>, asset: number): number =>
  typeof fee === 'number' ? fee : fee[asset];

/** The exact fee for trading an amount of one asset. The amount is negative for a sale. */
export function tradeFee(fees: Fees, asset: number, amount: Decimal): Decimal {
  return amount.sign === 0 ? amount : amount.times(amount.sign * feeRate(fees, asset)).plus(fees.fixedFee);
}

/** The exact cash that trading some shares takes, fee included. For a sale, both are negative. */
export function tradeOutlay(fees: Fees, asset: number, shares: Decimal, price: number): Decimal {
  const amount = shares.times(price);
  return amount.plus(tradeFee(fees, asset, amount));
}

/** `tradeOutlay` for an amount of money, in floating point. It guides searches, whose answers are then priced exactly. */
export function roughOutlay(fees: Fees, asset: number, amount: number): number {
  return amount === 0 ? 0 : amount + feeRate(fees, asset) * Math.abs(amount) + fees.fixedFee;
}

/** The fee for trades of these amounts, one for each asset. Amounts may be weights if there is no fixed fee. */
export function totalFee(fees: Fees, amounts: number[]): number {
  return Decimal.sum(amounts.map((amount, n) => tradeFee(fees, n, Decimal.of(amount)))).toNumber();
}
