// Lagrangian relaxation of the links, which are the trades that join one period to the next.
import { dot, sum } from '../../core/arrays.js';
import { tradeCost } from '../../model/costs.js';
import type { PortfolioList } from '../../model/portfolio-list.js';
import type { TrajectoryProblem } from '../../model/trajectory.js';
import type { Run } from '../../solver/run.js';

/**
 * A price p[t][n] on each trade decouples the periods, and gives the lower bound
 *
 *   Σ_t min_s [cost_t(s) + tilt_t · s]  +  Σ_tn min_Δ [trade_tn(Δ) − p_tn Δ],   tilt_t = p_t − p_{t+1}.
 *
 * The first period's cost includes its trades from the initial holdings.
 */
export interface Tilted {
  tilt: Float64Array;
  /** The period's minimum in the formula above. */
  lowest: number;
}

/** Portfolios that join each period's working set in a round. */
const BATCH = 24;
const MOST_ROUNDS = 30;
const STEPS = 120;

/** Some of one period's portfolios, each as its cost followed by its units. */
class WorkingSet {
  rows = new Float64Array(0);
  private readonly members = new Set<number>();

  add(list: PortfolioList, { index, cost }: { index: Int32Array; cost: Float64Array }, tilt: Float64Array): void {
    const fresh: number[] = [];
    index.forEach((s, k) => {
      if (!this.members.has(s)) fresh.push(cost[k] - dot(tilt, list.at(s)), ...list.at(s));
      this.members.add(s);
    });
    const rows = new Float64Array(this.rows.length + fresh.length);
    rows.set(this.rows);
    rows.set(fresh, this.rows.length);
    this.rows = rows;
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

class Pricing {
  private prices: Float64Array;
  private readonly assets: number;

  constructor(private readonly problem: TrajectoryProblem) {
    this.assets = problem.assets.length;
    // The first row and the extra last row stay 0: no link leads there.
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
    for (let step = 0, pace = 0.1; step < STEPS && best < target && dot(direction, direction) > 0; step++) {
      const length = (pace * (target - best)) / dot(direction, direction);
      for (let i = 0; i < slope.length; i++) this.prices[i] = bestPrices[i] + length * direction[i];
      const value = this.restricted(working, slope);
      for (let i = 0; i < slope.length; i++) direction[i] += 0.15 * (slope[i] - direction[i]);
      pace = value > best ? Math.min(2, 1.3 * pace) : 0.85 * pace;
      if (value > best) bestPrices.set(this.prices);
      best = Math.max(best, value);
    }
    this.prices = bestPrices;
    return best;
  }
}

/**
 * Finds good prices by column generation: many cheap steps on a small working set of portfolios, then one scan of all
 * of them to add those that the new prices favour. `offer` is given each period's favourites, to make a plan of them.
 */
export async function priceLinks(
  problem: TrajectoryProblem,
  list: PortfolioList,
  run: Run,
  offer: (favourites: number[][]) => void,
): Promise<Tilted[]> {
  const pricing = new Pricing(problem);
  const working = problem.periods.map(() => new WorkingSet());
  const { constant } = problem.costs;
  let best = { bound: -Infinity, periods: [] as Tilted[] };
  for (let round = 0, promised = Infinity; round < MOST_ROUNDS; round++) {
    const favourites: number[][] = [];
    const periods: Tilted[] = [];
    let reach = Infinity;
    for (let t = 0; t < working.length; t++) {
      const tilt = pricing.tilt(t);
      const found = list.search(t, { most: BATCH, tilt, before: t === 0 ? problem.initial : undefined });
      favourites.push([...found.index]);
      periods.push({ tilt, lowest: found.cost[0] });
      reach = Math.min(reach, (found.cost[BATCH - 1] ?? Infinity) - found.cost[0]);
      working[t].add(list, found, tilt);
      if (await run.shouldStop()) break;
    }
    offer(favourites);
    if (run.stopped !== 'done') break;

    const bound = pricing.links() + sum(periods.map(({ lowest }) => lowest));
    const gain = bound - best.bound;
    if (gain > 0) best = { bound, periods };
    run.prove(bound + constant);
    // Stop when the prices have settled, or when no portfolio outside the favourites can be on a better plan.
    const gap = run.incumbent - constant - best.bound;
    if ((gain > 0 && gap <= reach) || Math.max(gain, promised - bound) < 0.2 * gap) break;
    promised = pricing.ascend(working, run.incumbent - constant);
  }
  return best.periods;
}
