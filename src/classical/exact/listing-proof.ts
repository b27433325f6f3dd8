// `exact` where each period's portfolios can be listed: dual bounds rule most of them out, and a recursion joins the rest.
import { argmin, dot, range, smallest, sum } from '../../core/arrays.js';
import { grouped } from '../../core/wording.js';
import { periodCost } from '../../model/costs.js';
import { mayTrade, tradedUnits } from '../../model/limits/turnover.js';
import { PortfolioList } from '../../model/portfolio-list.js';
import { canList, countPortfolios } from '../../model/portfolios.js';
import { levelCount, planOf, portfolioOf, type TrajectoryProblem } from '../../model/trajectory.js';
import { joinPools } from '../../solver/join-pools.js';
import type { Run } from '../../solver/run.js';
import { NO_PORTFOLIO, type Outcome } from '../../solver/solver.js';
import { LISTING } from './defaults.js';
import { priceLinks } from './link-prices.js';
import { PeriodBounds, type Survivors } from './period-bounds.js';
import { shortestPath } from './recursion.js';

/** The most portfolios × periods, at 12 bytes each. */
const MOST_STATES = 80_000_000;
const MOST_LEVELS = 256;
/** The most pairs of portfolios × periods under a cap on turnover. */
const MOST_CAPPED_LINKS = 3e9;

/** The portfolios of a period, the sweeps that pruned them, and how many were left over all periods. */
export type ListingDetails = { portfoliosPerPeriod: number; sweeps: number; survivors: number };

export async function proveByListing(problem: TrajectoryProblem, run: Run): Promise<Outcome<ListingDetails>> {
  const { costs, periods } = problem;
  const list = new PortfolioList(problem);
  const details = { portfoliosPerPeriod: list.count, sweeps: 0, survivors: 0 };
  const proven = (): Outcome<ListingDetails> => {
    run.prove(run.incumbent);
    return { details };
  };
  if (list.count === 0) return { notes: [NO_PORTFOLIO], details };
  const last = periods.length - 1;
  if (problem.turnover) {
    // Keeping the portfolio nearest to the initial holdings meets the cap if any plan does.
    const nearest = list.at(argmin(range(list.count).map((s) => tradedUnits(problem.initial, list.at(s)))));
    if (run.offer(planOf(periods.map(() => nearest))).excess > 0) return { notes: [NO_PORTFOLIO], details };
  }
  // When stopped early there are fewer pools than periods, and the last one serves for the rest.
  const offer = (pools: number[][]): void => {
    const candidates = periods.map((_, t) => {
      const portfolios = pools[Math.min(t, pools.length - 1)].map((s) => list.at(s));
      if (run.best) portfolios.push(portfolioOf(problem, run.best.answer, t));
      return portfolios.map((portfolio) => ({ portfolio, cost: periodCost(costs, t, portfolio) }));
    });
    run.offer(joinPools(problem, candidates));
  };

  const tilted = await priceLinks(problem, list, run, offer);
  if (run.stopped !== 'done') return { details };

  // Only plans that beat the best one by more than rounding are kept, so ties are dropped too.
  const magnitude = sum(tilted.map(({ lowest }) => Math.abs(lowest)));
  const cutoff = (): number => run.incumbent - costs.constant - 1e-13 * magnitude;
  const gap = cutoff() + costs.constant - run.bound;
  if (gap <= 0) return proven();

  const scratch = new Float64Array(list.count);
  const survivors = tilted.map(({ tilt, lowest }, t): Survivors => {
    const { index, cost } = list.search(t, {
      tilt,
      ceiling: lowest + gap,
      before: t === 0 ? problem.initial : undefined,
    });
    const costOf = (value: number, k: number): number =>
      t > 0 || mayTrade(problem, 0, problem.initial, list.at(index[k]))
        ? value - dot(tilt, list.at(index[k]))
        : Infinity;
    return { index, cost: cost.map(costOf) };
  });
  const bounds = new PeriodBounds(problem, list, tilted);
  const pools: number[][] = [];
  const states = (): number => sum(survivors.map(({ index }) => index.length));

  for (let before = Infinity; details.sweeps < LISTING.mostSweeps;) {
    const step = details.sweeps++ % 2 === 0 ? 1 : -1;
    for (let t = step > 0 ? 0 : last; t >= 0 && t <= last; t += step) {
      const through = bounds.tighten(t, survivors[t], cutoff(), scratch);
      if (through.length === 0) return proven();
      run.prove(through[argmin(through)] + costs.constant);
      pools[t] = smallest(through, LISTING.pool).map((k) => survivors[t].index[k]);
      if (periods[t + step] !== undefined) bounds.extend(t, t + step);
      if (await run.shouldStop()) return { details };
    }
    offer(pools);
    run.report({ sweep: details.sweeps, bound: run.bound, states: states() });
    // Stop only after a backward sweep, which leaves `bounds.ahead` current for shortestPath, once pruning has slowed.
    if (step > 0) continue;
    const links = sum(survivors.map(({ index }, t) => index.length * (survivors[t + 1]?.index.length ?? 0)));
    if ((before - links) / LISTING.pairsWorthAVisit < states() || links < LISTING.fewPairs * periods.length) break;
    before = links;
  }

  details.survivors = states();
  const path = await shortestPath(problem, bounds, survivors, cutoff(), run);
  if (Array.isArray(path)) run.offer(planOf(path.map((s) => list.at(s))));
  return path === 'stopped' ? { details } : proven();
}

/** Why a problem's portfolios cannot be listed and joined, if they cannot. */
export function declinesListing(problem: TrajectoryProblem): string | undefined {
  const periods = problem.periods.length;
  // This comes first, as counting portfolios in fine units takes longer than a search for them.
  if (periods > 1 && tooFine(problem)) return tooFine(problem);
  const count = countPortfolios(problem);
  if (!canList(problem, count) || count * periods > MOST_STATES)
    return `${grouped(count)} portfolios in each of ${periods} periods are too many to list`;
  if (problem.turnover && count ** 2 * (periods - 1) > MOST_CAPPED_LINKS)
    return `its bounds do not see a cap on turnover, and the trades between ${grouped(count)} portfolios are too many to try`;
  return undefined;
}

export function tooFine(problem: TrajectoryProblem): string | undefined {
  const levels = levelCount(problem);
  return levels > MOST_LEVELS
    ? `a holding takes ${grouped(levels)} values, over the limit of ${MOST_LEVELS}`
    : undefined;
}
