// The K best plans. Pruning with a cutoff above the optimum keeps every plan under that cutoff, so the K shortest paths
// through what is left are the K best plans, provided that there are K of them. If not, the margin is widened.
import { range, sum, toRows } from '../../core/arrays.js';
import { linkCost } from '../../model/costs.js';
import { mayTrade } from '../../model/limits/turnover.js';
import { planOf } from '../../model/trajectory.js';
import { judge } from '../../problems/problem.js';
import { portfolioUnit } from '../../qubo/energy-unit.js';
import type { Run } from '../../solver/run.js';
import { MARGIN } from './defaults.js';
import { prune, type Listing } from './prune.js';
import { cheapestArrivals, type Layer } from './recursion.js';

/** One of the best plans, with its units as [period][asset]. */
export interface RankedPlan {
  objective: number;
  holdings: number[][];
}

/** A path from one period to the end, by its places in the layers. Past the last period there is a single place. */
interface Tail {
  period: number;
  place: number;
  after?: Tail;
}

/** A way into a place: from which place of the layer before, and for how much more than the cheapest way. */
interface Way {
  from: number;
  surplus: number;
}

/** The cheapest path that enters `tail` by its way number `rank`. It costs `excess` more than the shortest path. */
interface Detour {
  tail: Tail;
  rank: number;
  excess: number;
}

/** The shortest paths within `margin` of the first, in order, as indices of the list. Each is found from an earlier one. */
async function shortestPaths(
  { problem, list }: Listing,
  layers: Layer[],
  count: number,
  margin: number,
  run: Run,
): Promise<number[][]> {
  const known = layers.map(() => new Map<number, Way[]>());
  const waysInto = ({ period, place }: Tail): Way[] => {
    if (!known[period - 1].has(place)) {
      const [{ index, cost }, portfolio] = [layers[period - 1], layers[period] && list.at(layers[period].index[place])];
      const link = (before: Int32Array): number =>
        !portfolio
          ? 0
          : mayTrade(problem, period, before, portfolio)
            ? linkCost(problem.costs, period, before, portfolio)
            : Infinity;
      const totals = cost.map((own, from) => own + link(list.at(index[from])));
      const least = totals.reduce((a, b) => Math.min(a, b));
      const ways = totals.flatMap((total, from) => (total - least < margin ? [{ from, surplus: total - least }] : []));
      known[period - 1].set(
        place,
        ways.sort((a, b) => a.surplus - b.surplus),
      );
    }
    return known[period - 1].get(place)!;
  };

  const paths: number[][] = [];
  // The detours that may yet be needed, cheapest first.
  const open: Detour[] = [{ tail: { period: layers.length, place: 0 }, rank: 0, excess: 0 }];
  const consider = (detour: Detour): void => {
    const room = count - paths.length - 1;
    if (!(detour.excess < (open[room - 1]?.excess ?? margin))) return;
    open.splice(open.findLastIndex(({ excess }) => excess <= detour.excess) + 1, 0, detour);
    open.length = Math.min(open.length, room);
  };
  while (paths.length < count && open.length > 0 && !(await run.shouldStop())) {
    const { excess, ...first } = open.shift()!;
    let { tail, rank } = first;
    for (; tail.period > 0; rank = 0) {
      const ways = waysInto(tail);
      if (ways[rank + 1])
        consider({ tail, rank: rank + 1, excess: excess + ways[rank + 1].surplus - ways[rank].surplus });
      tail = { period: tail.period - 1, place: ways[rank].from, after: tail };
    }
    const path: number[] = [];
    for (; tail.after; tail = tail.after) path.push(layers[tail.period].index[tail.place]);
    paths.push(path);
  }
  return paths;
}

/**
 * The `count` best plans, after the run has proven the optimum; all plans if there are fewer. If the run is stopped, it
 * gives those that were proven to be the best by then.
 */
export async function bestPlans(listing: Listing, count: number, run: Run): Promise<RankedPlan[]> {
  const { problem, list, tilted } = listing;
  const [optimum, unit] = [run.incumbent - problem.costs.constant, portfolioUnit(problem)];
  // Plans within rounding of the cutoff may be lost in the pruning, so that is kept clear of the margin.
  const rounding = 1e-11 * (unit + sum(tilted.map(({ lowest }) => Math.abs(lowest))));
  let plans = [run.best!.answer];
  for (let margin = (MARGIN.first * unit) / problem.periods.length; plans.length < count;) {
    const cutoff = optimum + margin + rounding;
    const pruned = await prune(listing, () => cutoff, run);
    const layers = typeof pruned === 'string' ? pruned : await cheapestArrivals(problem, pruned, cutoff, run);
    if (typeof layers === 'string') break;
    const paths = await shortestPaths(listing, layers, count, margin, run);
    if (paths.length > plans.length) plans = paths.map((path) => planOf(path.map((s) => list.at(s))));
    if (margin === Infinity || run.stopped !== 'done') break;
    margin = margin > MARGIN.most * unit * problem.periods.length ? Infinity : MARGIN.growth * margin;
  }
  return plans
    .map((plan) => ({ objective: judge(problem, plan).objective, holdings: toRows(plan, problem.assets.length) }))
    .sort((a, b) => a.objective - b.objective);
}

/** [period][asset]: the units that all the plans hold, or null where they differ. */
export const sharedHoldings = (plans: RankedPlan[]): (number | null)[][] =>
  plans[0].holdings.map((row, t) =>
    range(row.length).map((n) => (plans.every(({ holdings }) => holdings[t][n] === row[n]) ? row[n] : null)),
  );
