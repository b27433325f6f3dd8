// Rules out the portfolios that cannot lie on a plan whose cost is under a cutoff. Costs are without the constant.
import { argmin, dot, smallest, sum } from '../../core/arrays.js';
import { mayTrade } from '../../model/limits/turnover.js';
import type { PortfolioList } from '../../model/portfolio-list.js';
import type { TrajectoryProblem } from '../../model/trajectory.js';
import type { Run } from '../../solver/run.js';
import { LISTING } from './defaults.js';
import type { Tilted } from './link-prices.js';
import { PeriodBounds, type Survivors } from './period-bounds.js';

/** A problem's portfolios, with the prices on its links and the bound that those gave. */
export interface Listing {
  problem: TrajectoryProblem;
  list: PortfolioList;
  tilted: Tilted[];
  bound: number;
}

export interface Pruned {
  bounds: PeriodBounds;
  survivors: Survivors[];
}

export const stateCount = (survivors: Survivors[]): number => sum(survivors.map(({ index }) => index.length));

/** `swept` gets each period's most promising portfolios after every sweep, and may lower the cutoff. */
export async function prune(
  { problem, list, tilted, bound }: Listing,
  cutoff: () => number,
  run: Run,
  swept?: (pools: number[][], survivors: Survivors[]) => void,
): Promise<Pruned | 'none' | 'stopped'> {
  const { costs, periods, initial } = problem;
  const [scratch, last] = [new Float64Array(list.count), periods.length - 1];
  const survivors = tilted.map(({ tilt, lowest }, t): Survivors => {
    const ceiling = lowest + cutoff() - bound;
    const { index, cost } = list.search(t, { tilt, ceiling, before: t === 0 ? initial : undefined });
    const costOf = (value: number, k: number): number =>
      t > 0 || mayTrade(problem, 0, initial, list.at(index[k])) ? value - dot(tilt, list.at(index[k])) : Infinity;
    return { index, cost: cost.map(costOf) };
  });
  const bounds = new PeriodBounds(problem, list, tilted);
  const pools: number[][] = [];
  for (let sweep = 0, before = Infinity; sweep < LISTING.mostSweeps; sweep++) {
    const step = sweep % 2 === 0 ? 1 : -1;
    for (let t = step > 0 ? 0 : last; t >= 0 && t <= last; t += step) {
      const through = bounds.tighten(t, survivors[t], cutoff(), scratch);
      if (through.length === 0) return 'none';
      run.prove(through[argmin(through)] + costs.constant);
      if (swept) pools[t] = smallest(through, LISTING.pool).map((k) => survivors[t].index[k]);
      if (periods[t + step] !== undefined) bounds.extend(t, t + step);
      if (await run.shouldStop()) return 'stopped';
    }
    swept?.(pools, survivors);
    // Stop only after a backward sweep, which leaves `bounds.ahead` current for the recursion, once pruning has slowed.
    if (step > 0) continue;
    const links = sum(survivors.map(({ index }, t) => index.length * (survivors[t + 1]?.index.length ?? 0)));
    if (
      (before - links) / LISTING.pairsWorthAVisit < stateCount(survivors) ||
      links < LISTING.fewPairs * periods.length
    )
      break;
    before = links;
  }
  return { bounds, survivors };
}
