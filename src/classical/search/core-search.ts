import { mean, range } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import { isGross } from '../../model/limits/gross.js';
import { isNet } from '../../model/limits/net.js';
import type { TrajectoryProblem } from '../../model/trajectory.js';
import { PeriodTree, type PeriodCost } from '../exact/period-tree.js';
import { costOf } from '../exact/tree-search.js';
import { CoreWalker } from './core-walk.js';
import { CORES, drawBetween } from './defaults.js';
import type { TabuModel } from './tabu.js';

export const suitsCores = ({ assets, limits, turnover }: TrajectoryProblem): boolean =>
  assets.length >= CORES.assets[0] &&
  assets.length <= CORES.assets[1] &&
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
    const shift =
      model.scale * this.shifts[period] +
      CORES.roundingShift * mean(range(assets).map((n) => quadratic[n * assets + n]));
    return { quadratic, shift, table };
  }

  /** The best few portfolios on one walk, the best first. Its settings are drawn, since the best depend on the risk. */
  search(period: number, table: Float64Array, start: Int32Array, steps: number, random: Random): Int32Array[] {
    const cost = this.periodCost(period, table);
    const tenure = ({ steps, assetsPerStep }: (typeof CORES)['gainTenure' | 'lossTenure']): number =>
      Math.ceil(Math.min(drawBetween(steps, random), start.length / assetsPerStep));
    const walk = {
      size: Math.round(drawBetween(CORES.size, random) * CORES.largest),
      greed: drawBetween(CORES.greed(start.length), random),
      steps: CORES.stepsForOne * steps,
      gainTenure: tenure(CORES.gainTenure),
      lossTenure: tenure(CORES.lossTenure),
    };
    const found = this.walker.search(cost, this.tree.begin(cost, start), start, walk, random);
    return found.sort((a, b) => costOf(this.model, cost, a) - costOf(this.model, cost, b));
  }
}
