import type { PriceTable } from './prices.js';

/** `[asset][d]` = ln(p[d+1] / p[d]), the return from day d to day d + 1. */
export function logReturns(table: PriceTable): Float64Array[] {
  return table.prices.map((prices) => prices.subarray(1).map((next, day) => Math.log(next / prices[day])));
}

/** `[asset][d]` = p[d+1] / p[d] − 1, the return from day d to day d + 1. */
export function simpleReturns(table: PriceTable): Float64Array[] {
  return table.prices.map(returnsOf);
}

/** The simple returns of one series of prices. */
export function returnsOf(prices: Float64Array): Float64Array {
  return prices.subarray(1).map((next, day) => next / prices[day] - 1);
}
