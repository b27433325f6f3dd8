import { tradeCost } from '../../model/costs.js';
import type { PortfolioList } from '../../model/portfolio-list.js';
import { levelCount, type TrajectoryProblem } from '../../model/trajectory.js';
import type { Tilted } from './link-prices.js';

/** The portfolios of one period that may still lie on a better plan, with their costs apart from trading. */
export interface Survivors {
  index: Int32Array;
  cost: Float64Array;
}

/**
 * Lower bounds by dual decomposition. A plan's cost is split into one part for each period and one chain for each asset:
 *
 *   Σ_t [cost_t(u_t) − Σ_n θ_t(n, u_tn)]  +  Σ_n Σ_t [θ_t(n, u_tn) + trade_tn(u_tn − u_{t−1,n})]
 *
 * The multipliers θ keep each period's bracket at or above 0, so the cheapest chains through a portfolio bound every
 * plan through it. Tables over (asset, units) have the entry n · levels + units − lower[n].
 */
export class PeriodBounds {
  readonly levels: number;
  /** entries[s · assets + n] is the table entry of asset n's holding in portfolio s of the list. */
  readonly entries: Int32Array;
  /** θ_t; Infinity where no surviving portfolio holds that many units. */
  readonly multipliers: Float64Array[];
  /**
   * behind[t][entry] and ahead[t][entry]: the cheapest chain before and after period t through that entry, less θ_t.
   */
  private readonly behind: Float64Array[];
  readonly ahead: Float64Array[];
  private readonly assets: number;

  constructor(
    private readonly problem: TrajectoryProblem,
    list: PortfolioList,
    start: Tilted[],
  ) {
    const assets = (this.assets = problem.assets.length);
    const levels = (this.levels = levelCount(problem));
    this.entries = new Int32Array(list.count * assets);
    for (let i = 0; i < this.entries.length; i++)
      this.entries[i] = (i % assets) * levels + list.units[i] - problem.lower[i % assets];
    const tables = (): Float64Array[] => problem.periods.map(() => new Float64Array(assets * levels));
    [this.behind, this.ahead] = [tables(), tables()];
    this.multipliers = start.map(({ tilt, lowest }) =>
      Float64Array.from({ length: assets * levels }, (_, entry) => {
        const n = Math.floor(entry / levels);
        const units = problem.lower[n] + (entry % levels);
        return units > problem.upper[n] ? Infinity : lowest / assets - tilt[n] * units;
      }),
    );
    for (let t = start.length - 1; t > 0; t--) this.extend(t, t - 1);
  }

  /** Extends the chains by one link, from period `from` to its neighbour `to`. */
  extend(from: number, to: number): void {
    const { levels, assets } = this;
    const chains = to > from ? this.behind : this.ahead;
    const theta = this.multipliers[from];
    const trade = new Float64Array(levels);
    chains[to].fill(Infinity);
    for (let n = 0, row = 0; n < assets; n++, row += levels) {
      for (let d = 0; d < levels; d++) trade[d] = tradeCost(this.problem.costs, Math.max(from, to) * assets + n, d);
      for (let v = row; v < row + levels; v++) {
        const reached = chains[from][v] + theta[v];
        if (reached === Infinity) continue;
        for (let w = row; w < row + levels; w++)
          chains[to][w] = Math.min(chains[to][w], reached + trade[Math.abs(w - v)]);
      }
    }
  }

  /**
   * Drops the portfolios of period t whose bound reaches `cutoff`, and gives the others' bounds. Then it shares each
   * entry's best bound equally among the assets' chains, a step of block coordinate ascent on θ_t.
   */
  tighten(t: number, survivors: Survivors, cutoff: number, bounds: Float64Array): Float64Array {
    const { entries, assets } = this;
    const { index, cost } = survivors;
    const chains = this.behind[t].map((value, entry) => value + this.ahead[t][entry]);
    const best = new Float64Array(chains.length).fill(Infinity);
    let kept = 0;
    for (let k = 0; k < index.length; k++) {
      const row = index[k] * assets;
      let bound = cost[k];
      for (let i = row; i < row + assets; i++) bound += chains[entries[i]];
      if (bound >= cutoff) continue;
      for (let i = row; i < row + assets; i++) if (bound < best[entries[i]]) best[entries[i]] = bound;
      index[kept] = index[k];
      cost[kept] = cost[k];
      bounds[kept++] = bound;
    }
    survivors.index = index.subarray(0, kept);
    survivors.cost = cost.subarray(0, kept);
    this.multipliers[t] = best.map((bound, entry) => (bound === Infinity ? Infinity : bound / assets - chains[entry]));
    return bounds.subarray(0, kept);
  }
}
