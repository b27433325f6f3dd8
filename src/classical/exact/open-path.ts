// The shortest path through lists that hold only each period's cheapest portfolios. One more state, the open one, stands
// for all the others: it costs the list's floor, and its links cost the least that a link can. The path's cost is thus a
// bound on every plan, and if the path has no open state it is the optimum.
import { range, sum } from '../../core/arrays.js';
import { tradeCost } from '../../model/costs.js';
import { levelCount, type TrajectoryProblem } from '../../model/trajectory.js';
import type { Run } from '../../solver/run.js';
import type { TreeOutcome } from './tree-search.js';

export type PeriodList = Pick<TreeOutcome, 'found' | 'floor'>;

/** A way into a period. It ends in the open state if it has no portfolio. */
interface Arrival {
  cost: number;
  portfolio?: Int32Array;
  from?: Arrival;
}

/** A link's cost, less the price of its trades: `least`, and for a change d of asset n, table[n · width + levels − 1 + d] ≥ 0. */
function pricedLink(problem: TrajectoryProblem, prices: Float64Array, t: number) {
  const [assets, levels] = [problem.assets.length, levelCount(problem)];
  const width = 2 * levels - 1;
  const table = new Float64Array(assets * width).fill(Infinity);
  const leasts = range(assets).map((n) => {
    const [at, span] = [t * assets + n, problem.upper[n] - problem.lower[n]];
    const changes = range(2 * span + 1).map((k) => k - span);
    const costs = changes.map((change) => tradeCost(problem.costs, at, change) - prices[at] * change);
    const least = Math.min(...costs);
    changes.forEach((change, k) => (table[n * width + levels - 1 + change] = costs[k] - least));
    return least;
  });
  return { table, least: sum(leasts), centre: (n: number): number => n * width + levels - 1 };
}

/** The cheapest ways into a period's states, given those into the period before, which are in ascending order. */
async function extend(
  problem: TrajectoryProblem,
  link: ReturnType<typeof pricedLink>,
  before: Arrival[],
  { found, floor }: PeriodList,
  run: Run,
): Promise<Arrival[] | undefined> {
  const assets = problem.assets.length;
  const { table, least, centre } = link;
  const centres = Int32Array.from(range(assets), centre);
  const arrivals: Arrival[] = [{ cost: before[0].cost + least + floor, from: before[0] }];
  // The open state can go anywhere that another can, at no more cost, so no path that is dearer than it matters.
  const open = before.at(-1)!;
  for (const [k, { portfolio, cost }] of found.entries()) {
    let [best, from] = [Math.min(open.cost, arrivals[0].cost - least - cost), open];
    for (let i = 0; i < before.length - 1 && before[i].cost < best; i++) {
      const source = before[i].portfolio!;
      let total = before[i].cost;
      for (let n = 0; n < assets && total < best; n++) total += table[centres[n] + portfolio[n] - source[n]];
      if (total < best) [best, from] = [total, before[i]];
    }
    arrivals.push({ cost: (from === open ? open.cost : best) + least + cost, portfolio, from });
    if (k % 64 === 63 && (await run.shouldStop())) return undefined;
  }
  return cheaperThanOpen(arrivals);
}

/** The arrivals in ascending order, up to the open one, which is given first. */
function cheaperThanOpen([open, ...others]: Arrival[]): Arrival[] {
  return [...others.filter(({ cost }) => cost < open.cost).sort((a, b) => a.cost - b.cost), open];
}

/** The path's cost, without the objective's constant, and its portfolio in each period. None if the run stops. */
export async function openPath(
  problem: TrajectoryProblem,
  prices: Float64Array,
  lists: PeriodList[],
  run: Run,
): Promise<{ cost: number; portfolios: (Int32Array | undefined)[] } | undefined> {
  let arrivals: Arrival[] | undefined = cheaperThanOpen([{ cost: lists[0].floor }, ...lists[0].found]);
  for (let t = 1; t < lists.length && arrivals; t++)
    arrivals = await extend(problem, pricedLink(problem, prices, t), arrivals, lists[t], run);
  if (!arrivals) return undefined;
  const portfolios: (Int32Array | undefined)[] = [];
  for (let arrival: Arrival | undefined = arrivals[0]; arrival; arrival = arrival.from)
    portfolios.unshift(arrival.portfolio);
  return { cost: arrivals[0].cost, portfolios };
}
