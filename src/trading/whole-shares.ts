// Turns target weights into trades that a broker takes.
import { argmin, dot, range } from '../core/arrays.js';
import { FINE_UNITS } from '../problems/dynamic/rebalancing.js';
import { cashAfter, type Quotes } from '../problems/orders.js';
import type { Position } from '../problems/rebalancing.js';
import { affordablePart } from './affordable.js';

/**
 * The shares to trade of each asset, in whole lots, that come nearest to the weights without taking more than the cash,
 * fees included. An asset whose weight is 0 is sold to the last fraction of a share.
 */
export function wholeShareTrades(quotes: Quotes, { shares, cash }: Position, weights: number[], lot: number): number[] {
  const { prices } = quotes;
  const wealth = cash + dot(shares, prices);
  const held = shares.map((count, n) => count * prices[n]);
  // A change of less than one unit is only the rounding of today's weight.
  const isKept = weights.map(
    (weight, n) => weight > 0 && held[n] > 0 && Math.abs(weight - held[n] / wealth) < 1 / FINE_UNITS,
  );
  const unlessKept = (amounts: number[]): number[] => amounts.map((amount, n) => (isKept[n] ? 0 : amount));
  const part = affordablePart(quotes, cash, unlessKept(held), unlessKept(weights.map((weight) => weight * wealth)));
  const ideal = unlessKept(weights.map((weight, n) => (part * weight * wealth) / prices[n] - shares[n]));
  const traded = ideal.map((count, n) =>
    weights[n] === 0 ? 0 - shares[n] : lot * Math.max(Math.round(count / lot), -Math.floor(shares[n] / lot)) + 0,
  );
  // Where rounding up overspends, the holding that is furthest above its target gives up a lot.
  while (cashAfter(quotes, cash, traded).sign < 0) {
    const open = range(shares.length).filter((n) => shares[n] + traded[n] >= lot);
    const n = open[argmin(open.map((each) => (ideal[each] - traded[each]) * prices[each]))];
    // One lot would be lost in the rounding of a vast number of shares.
    traded[n] -= lot * Math.max(1, Math.floor((1e-13 * Math.max(shares[n], traded[n])) / lot));
  }
  return traded;
}
