import { grouped } from '../core/limits.js';
import { PortfolioList } from '../model/portfolio-list.js';
import { canList, countPortfolios } from '../model/portfolios.js';
import { planOf } from '../model/trajectory.js';
import { trajectorySolver } from '../solver/solver.js';

export const myopic = trajectorySolver({
  name: 'myopic',
  summary: "Each period's own best portfolio, blind to trading costs: the baseline",
  declines(problem) {
    const count = countPortfolios(problem);
    return canList(problem, count) ? undefined : `${grouped(count)} portfolios a period are too many to list`;
  },
  async solve(problem, run) {
    const list = new PortfolioList(problem);
    if (list.count === 0) return;
    const plan: Int32Array[] = [];
    for (let t = 0; t < problem.periods.length; t++) {
      // Once stopped, it holds on to the last portfolio that it chose.
      plan.push(t > 0 && (await run.shouldStop()) ? plan[t - 1] : list.at(list.search(t, { most: 1 }).index[0]));
    }
    run.offer(planOf(plan));
  },
});
