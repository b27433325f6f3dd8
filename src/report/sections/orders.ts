import type { Order } from '../../problems/orders.js';
import { fixed, significant, type Table } from '../document.js';

/** Orders as a broker takes them: a side and a positive number of shares. Those of a backtest also have their dates. */
export function ordersTable(title: string, orders: (Order & { date?: string })[]): Table {
  const isDated = orders.some(({ date }) => date !== undefined);
  return {
    id: 'orders',
    title,
    header: [...(isDated ? ['date'] : []), 'order', 'asset', 'shares', 'price', 'amount', 'fee'],
    rows: orders.map(({ date, asset, shares, price, amount, fee }) => [
      ...(date === undefined ? [] : [date]),
      shares > 0 ? 'buy' : 'sell',
      asset,
      significant(15)(Math.abs(shares)),
      significant(6)(price),
      fixed(2)(amount),
      fixed(2)(fee),
    ]),
  };
}

export const ordersTitle = (orders: Order[], date: string): string =>
  `${orders.length > 0 ? 'Orders' : 'No orders'} at the prices of ${date}`;
