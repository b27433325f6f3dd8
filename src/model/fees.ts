// What trading costs. The optimiser, the orders and a backtest's account all take their fees from `tradeFee`.
import { Decimal } from '../core/decimal.js';

export interface Fees {
  /** A fraction of the amount traded: one for all assets, or one for each. */
  fee: number | number[];
  /** The fraction on sales, if it is not `fee`. */
  sellFee?: number | number[];
  /** An amount of money for each order. */
  fixedFee: number;
  /** Market impact: trading an amount a moves the price against the trader, and costs impact · a² beside the fee. */
  impact?: number;
}

/** The rate on a trade of one asset. `side` is negative for a sale. */
export function feeRate({ fee, sellFee = fee }: Pick<Fees, 'fee' | 'sellFee'>, asset: number, side = 1): number {
  const rates = side < 0 ? sellFee : fee;
  return typeof rates === 'number' ? rates : rates[asset];
}

/** The exact fee for trading an amount of one asset. The amount is negative for a sale. */
export function tradeFee(fees: Fees, asset: number, amount: Decimal): Decimal {
  const { sign } = amount;
  return sign === 0 ? amount : amount.times(sign * feeRate(fees, asset, sign)).plus(fees.fixedFee);
}

/** The exact cost of the market impact of trading an amount. */
export const tradeImpact = ({ impact = 0 }: Fees, amount: Decimal): Decimal => amount.times(amount).times(impact);

/** The exact cash that trading some shares takes, fee and impact included. For a sale, both are negative. */
export function tradeOutlay(fees: Fees, asset: number, shares: Decimal, price: number): Decimal {
  const amount = shares.times(price);
  const outlay = amount.plus(tradeFee(fees, asset, amount));
  return fees.impact ? outlay.plus(tradeImpact(fees, amount)) : outlay;
}

/** The fee and the impact of trading an amount, in floating point. */
export function roughCost(fees: Fees, asset: number, amount: number): number {
  if (amount === 0) return 0;
  return feeRate(fees, asset, amount) * Math.abs(amount) + fees.fixedFee + (fees.impact ?? 0) * amount * amount;
}

/** `tradeOutlay` for an amount of money, in floating point. It guides searches, whose answers are then priced exactly. */
export const roughOutlay = (fees: Fees, asset: number, amount: number): number =>
  amount + roughCost(fees, asset, amount);

/** The fee for trades of these amounts, one for each asset. Amounts may be weights if there is no fixed fee. */
export function totalFee(fees: Fees, amounts: number[]): number {
  return Decimal.sum(amounts.map((amount, n) => tradeFee(fees, n, Decimal.of(amount)))).toNumber();
}
