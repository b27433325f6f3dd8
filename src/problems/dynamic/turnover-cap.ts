// A cap on turnover must not keep cash from being invested, or money from being raised.
import { range, sum } from '../../core/arrays.js';
import { feeRate } from '../../model/fees.js';
import type { Situation } from '../rebalancing.js';
import type { DynamicSpec } from './spec.js';
import { investedUnits } from './uninvested.js';

interface Caps {
  /** The cap of the problem, which also pays for rounding today's weights to whole units. */
  planned?: number;
  /** The cap of today's orders. A first purchase wholly from cash has none. */
  ordered?: number;
  caution?: string;
}

/** The fewest units that must be traded to reach whole units within the budget, and the part that is only rounding. */
function leastTraded(initial: number[], [least, most]: [number, number]): { traded: number; rounding: number } {
  const total = Math.max(least, Math.min(most, sum(initial.map(Math.round))));
  // Whole units are nearest where the largest fractions are rounded up.
  const fractions = initial.map((units) => units % 1).sort((a, b) => b - a);
  const ups = total - sum(initial.map(Math.floor));
  const traded =
    sum(fractions.map((fraction, k) => (k < ups ? 1 - fraction : fraction))) +
    Math.max(0, -ups, ups - fractions.length);
  return { traded, rounding: traded - Math.max(0, least - sum(initial), sum(initial) - most) };
}

/** The caps for a problem whose `maxTurnover` is the user's. `isFine` says whether its units are basis points. */
export function turnoverCaps(
  spec: DynamicSpec,
  { shares, prices, cash, fees, isKept }: Situation,
  options: { cash?: number; lot?: number; minOrder?: number },
  isFine: boolean,
): Caps {
  const { maxTurnover: cap, initial, budget, cashWeight = { min: 0, max: 0 } } = spec;
  if (cap === undefined || !initial) return { planned: cap };
  const { traded, rounding } = leastTraded(initial, investedUnits(spec));
  const isRaised = (isFine || rounding <= cap * budget) && traded > cap * budget + 1e-9;
  const planned = isRaised ? traded / budget : cap;

  const wealth = cash + sum(shares.map((count, n) => count * prices[n]));
  const [excess, lack] = [cash / wealth - cashWeight.max, cashWeight.min - cash / wealth];
  if (excess > cap + 1e-12)
    return {
      planned,
      ordered: excess + 1e-12,
      caution: 'The cap on turnover was raised as far as it takes to invest the cash.',
    };

  // Sales must also pay their own costs, and the last of them is a whole lot.
  const forSale = range(shares.length).filter((n) => shares[n] > 0 && !isKept[n]);
  const rate = Math.max(0, ...forSale.map((n) => feeRate(fees, n, -1))) + 2 * (fees.impact ?? 0) * lack;
  const sales = lack / Math.max(0, 1 - rate);
  if (sales > cap + 1e-12) {
    const { lot = 1, minOrder = 0 } = options;
    const last = minOrder + Math.max(0, ...forSale.map((n) => Math.min(lot, shares[n]) * prices[n]));
    const caution = 'The cap on turnover was raised as far as it takes to raise the cash.';
    return { planned, ordered: sales + last / wealth, caution };
  }
  const caution = "The cap on turnover was raised as far as it takes to round today's weights to whole units.";
  return { planned, ordered: cap, ...(isRaised && options.cash === undefined && { caution }) };
}
