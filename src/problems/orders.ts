import { Decimal } from '../core/decimal.js';
import { InputError } from '../core/errors.js';
import { amountText } from '../core/wording.js';
import { tradeFee, tradeImpact, tradeOutlay, type Fees } from '../model/fees.js';

/** An order for shares of one asset. */
export interface Order {
  asset: string;
  /** Negative to sell. */
  shares: number;
  price: number;
  amount: number;
  fee: number;
  /** What its market impact is expected to cost beside the fee, where that is modelled. */
  impact?: number;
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
    const fee = tradeFee(quotes, n, amount).toNumber();
    const impact = quotes.impact ? { impact: tradeImpact(quotes, amount).toNumber() } : {};
    return [{ asset, shares, price, amount: amount.toNumber(), fee, ...impact }];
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

/** Refuses an account that is worth nothing. */
export function checkWealth(wealth: number, cash: number): void {
  if (wealth > 0) return;
  const [cause, fix] =
    cash < 0
      ? [
          `${amountText(-cash)} cannot be raised from holdings worth ${amountText(wealth - cash)}`,
          'Give the holdings too, or a smaller amount',
        ]
      : ['there is neither cash nor a holding', 'Give some cash'];
  throw new InputError({ path: 'cash', cause, fix });
}
