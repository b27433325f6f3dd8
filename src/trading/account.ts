import { dot, sum } from '../core/arrays.js';
import { Decimal } from '../core/decimal.js';
import { periodsPerYear } from '../market/calendar.js';
import { sharpeRatio, yearlyVolatility } from '../market/performance.js';
import type { PriceTable } from '../market/prices.js';
import { returnsOf } from '../market/returns.js';
import { hasPrice, isListed, tradePrice } from '../market/universe.js';
import type { Fees } from '../model/fees.js';
import { cashAfter, feesOf, ordersFor, type Order, type Quotes } from '../problems/orders.js';
import type { Position } from '../problems/rebalancing.js';
import { affordablePart } from './affordable.js';

export type DatedOrder = Order & { date: string };

/**
 * Annualised where that has a meaning. Turnover and fees are shares of wealth a year, the first purchase included.
 * Fees include market impact, and Sharpe counts only the return beyond that of cash.
 */
export interface AccountFigures {
  return: number;
  volatility: number;
  sharpe: number;
  drawdown: number;
  turnover: number;
  fees: number;
}

/** The fees, whose `impact` is for amounts that are weights, the yearly interest on cash, and the assets never to trade. */
interface AccountTerms extends Fees {
  cashRate?: number;
  keep?: number[];
}

/**
 * Shares and cash that drift with the prices between trades. Shares are valued and traded at their quoted prices. Where
 * the table's prices are adjusted, splits and dividends arrive as more shares.
 */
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
  /** What one share of each asset costs today. */
  private prices: number[];
  /** What cash earns from one row of prices to the next. */
  private readonly interest: number;

  constructor(
    private readonly table: PriceTable,
    public day: number,
    { shares, cash }: Position,
    private readonly terms: AccountTerms,
  ) {
    [this.shares, this.cash] = [shares, cash];
    this.prices = table.assets.map((_, n) => tradePrice(table, n, day));
    this.interest = terms.cashRate ? (1 + terms.cashRate) ** (1 / periodsPerYear(table)) - 1 : 0;
    this.opening = this.wealth;
  }

  get quotes(): Quotes {
    const { fee, sellFee, fixedFee, impact } = this.terms;
    const { prices, wealth } = this;
    return {
      fee,
      sellFee,
      fixedFee,
      impact: impact && wealth > 0 ? impact / wealth : 0,
      assets: this.table.assets,
      prices,
    };
  }

  get wealth(): number {
    return this.cash + dot(this.shares, this.prices);
  }

  get weights(): number[] {
    const { quotes, wealth } = this;
    return this.shares.map((count, n) => (count * quotes.prices[n]) / wealth);
  }

  /** The return of each day so far, beyond that of cash. */
  get returns(): Float64Array {
    return returnsOf(Float64Array.from(this.equity)).map((gain) => gain - this.interest);
  }

  /** Whether an asset has a price of its own today, and is not one to keep. */
  mayTrade(asset: number): boolean {
    return hasPrice(this.table, asset, this.day) && !this.terms.keep?.includes(asset);
  }

  /** Trades some shares of each asset at today's close, and pays the fees. */
  trade(traded: number[]): void {
    const barred = traded.findIndex((count, n) => count !== 0 && !this.mayTrade(n));
    if (barred >= 0) throw new Error(`${this.table.assets[barred]} may not be traded on ${this.table.dates[this.day]}`);
    this.settle(traded);
  }

  private settle(traded: number[]): void {
    const { quotes, wealth } = this;
    const orders = ordersFor(quotes, traded);
    if (orders.length === 0) return;
    this.turnover += sum(orders.map(({ amount }) => Math.abs(amount))) / wealth;
    this.paid += (feesOf(orders) + sum(orders.map(({ impact = 0 }) => impact))) / wealth;
    this.cash = cashAfter(quotes, this.cash, traded).toNumber();
    this.shares = this.shares.map((count, n) => (traded[n] ? Decimal.of(count).plus(traded[n]).toNumber() : count));
    this.orders.push(...orders.map((order) => ({ date: this.table.dates[this.day], ...order })));
  }

  /**
   * Trades to these weights of what is left after the fees, in fractions of shares. The rest stays in cash. What may not
   * be traded stays as it is, and the other assets share the difference.
   */
  weigh(weights: number[]): void {
    const { quotes, shares, prices } = this;
    const wealth = Math.max(0, this.wealth);
    const isFree = shares.map((_, n) => this.mayTrade(n));
    const ifFree = (values: number[]): number[] => values.map((value, n) => (isFree[n] ? value : 0));
    const held = shares.map((count, n) => count * prices[n]);
    const room = Math.max(0, sum(weights) * wealth - (sum(held) - sum(ifFree(held))));
    const scale = room / (sum(ifFree(weights)) || 1);
    const wanted = ifFree(weights).map((weight) => weight * scale);
    const part = affordablePart(quotes, this.cash, ifFree(held), wanted, Math.max(0, 1 - sum(weights)) * wealth);
    this.trade(ifFree(wanted.map((amount, n) => (part * amount) / prices[n] - shares[n])));
  }

  /** Sells whatever has stopped, unless it is kept. The table repeats its last price. */
  sellStopped(): void {
    const { table, day, terms } = this;
    const stays = (n: number): boolean => isListed(table, n, day) || Boolean(terms.keep?.includes(n));
    if (table.listings) this.settle(this.shares.map((count, n) => (count === 0 || stays(n) ? 0 : -count)));
  }

  driftTo(day: number): void {
    const { table } = this;
    while (this.day < day) {
      const [before, today] = [this.prices, ++this.day];
      this.prices = table.assets.map((_, n) => tradePrice(table, n, today));
      if (table.unadjusted)
        this.shares = this.shares.map((count, n) => {
          const growth = (table.prices[n][today] / this.prices[n]) * (before[n] / table.prices[n][today - 1]);
          return Math.abs(growth - 1) < 1e-12 ? count : count * growth;
        });
      this.cash *= 1 + this.interest;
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
