import { argmin } from '../core/arrays.js';
import { linkCost } from '../model/costs.js';
import { planOf, type TrajectoryProblem } from '../model/trajectory.js';

/** A candidate portfolio for one period, with its cost there apart from trading. */
export interface Candidate {
  portfolio: Int32Array;
  cost: number;
}

/** The best plan that takes each period's portfolio from that period's pool: a shortest path. No pool may be empty. */
export function joinPools({ costs, initial }: TrajectoryProblem, pools: readonly (readonly Candidate[])[]): Int32Array {
  const cameFrom: Int32Array[] = [];
  let reached = Float64Array.from(pools[0], ({ portfolio, cost }) => cost + linkCost(costs, 0, initial, portfolio));
  for (let t = 1; t < pools.length; t++) {
    const before = reached;
    const order = Int32Array.from(before.keys()).sort((a, b) => before[a] - before[b]);
    // Where no trade can earn money, an arrival that is already dearer than the best path ends the scan.
    const canEarn = costs.tradeSquare.subarray(t * initial.length, (t + 1) * initial.length).some((rate) => rate < 0);
    const from = new Int32Array(pools[t].length);
    reached = Float64Array.from(pools[t], ({ portfolio, cost }, j) => {
      let best = Infinity;
      for (const i of order) {
        if (before[i] >= best && !canEarn) break;
        const total = before[i] + linkCost(costs, t, pools[t - 1][i].portfolio, portfolio);
        if (total < best) [best, from[j]] = [total, i];
      }
      return best + cost;
    });
    cameFrom[t] = from;
  }
  const path: Int32Array[] = [];
  for (let t = pools.length - 1, j = argmin(reached); t >= 0; j = cameFrom[t--]?.[j]) path[t] = pools[t][j].portfolio;
  return planOf(path);
}
