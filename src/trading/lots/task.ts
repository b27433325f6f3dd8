// The choice of whole shares as it is posed, and the check in exact decimals that every answer must pass.
import { Decimal } from '../../core/decimal.js';
import type { AccountLimit } from '../../problems/account-limits.js';
import { cashAfter, type Quotes } from '../../problems/orders.js';
import type { Position } from '../../problems/rebalancing.js';

/** An account, the terms on which it trades, and what it must meet afterwards. */
export interface LotTask extends Position {
  quotes: Quotes;
  /** Shares in a lot. */
  lot: number;
  isKept: boolean[];
  limits: AccountLimit[];
}

/** The range of the cash. Its upper end is a limit only if it leaves some room. */
export function cashRange({ limits }: LotTask): { min: number; max: number; isFixed: boolean } {
  const { min, max } = limits.find((limit) => limit.kind === 'cash') ?? { min: 0, max: 0 };
  return { min, max, isFixed: min === max };
}

/** Whether trading these shares overspends nothing and leaves the account within every limit, in exact decimals. */
export function meetsExactly(task: LotTask, traded: number[]): boolean {
  const { quotes, shares, limits } = task;
  const amounts = traded.map((count, n) => Decimal.of(count).times(quotes.prices[n]));
  const values = shares.map((count, n) => Decimal.of(count).times(quotes.prices[n]).plus(amounts[n]));
  const cash = cashAfter(quotes, task.cash, traded);
  const wealth = Decimal.sum(values).plus(cash);
  const compare = (value: Decimal, weight: number): number => value.minus(wealth.times(weight)).sign;
  const sizes = amounts.map((amount) => amount.times(amount.sign));
  const meets = (limit: AccountLimit): boolean => {
    switch (limit.kind) {
      case 'weight': {
        const total = Decimal.sum(limit.assets.map((n) => values[n]));
        return compare(total, limit.min) >= 0 && compare(total, limit.max) <= 0;
      }
      case 'minWeight':
        return limit.assets.every((n) => values[n].sign === 0 || compare(values[n], limit.min) >= 0);
      case 'count':
        return values.filter(({ sign }) => sign > 0).length <= limit.max;
      case 'concentration':
        return compare(Decimal.sum(values.filter((value) => compare(value, limit.threshold) > 0)), limit.max) <= 0;
      case 'turnover': {
        const before = Decimal.sum(values).minus(Decimal.sum(amounts)).plus(task.cash);
        return Decimal.sum(sizes).minus(before.times(limit.max)).sign <= 0;
      }
      case 'cash':
        return compare(cash, limit.min) >= 0 && (limit.min === limit.max || compare(cash, limit.max) <= 0);
      case 'minOrder':
        return sizes.every((size, n) => size.sign === 0 || values[n].sign === 0 || size.minus(limit.min).sign >= 0);
    }
  };
  return cash.sign >= 0 && wealth.sign > 0 && limits.every(meets);
}
