import { dot, range, sum } from '../core/arrays.js';
import { periodsPerYear } from '../market/calendar.js';
import { sharpeRatio, yearlyVolatility } from '../market/performance.js';
import type { PriceTable } from '../market/prices.js';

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
export class Account {
  /** The weights just after each rebalancing. */
  readonly weights: number[][] = [];
  /** Wealth at each day's close, before that day's trades, as a multiple of the first. */
  readonly equity = [1];
  private readonly opening: number;
  private turnover = 0;
  private paid = 0;

  constructor(
    private readonly table: PriceTable,
    private day: number,
    public shares: number[],
    public cash: number,
    private readonly fee: number,
    private readonly fixedFee: number,
  ) {
    this.opening = this.wealth;
  }

  get prices(): number[] {
    return this.table.prices.map((series) => series[this.day]);
  }

  get wealth(): number {
    return this.cash + dot(this.shares, this.prices);
  }

  private costOf(shares: number[]): { traded: number; fees: number } {
    const amounts = this.prices.map((price, n) => price * Math.abs(shares[n] - this.shares[n]));
    return { traded: sum(amounts), fees: this.fee * sum(amounts) + this.fixedFee * amounts.filter(Boolean).length };
  }

  /** Trades to these shares at today's close. */
  hold(shares: number[]): void {
    const { prices, wealth } = this;
    const { traded, fees } = this.costOf(shares);
    [this.turnover, this.paid] = [this.turnover + traded / wealth, this.paid + fees / wealth];
    [this.shares, this.cash] = [shares, wealth - fees - dot(shares, prices)];
    this.weights.push(shares.map((count, n) => (count * prices[n]) / (wealth - fees)));
  }

  /** Trades to these weights of what is left after the fees, in fractions of shares. */
  weigh(weights: number[]): void {
    const { prices, wealth } = this;
    const sharesOf = (invested: number): number[] => weights.map((weight, n) => (weight * invested) / prices[n]);
    // The fees depend on the trades and the trades on what the fees leave, so this iterates to the fixed point.
    this.hold(
      sharesOf(range(12).reduce((invested) => Math.max(0, wealth - this.costOf(sharesOf(invested)).fees), wealth)),
    );
  }

  driftTo(day: number): void {
    while (this.day < day) {
      this.day++;
      this.equity.push(this.wealth / this.opening);
    }
  }

  figures(): AccountFigures {
    const { equity } = this;
    const year = periodsPerYear(this.table);
    const years = (equity.length - 1) / year;
    const returns = Float64Array.from(equity.slice(1), (value, day) => value / equity[day] - 1);
    let [peak, drawdown] = [0, 0];
    for (const value of equity) drawdown = Math.max(drawdown, 1 - value / (peak = Math.max(peak, value)));

    return {
      return: equity.at(-1)! ** (1 / years) - 1,
      volatility: yearlyVolatility(returns, year),
      sharpe: sharpeRatio(returns, year),
      drawdown,
      turnover: this.turnover / years,
      fees: this.paid / years,
    };
  }
}
