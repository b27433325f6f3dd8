import { sum } from '../../core/arrays.js';
import { holdingCost, tradeCost } from '../../model/costs.js';
import { levelCount, type TrajectoryProblem } from '../../model/trajectory.js';
import type { Run } from '../../solver/run.js';
import { convexShifts } from '../relaxation/convex-risk.js';
import { TREES } from './defaults.js';
import type { PeriodCost } from './period-tree.js';
import { treeSearch, type TreeJob, type TreeOutcome } from './tree-search.js';

export interface TreeRequest extends Pick<TreeJob, 'ceiling' | 'most' | 'allowance'> {
  period: number;
  tilt: Float64Array;
}

/** Runs the trees of a problem's periods, and counts their work. No outcome depends on the number of threads. */
export class PeriodTrees {
  work = 0;
  nodes = 0;
  /** Fractional units near the optimum, period-major, from which each tree starts. */
  readonly starts: Float64Array;
  private shifts: number[] | undefined;

  constructor(
    private readonly problem: TrajectoryProblem,
    private readonly run: Run,
  ) {
    this.starts = new Float64Array(problem.costs.linear.length);
  }

  /** A period's cost with tilt · u added. The first period pays for its trades from the initial holdings. */
  cost(period: number, tilt: Float64Array): PeriodCost {
    const { costs, lower, initial } = this.problem;
    const levels = levelCount(this.problem);
    const table = new Float64Array(lower.length * levels).map((_, entry) => {
      const n = Math.floor(entry / levels);
      const [at, units] = [period * lower.length + n, lower[n] + (entry % levels)];
      return (
        holdingCost(costs, at, units) + tilt[n] * units + (period === 0 ? tradeCost(costs, at, units - initial[n]) : 0)
      );
    });
    this.shifts ??= convexShifts(costs.quadratic);
    return { quadratic: costs.quadratic[period], shift: this.shifts[period], table };
  }

  async search(requests: TreeRequest[]): Promise<TreeOutcome[]> {
    const { run } = this;
    const { lower, upper, limits } = this.problem;
    const jobOf = ({ period, tilt, ...rest }: TreeRequest): TreeJob => ({
      ...rest,
      shape: { lower, upper, limits },
      cost: this.cost(period, tilt),
      start: this.starts.slice(period * lower.length, (period + 1) * lower.length),
      deadline: run.deadline,
    });
    // The trees' work is unknown beforehand, so what they have done so far stands for what is to come.
    const threads = run.threadsFor({ tasks: this.problem.periods.length, seconds: this.work / TREES.workASecond });
    const outcomes = await run.spread(treeSearch, requests.map(jobOf), threads);
    this.work += sum(outcomes.map(({ work }) => work));
    this.nodes += sum(outcomes.map(({ nodes }) => nodes));
    return outcomes;
  }
}
