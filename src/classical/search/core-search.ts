import { mean, range } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import { isGross } from '../../model/limits/gross.js';
import { isNet } from '../../model/limits/net.js';
import type { TrajectoryProblem } from '../../model/trajectory.js';
import { PeriodTree, type PeriodCost } from '../exact/period-tree.js';
import { costOf } from '../exact/tree-search.js';
import { CoreWalker, LARGEST_CORE } from './core-walk.js';
import type { TabuModel } from './tabu.js';

/** With fewer assets a walk among all of them is as quick, and with more the fractional optimum takes too long. */
const [FEWEST_ASSETS, MOST_ASSETS] = [20, 1000];

/** Steps on a core that take about as long as one among all the assets. */
const STEPS_FOR_ONE = 8;

export const suitsCores = ({ assets, limits, turnover }: TrajectoryProblem): boolean =>
  assets.length >= FEWEST_ASSETS &&
  assets.length <= MOST_ASSETS &&
  !turnover &&
  limits.every((limit) => isNet(limit) || isGross(limit));

/** Searches one period at a time: it solves the period in fractions, and walks on the core that this reveals. */
export class CoreSearch {
  private readonly tree: PeriodTree;
  private readonly walker: CoreWalker;
  private readonly quadratic: Float64Array;

  constructor(
    private readonly model: TabuModel,
    private readonly shifts: number[],
  ) {
    this.tree = new PeriodTree(model);
    this.walker = new CoreWalker(model);
    this.quadratic = new Float64Array(model.lower.length ** 2);
  }

  private periodCost(period: number, table: Float64Array): PeriodCost {
    const { quadratic, model } = this;
    const [assets, matrix] = [model.lower.length, model.matrices[period]];
    const width = matrix.length / assets;
    for (let n = 0; n < assets; n++)
      for (let m = 0; m < assets; m++) quadratic[n * assets + m] = matrix[n * width + m] / 2;
    // The matrices are in single precision, whose rounding a small shift covers.
    const shift = model.scale * this.shifts[period] + 1e-5 * mean(range(assets).map((n) => quadratic[n * assets + n]));
    return { quadratic, shift, table };
  }

  /** The best few portfolios on one walk, the best first. Its settings are drawn, since the best depend on the risk. */
  search(period: number, table: Float64Array, start: Int32Array, steps: number, random: Random): Int32Array[] {
    const cost = this.periodCost(period, table);
    const between = (low: number, high: number): number => low * (high / low) ** random.uniform();
    const walk = {
      size: Math.round(between(0.4, 1) * LARGEST_CORE),
      greed: between(3, Math.max(4, 1.6 * Math.sqrt(start.length))),
      steps: STEPS_FOR_ONE * steps,
      gainTenure: Math.ceil(Math.min(between(8, 30), start.length / 2)),
      lossTenure: Math.ceil(Math.min(between(3, 8), start.length / 6)),
    };
    const found = this.walker.search(cost, this.tree.begin(cost, start), start, walk, random);
    return found.sort((a, b) => costOf(this.model, cost, a) - costOf(this.model, cost, b));
  }
}
