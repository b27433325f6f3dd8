import { roughOutlay, type Fees } from '../model/fees.js';

/**
 * The largest part, up to all, of the `wanted` amounts of each asset that can be held once the fees are paid out of the
 * cash and the amounts `held`. The fees depend on the trades, and the trades on what the fees leave. The same part
 * of `reserve` must stay in cash.
 */
export function affordablePart(fees: Fees, cash: number, held: number[], wanted: number[], reserve = 0): number {
  const isAffordable = (part: number): boolean =>
    wanted.reduce((left, amount, n) => left - roughOutlay(fees, n, part * amount - held[n]), cash) >= part * reserve;
  if (isAffordable(1)) return 1;
  let part = 0;
  for (let step = 0.5; step > Number.EPSILON / 4; step /= 2) if (isAffordable(part + step)) part += step;
  return part;
}
