import { Decimal } from '../core/decimal.js';
import { tradeFee, tradeOutlay, type Fees } from '../model/fees.js';

/** An order for shares of one asset. */
export interface Order {
  asset: string;
  /** Negative to sell. */
  shares: number;
  price: number;
  amount: number;
  fee: number;
}

/** The terms on which some assets can be traded at one moment. */
export interface Quotes extends Fees {
  assets: string[];
  prices: number[];
}

/** The orders for trading some shares of each asset, sales first. */
export function ordersFor(quotes: Quotes, traded: number[]): Order[] {
  const orders = traded.flatMap((shares, n) => {
    if (shares === 0) return [];
    const [asset, price] = [quotes.assets[n], quotes.prices[n]];
    const amount = Decimal.of(shares).times(price);
    return [{ asset, shares, price, amount: amount.toNumber(), fee: tradeFee(quotes, n, amount).toNumber() }];
  });
  return orders.sort((a, b) => Math.sign(a.shares) - Math.sign(b.shares));
}

/** Exactly what is left of `cash` after trading some shares of each asset, and paying the fees. */
export function cashAfter(quotes: Quotes, cash: number, traded: number[]): Decimal {
  const outlays = traded.flatMap((shares, n) =>
    shares === 0 ? [] : [tradeOutlay(quotes, n, Decimal.of(shares), quotes.prices[n])],
  );
  return Decimal.of(cash).minus(Decimal.sum(outlays));
}

export const feesOf = (orders: Order[]): number => Decimal.sum(orders.map(({ fee }) => Decimal.of(fee))).toNumber();
