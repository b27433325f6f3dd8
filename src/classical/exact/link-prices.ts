// Lagrangian relaxation of the links, which are the trades that join one period to the next, over a list of portfolios.
import { dot, sum } from '../../core/arrays.js';
import type { PortfolioList } from '../../model/portfolio-list.js';
import type { TrajectoryProblem } from '../../model/trajectory.js';
import type { Run } from '../../solver/run.js';
import { LISTING } from './defaults.js';
import { Pricing, WorkingSet } from './pricing.js';

/** One period's part of the bound in pricing.ts. */
export interface Tilted {
  tilt: Float64Array;
  lowest: number;
}

/**
 * Finds good prices by column generation: many cheap steps on a small working set of portfolios, then one scan of all
 * of them to add those that the new prices favour. `offer` is given each period's favourites, to make a plan of them.
 */
export async function priceLinks(
  problem: TrajectoryProblem,
  list: PortfolioList,
  run: Run,
  offer: (favourites: number[][]) => void,
): Promise<Tilted[]> {
  const pricing = new Pricing(problem);
  const working = problem.periods.map(() => new WorkingSet());
  const { constant } = problem.costs;
  let best = { bound: -Infinity, periods: [] as Tilted[] };
  for (let round = 0, promised = Infinity; round < LISTING.mostRounds; round++) {
    const favourites: number[][] = [];
    const periods: Tilted[] = [];
    let reach = Infinity;
    for (let t = 0; t < working.length; t++) {
      const tilt = pricing.tilt(t);
      const found = list.search(t, { most: LISTING.batch, tilt, before: t === 0 ? problem.initial : undefined });
      favourites.push([...found.index]);
      periods.push({ tilt, lowest: found.cost[0] });
      reach = Math.min(reach, (found.cost[LISTING.batch - 1] ?? Infinity) - found.cost[0]);
      working[t].add(
        [...found.index].map((s, k) => ({ portfolio: list.at(s), cost: found.cost[k] - dot(tilt, list.at(s)) })),
      );
      if (await run.shouldStop()) break;
    }
    offer(favourites);
    if (run.stopped !== 'done') break;

    const bound = pricing.links() + sum(periods.map(({ lowest }) => lowest));
    const gain = bound - best.bound;
    if (gain > 0) best = { bound, periods };
    run.prove(bound + constant);
    // Stop when the prices have settled, or when no portfolio outside the favourites can be on a better plan.
    const gap = run.incumbent - constant - best.bound;
    if ((gain > 0 && gap <= reach) || Math.max(gain, promised - bound) < LISTING.leastGain * gap) break;
    promised = pricing.ascend(working, run.incumbent - constant);
  }
  return best.periods;
}
