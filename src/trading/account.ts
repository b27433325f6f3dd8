import { dot, sum } from '../core/arrays.js';
import { Decimal } from '../core/decimal.js';
import { periodsPerYear } from '../market/calendar.js';
import { sharpeRatio, yearlyVolatility } from '../market/performance.js';
import type { PriceTable } from '../market/prices.js';
import { returnsOf } from '../market/returns.js';
import { isListed } from '../market/universe.js';
import type { Fees } from '../model/fees.js';
import { cashAfter, feesOf, ordersFor, type Order, type Quotes } from '../problems/orders.js';
import type { Position } from '../problems/rebalancing.js';
import { affordablePart } from './affordable.js';

export type DatedOrder = Order & { date: string };

/** Annualised where that has a meaning. Turnover and fees are shares of wealth a year, the first purchase included. */
export interface AccountFigures {
  return: number;
  volatility: number;
  sharpe: number;
  drawdown: number;
  turnover: number;
  fees: number;
}

/** Shares and cash that drift with the prices between trades. */
export class Account implements Position {
  shares: number[];
  cash: number;
  /** Every trade so far. */
  readonly orders: DatedOrder[] = [];
  /** Wealth at each day's close, before that day's rebalancing, as a multiple of the first. */
  readonly equity = [1];
  private readonly opening: number;
  private turnover = 0;
  private paid = 0;

  constructor(
    private readonly table: PriceTable,
    public day: number,
    { shares, cash }: Position,
    private readonly fees: Fees,
  ) {
    [this.shares, this.cash] = [shares, cash];
    this.opening = this.wealth;
  }

  get quotes(): Quotes {
    return { ...this.fees, assets: this.table.assets, prices: this.table.prices.map((series) => series[this.day]) };
  }

  get wealth(): number {
    return this.cash + dot(this.shares, this.quotes.prices);
  }

  get weights(): number[] {
    const { quotes, wealth } = this;
    return this.shares.map((count, n) => (count * quotes.prices[n]) / wealth);
  }

  /** The return of each day so far. */
  get returns(): Float64Array {
    return returnsOf(Float64Array.from(this.equity));
  }

  /** Trades some shares of each asset at today's close, and pays the fees. */
  trade(traded: number[]): void {
    const { quotes, wealth } = this;
    const orders = ordersFor(quotes, traded);
    if (orders.length === 0) return;
    this.turnover += sum(orders.map(({ amount }) => Math.abs(amount))) / wealth;
    this.paid += feesOf(orders) / wealth;
    this.cash = cashAfter(quotes, this.cash, traded).toNumber();
    this.shares = this.shares.map((count, n) => (traded[n] ? Decimal.of(count).plus(traded[n]).toNumber() : count));
    this.orders.push(...orders.map((order) => ({ date: this.table.dates[this.day], ...order })));
  }

  /** Trades to these weights of what is left after the fees, in fractions of shares. */
  weigh(weights: number[]): void {
    const { quotes, wealth, shares } = this;
    const wanted = weights.map((weight) => weight * Math.max(0, wealth));
    const part = affordablePart(
      quotes,
      this.cash,
      shares.map((count, n) => count * quotes.prices[n]),
      wanted,
    );
    this.trade(wanted.map((amount, n) => (part * amount) / quotes.prices[n] - shares[n]));
  }

  /** Sells whatever has no price today. The table repeats its last one. */
  sellStopped(): void {
    const { table, day } = this;
    if (table.listings)
      this.trade(this.shares.map((count, n) => (count === 0 || isListed(table, n, day) ? 0 : -count)));
  }

  driftTo(day: number): void {
    while (this.day < day) {
      this.day++;
      this.sellStopped();
      this.equity.push(this.wealth / this.opening);
    }
  }

  figures(): AccountFigures {
    const { equity, returns } = this;
    const year = periodsPerYear(this.table);
    const years = (equity.length - 1) / year;
    let [peak, drawdown] = [0, 0];
    for (const value of equity) drawdown = Math.max(drawdown, 1 - value / (peak = Math.max(peak, value)));

    return {
      return: Math.max(0, equity.at(-1)!) ** (1 / years) - 1,
      volatility: yearlyVolatility(returns, year),
      sharpe: sharpeRatio(returns, year),
      drawdown,
      turnover: this.turnover / years,
      fees: this.paid / years,
    };
  }
}
