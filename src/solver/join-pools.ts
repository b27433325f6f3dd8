import { argmin } from '../core/arrays.js';
import { linkCost } from '../model/costs.js';
import { mayTrade } from '../model/limits/turnover.js';
import { planOf, type TrajectoryProblem } from '../model/trajectory.js';

/** A candidate portfolio for one period, with its cost there apart from trading. */
export interface Candidate {
  portfolio: Int32Array;
  cost: number;
}

type Pools = readonly (readonly Candidate[])[];

/** The cheapest path to each member of a pool, its own cost included, and the member that it comes from. */
interface Arrivals {
  cost: Float64Array;
  from: Int32Array;
}

/**
 * Extends the paths from `sources` to `targets`, paying the trades into period `link`. Trading costs are symmetric, so
 * this serves in both directions of time.
 */
function extend(
  problem: TrajectoryProblem,
  link: number,
  before: Float64Array,
  sources: readonly Candidate[],
  targets: readonly Candidate[],
): Arrivals {
  const { costs } = problem;
  const assets = targets[0].portfolio.length;
  const order = Int32Array.from(before.keys()).sort((a, b) => before[a] - before[b]);
  // Where no trade can earn money, an arrival that is already dearer than the best path ends the scan.
  const canEarn = costs.tradeSquare.subarray(link * assets, (link + 1) * assets).some((rate) => rate < 0);
  const from = new Int32Array(targets.length);
  const cost = Float64Array.from(targets, (target, j) => {
    let best = Infinity;
    for (let k = 0; k < order.length; k++) {
      const i = order[k];
      if (before[i] >= best && !canEarn) break;
      const total = before[i] + linkCost(costs, link, sources[i].portfolio, target.portfolio);
      if (total < best && mayTrade(problem, link, sources[i].portfolio, target.portfolio)) [best, from[j]] = [total, i];
    }
    return best + target.cost;
  });
  return { cost, from };
}

function forwards(problem: TrajectoryProblem, pools: Pools): { plan: Int32Array; arrivals: Arrivals[] } {
  const { costs, initial } = problem;
  const arrivals: Arrivals[] = [
    {
      cost: Float64Array.from(pools[0], ({ portfolio, cost }) =>
        mayTrade(problem, 0, initial, portfolio) ? cost + linkCost(costs, 0, initial, portfolio) : Infinity,
      ),
      from: new Int32Array(),
    },
  ];
  for (let t = 1; t < pools.length; t++)
    arrivals.push(extend(problem, t, arrivals[t - 1].cost, pools[t - 1], pools[t]));
  const path: Int32Array[] = [];
  for (let t = pools.length - 1, j = argmin(arrivals[t].cost); t >= 0; j = arrivals[t--].from[j])
    path[t] = pools[t][j].portfolio;
  return { plan: planOf(path), arrivals };
}

/**
 * The best plan that takes each period's portfolio from that period's pool: a shortest path. No pool may be empty.
 * If no path keeps the cap on turnover, the plan does not either.
 */
export function joinPools(problem: TrajectoryProblem, pools: Pools): Int32Array {
  return forwards(problem, pools).plan;
}

/** The best plan through the pools, with through[t][j], the cost of the best plan that uses member j of pool t. */
export function pathsThrough(problem: TrajectoryProblem, pools: Pools): { plan: Int32Array; through: Float64Array[] } {
  const { plan, arrivals } = forwards(problem, pools);
  const through: Float64Array[] = [];
  let onward: Float64Array = Float64Array.from(pools.at(-1)!, ({ cost }) => cost);
  for (let t = pools.length - 1; t >= 0; t--) {
    through[t] = onward.map((rest, j) => arrivals[t].cost[j] + rest - pools[t][j].cost);
    if (t > 0) onward = extend(problem, t, onward, pools[t], pools[t - 1]).cost;
  }
  return { plan, through };
}
