import { argmin } from '../../core/arrays.js';
import { periodCost } from '../../model/costs.js';
import { PortfolioList } from '../../model/portfolio-list.js';
import { canList, countPortfolios } from '../../model/portfolios.js';
import { periodProblem, planOf, type TrajectoryProblem } from '../../model/trajectory.js';
import { Run } from '../../solver/run.js';
import { NO_PORTFOLIO, noOptions, trajectorySolver } from '../../solver/solver.js';
import { firstPortfolio } from '../first-portfolio.js';
import { MYOPIC_WALKS } from './defaults.js';
import { tooManyLevels } from './pooled-search.js';
import { costTable, Tabu, tabuModel } from './tabu.js';
import { searchByTransfers } from './transfer-search.js';
import { suitsTransfers } from './transfers.js';

type Chooser = (period: number) => Int32Array | Promise<Int32Array>;

const listable = (problem: TrajectoryProblem): boolean => canList(problem, countPortfolios(problem));

function byListing(problem: TrajectoryProblem): Chooser | string {
  const list = new PortfolioList(problem);
  if (list.count === 0) return NO_PORTFOLIO;
  return (t) => list.at(list.search(t, { most: 1 }).index[0]);
}

function bySearch(problem: TrajectoryProblem, run: Run): Chooser | string {
  const origin = firstPortfolio(problem, run);
  if (typeof origin === 'string') return origin;
  const model = tabuModel(problem);
  const tabu = new Tabu(model);
  return (t) => {
    const table = costTable(model, t, undefined, undefined);
    const found = MYOPIC_WALKS.map((walk) => tabu.search(t, table, origin, walk, run.random));
    return found[argmin(found.map((portfolio) => periodCost(problem.costs, t, portfolio)))];
  };
}

function byTransfers(problem: TrajectoryProblem, run: Run): Chooser {
  return async (t) => {
    const period = periodProblem(problem, t);
    const found = new Run(period, { seed: run.seed, ...run.stops });
    await searchByTransfers(period, found, { pool: 1 });
    if (found.stopped === 'time limit') run.cutShort();
    return found.best!.answer;
  };
}

export const myopic = trajectorySolver({
  name: 'myopic',
  summary: "Each period's own best portfolio, blind to trading costs: the baseline",
  options: noOptions,
  traits: { row: 'baseline', fineUnits: true },
  declines(problem) {
    if (problem.turnover) return 'it is blind to trading, and so to a cap on turnover';
    const reason = tooManyLevels(problem);
    return reason && !suitsTransfers(problem) && !listable(problem) ? reason : undefined;
  },
  async solve(problem, run) {
    const listed = listable(problem);
    const choose = listed
      ? byListing(problem)
      : suitsTransfers(problem)
        ? byTransfers(problem, run)
        : bySearch(problem, run);
    if (typeof choose === 'string') return { notes: [choose], details: {} };
    const plan: Int32Array[] = [];
    // After a stop, the remaining periods repeat the last portfolio chosen.
    for (const t of problem.periods.keys())
      plan.push(t > 0 && (await run.shouldStop()) ? plan[t - 1] : await choose(t));
    run.offer(planOf(plan));
    // The last period's search may have been cut short too.
    if (!listed) run.isOver();
    return {
      notes: listed ? [] : ["Too many portfolios to list: each period's is the best that a search found."],
      details: {},
    };
  },
});
