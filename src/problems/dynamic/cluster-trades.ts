// How a plan for today trades a cluster. A purchase is split equally among its members, and a sale is taken from them in
// proportion to what is held. Nothing is traded inside a cluster, so the change in its weight is all that pays fees.
import { dot, mean, sum } from '../../core/arrays.js';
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

/** The groups, with each kept asset taken out of its own to stand alone. */
export function withKeptApart(members: number[][], isKept: boolean[]): number[][] {
  return members.flatMap((group) =>
    [group.filter((n) => !isKept[n]), ...group.filter((n) => isKept[n]).map((n) => [n])].filter(({ length }) => length),
  );
}

type Rates = number | number[];

/** Each cluster's rate for purchases, its rate for sales if any differs from that, and its market impact. */
export function clusterRates(
  members: number[][],
  held: number[],
  fees: Fees,
): { linear: Rates; sell?: Rates; impact?: Rates } {
  const { fee, sellFee = fee } = fees;
  // A trade that is split equally among k members has 1/k of the impact.
  const impact = fees.impact ? { impact: members.map(({ length }) => fees.impact! / length) } : {};
  if (typeof fee === 'number' && typeof sellFee === 'number')
    return { linear: fee, ...(sellFee !== fee && { sell: sellFee }), ...impact };
  const linear = members.map((group) => mean(group.map((n) => feeRate(fees, n))));
  const sell = members.map((group) => {
    const [now, rates] = [group.map((n) => held[n]), group.map((n) => feeRate(fees, n, -1))];
    return sum(now) > 0 && group.length > 1 ? dot(now, rates) / sum(now) : mean(rates);
  });
  return { linear, ...(sell.some((rate, c) => rate !== linear[c]) && { sell }), ...impact };
}
