// `exact` where each period's portfolios can be listed. A price on each trade, in place of its cost, separates the
// periods and gives a lower bound, which column generation improves. Every portfolio whose bound is worse than the best
// plan so far is dropped, message passing drops more, and a recursion joins the rest.
import { argmin, range, sum } from '../../core/arrays.js';
import { counted, grouped } from '../../core/wording.js';
import { periodCost } from '../../model/costs.js';
import { tradedUnits } from '../../model/limits/turnover.js';
import { PortfolioList } from '../../model/portfolio-list.js';
import { canList, countPortfolios } from '../../model/portfolios.js';
import { levelCount, planOf, portfolioOf, type TrajectoryProblem } from '../../model/trajectory.js';
import { joinPools } from '../../solver/join-pools.js';
import type { Run } from '../../solver/run.js';
import { NO_PORTFOLIO, type Outcome } from '../../solver/solver.js';
import { bestPlans, sharedHoldings, type RankedPlan } from './best-plans.js';
import { priceLinks } from './link-prices.js';
import type { Survivors } from './period-bounds.js';
import { prune, stateCount } from './prune.js';
import { cheapestArrivals, shortestPath } from './recursion.js';

/** The most portfolios × periods, at 12 bytes each. */
const MOST_STATES = 80_000_000;
const MOST_LEVELS = 256;
/** The most pairs of portfolios × periods under a cap on turnover. */
const MOST_CAPPED_LINKS = 3e9;

export type ListingDetails = {
  /** The portfolios of a period, the sweeps that pruned them, and how many were left over all periods. */
  portfoliosPerPeriod: number;
  sweeps: number;
  survivors: number;
  /** With the option `alternatives`: the best plans in order, proven. Which of some tied plans come last is arbitrary. */
  alternatives?: RankedPlan[];
  /** With them, as [period][asset]: the units that all of them hold, or null where they differ. */
  shared?: (number | null)[][];
};

function shortfallNotes(found: number, wanted: number, run: Run): string[] {
  if (found === wanted) return [];
  return run.stopped === 'done'
    ? [`The problem has only ${counted(found, 'feasible plan')}.`]
    : [`It was stopped when ${grouped(found)} of the ${grouped(wanted)} best plans were proven.`];
}

export async function proveByListing(
  problem: TrajectoryProblem,
  run: Run,
  { alternatives: wanted = 0 }: { alternatives?: number } = {},
): Promise<Outcome<ListingDetails>> {
  const { costs, periods } = problem;
  const list = new PortfolioList(problem);
  const details = { portfoliosPerPeriod: list.count, sweeps: 0, survivors: 0 };
  const stopped = (): Outcome<ListingDetails> => ({ details, notes: shortfallNotes(0, wanted, run) });
  if (list.count === 0) return { notes: [NO_PORTFOLIO], details };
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
  if (run.stopped !== 'done') return stopped();
  const listing = { problem, list, tilted, bound: run.bound - costs.constant };

  // Only plans that beat the best one by more than rounding are kept, so ties are dropped too.
  const magnitude = sum(tilted.map(({ lowest }) => Math.abs(lowest)));
  const cutoff = (): number => run.incumbent - costs.constant - 1e-13 * magnitude;
  const swept = (pools: number[][], survivors: Survivors[]): void => {
    offer(pools);
    run.report({ sweep: ++details.sweeps, bound: run.bound, states: stateCount(survivors) });
  };
  const pruned = cutoff() > listing.bound ? await prune(listing, cutoff, run, swept) : 'none';
  if (typeof pruned !== 'string') details.survivors = stateCount(pruned.survivors);
  const layers = typeof pruned === 'string' ? pruned : await cheapestArrivals(problem, pruned, cutoff(), run);
  if (layers === 'stopped') return stopped();
  if (layers !== 'none') run.offer(planOf(shortestPath(layers).map((s) => list.at(s))));
  run.prove(run.incumbent);
  if (wanted === 0) return { details };

  const alternatives = await bestPlans(listing, wanted, run);
  return {
    details: { ...details, alternatives, shared: sharedHoldings(alternatives) },
    notes: shortfallNotes(alternatives.length, wanted, run),
  };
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
