// Orders as a broker takes them: a side and a positive number of shares.
import type { Order } from '../../problems/orders.js';
import type { DatedOrder } from '../../trading/account.js';
import { fixed, significant, type Table } from '../document.js';

const HEADER = ['order', 'asset', 'shares', 'price', 'amount', 'fee'];

const cellsOf = ({ asset, shares, price, amount, fee }: Order): Table['rows'][number] => [
  shares > 0 ? 'buy' : 'sell',
  asset,
  significant(15)(Math.abs(shares)),
  significant(6)(price),
  fixed(2)(amount),
  fixed(2)(fee),
];

/** The orders of one day. The date comes last, so that programs that read the other columns by position still can. */
export const ordersTable = (orders: Order[], date: string): Table => ({
  id: 'orders',
  isSent: true,
  title: `${orders.length > 0 ? 'Orders' : 'No orders'} at the prices of ${date}`,
  header: [...HEADER, 'date'],
  rows: orders.map((order) => [...cellsOf(order), date]),
});

export const orderHistoryTable = (orders: DatedOrder[]): Table => ({
  id: 'orders',
  isSent: true,
  title: 'Orders',
  header: ['date', ...HEADER],
  rows: orders.map((order) => [order.date, ...cellsOf(order)]),
});
