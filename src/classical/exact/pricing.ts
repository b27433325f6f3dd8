// A price p[t][n] on each trade decouples the periods, and gives the lower bound
//
//   Σ_t min_s [cost_t(s) + tilt_t · s]  +  Σ_tn min_Δ [trade_tn(Δ) − p_tn Δ],   tilt_t = p_t − p_{t+1}.
//
// The first period's cost includes its trades from the initial holdings.
import { dot } from '../../core/arrays.js';
import { tradeCost } from '../../model/costs.js';
import type { TrajectoryProblem } from '../../model/trajectory.js';
import type { Candidate } from '../../solver/join-pools.js';
import { ASCENT } from './defaults.js';

/** Some of one period's portfolios, each as its cost followed by its units. */
export class WorkingSet {
  rows = new Float64Array(0);
  private readonly members = new Set<string>();

  /** Each portfolio's `cost` is without the tilt. */
  add(candidates: Candidate[]): void {
    const fresh: number[] = [];
    for (const { portfolio, cost } of candidates) {
      if (!this.members.has(portfolio.join())) fresh.push(cost, ...portfolio);
      this.members.add(portfolio.join());
    }
    const rows = new Float64Array(this.rows.length + fresh.length);
    rows.set(this.rows);
    rows.set(fresh, this.rows.length);
    this.rows = rows;
  }

  /** The least of cost + tilt · units. */
  lowest(tilt: Float64Array): number {
    const row = cheapestRow(this.rows, tilt);
    return this.rows[row] + dot(tilt, this.rows.subarray(row + 1));
  }
}

/** The offset in `rows` of the portfolio with the lowest cost + tilt · units. */
function cheapestRow(rows: Float64Array, tilt: Float64Array): number {
  let lowest = Infinity;
  let best = 0;
  for (let row = 0; row < rows.length; row += tilt.length + 1) {
    let value = rows[row];
    for (let n = 0; n < tilt.length; n++) value += tilt[n] * rows[row + 1 + n];
    if (value >= lowest) continue;
    lowest = value;
    best = row;
  }
  return best;
}

export class Pricing {
  /** Period-major. The first row and an extra last row stay 0: no link leads there. */
  prices: Float64Array;
  private readonly assets: number;

  constructor(private readonly problem: TrajectoryProblem) {
    this.assets = problem.assets.length;
    this.prices = new Float64Array((problem.periods.length + 1) * this.assets);
  }

  tilt(t: number, out = new Float64Array(this.assets)): Float64Array {
    const { prices, assets } = this;
    for (let n = 0; n < assets; n++) out[n] = prices[t * assets + n] - prices[(t + 1) * assets + n];
    return out;
  }

  /** The second sum of the bound, over the links. Its minimising trades are subtracted from the subgradient `slope`. */
  links(slope?: Float64Array): number {
    const { prices, assets, problem } = this;
    let total = 0;
    for (let at = assets; at < prices.length - assets; at++) {
      let lowest = 0;
      let best = 0;
      for (let change = problem.upper[at % assets] - problem.lower[at % assets]; change > 0; change--) {
        const value = tradeCost(problem.costs, at, change) - Math.abs(prices[at]) * change;
        if (value >= lowest) continue;
        lowest = value;
        best = change;
      }
      total += lowest;
      if (slope) slope[at] -= prices[at] < 0 ? -best : best;
    }
    return total;
  }

  /** The bound as if only the working sets existed, with its subgradient. */
  private restricted(working: WorkingSet[], slope: Float64Array): number {
    const { assets, prices } = this;
    const tilt = new Float64Array(assets);
    let total = this.links(slope.fill(0));
    for (let t = 0; t < working.length; t++) {
      const { rows } = working[t];
      const best = cheapestRow(rows, this.tilt(t, tilt));
      total += rows[best];
      for (let n = 0; n < assets; n++) {
        const units = rows[best + 1 + n];
        total += tilt[n] * units;
        slope[t * assets + n] += units;
        slope[(t + 1) * assets + n] -= units;
      }
    }
    slope.fill(0, 0, assets).fill(0, prices.length - assets);
    return total;
  }

  /** Raises the restricted bound towards `target` by the volume algorithm: Polyak steps along an averaged subgradient. */
  ascend(working: WorkingSet[], target: number): number {
    const slope = new Float64Array(this.prices.length);
    let best = this.restricted(working, slope);
    const [bestPrices, direction] = [this.prices.slice(), slope.slice()];
    for (
      let step = 0, pace = ASCENT.pace.first;
      step < ASCENT.steps && best < target && dot(direction, direction) > 0;
      step++
    ) {
      const length = (pace * (target - best)) / dot(direction, direction);
      for (let i = 0; i < slope.length; i++) this.prices[i] = bestPrices[i] + length * direction[i];
      const value = this.restricted(working, slope);
      for (let i = 0; i < slope.length; i++) direction[i] += ASCENT.blend * (slope[i] - direction[i]);
      pace = value > best ? Math.min(ASCENT.pace.most, ASCENT.pace.up * pace) : ASCENT.pace.down * pace;
      if (value > best) bestPrices.set(this.prices);
      best = Math.max(best, value);
    }
    this.prices = bestPrices;
    return best;
  }
}
