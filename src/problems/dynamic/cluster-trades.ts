// How a plan for today trades a cluster. A purchase is split equally among its members, and a sale is taken from them in
// proportion to what is held. Nothing is traded inside a cluster, so the change in its weight is all that pays fees.
import { mean, sum } from '../../core/arrays.js';
import { feeRate, type Fees } from '../../model/fees.js';

/** The weights of the assets when their clusters have the weights `targets`. `held` has their weights now. */
export function memberWeights(members: number[][], held: number[], targets: number[]): number[] {
  const weights = held.map(() => 0);
  members.forEach((group, c) => {
    const now = sum(group.map((n) => held[n]));
    for (const n of group) {
      if (group.length === 1) weights[n] = targets[c];
      else weights[n] = targets[c] < now ? (held[n] * targets[c]) / now : held[n] + (targets[c] - now) / group.length;
    }
  });
  return weights;
}

/** Each cluster's rate for purchases, and its rate for sales if any differs from that. */
export function clusterRates(
  members: number[][],
  held: number[],
  fees: Fees,
): { linear: number | number[]; sell?: number[] } {
  if (typeof fees.fee === 'number') return { linear: fees.fee };
  const linear = members.map((group) => mean(group.map((n) => feeRate(fees, n))));
  const sell = members.map((group, c) => {
    const now = sum(group.map((n) => held[n]));
    return now > 0 && group.length > 1 ? sum(group.map((n) => held[n] * feeRate(fees, n))) / now : linear[c];
  });
  return { linear, ...(sell.some((rate, c) => rate !== linear[c]) && { sell }) };
}
