import { dot, smallest, sum } from '../core/arrays.js';
import { tradeCost } from '../model/costs.js';
import type { PortfolioList } from '../model/portfolios.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import type { Run } from '../solver/run.js';

/**
 * A price p[t][n] on each trade sets the periods free of each other, and gives the lower bound
 *
 *   Σ_t min_s [cost_t(s) + tilt_t · s]  +  Σ_tn min_Δ [trade_tn(Δ) − p_tn Δ],   tilt_t = p_t − p_{t+1}.
 */
export interface Tilted {
  tilt: Float64Array;
  /** The period's minimum in the formula above. */
  lowest: number;
}

/** Portfolios that join each period's working set in a round. */
const BATCH = 48;
const MOST_ROUNDS = 24;
const STEPS = 150;

class Pricing {
  prices: Float64Array;
  private readonly assets: number;
  private readonly tilted: Float64Array;

  constructor(
    private readonly problem: TrajectoryProblem,
    private readonly list: PortfolioList,
    private readonly costs: Float64Array[],
  ) {
    this.assets = problem.assets.length;
    // The first row and the extra last row stay 0: no link leads there.
    this.prices = new Float64Array((costs.length + 1) * this.assets);
    this.tilted = new Float64Array(list.count);
  }

  tilt(t: number): Float64Array {
    const { prices, assets } = this;
    return prices.slice(t * assets, (t + 1) * assets).map((price, n) => price - prices[(t + 1) * assets + n]);
  }

  /** Every portfolio's tilted cost in period t; valid until the next call. */
  tiltedCosts(t: number): Float64Array {
    return this.list.addLinear(this.costs[t], this.tilt(t), this.tilted);
  }

  /** The links' part of the bound. The trades that reach it are subtracted from `slope`. */
  links(slope?: Float64Array): number {
    const { prices, assets, problem } = this;
    let total = 0;
    for (let at = assets; at < prices.length - assets; at++) {
      const [furthest, price] = [problem.upper[at % assets] - problem.lower[at % assets], Math.abs(prices[at])];
      let [lowest, best] = [0, 0];
      for (let change = 1; change <= furthest; change++) {
        const value = tradeCost(problem.costs, at, change) - price * change;
        if (value < lowest) [lowest, best] = [value, change];
      }
      total += lowest;
      if (slope) slope[at] -= prices[at] < 0 ? -best : best;
    }
    return total;
  }

  /** The bound as if only the working sets existed, with its subgradient. */
  private restricted(working: number[][], slope: Float64Array): number {
    const { assets, prices } = this;
    const { units } = this.list;
    let total = this.links(slope.fill(0));
    working.forEach((members, t) => {
      const [tilt, cost] = [this.tilt(t), this.costs[t]];
      let [lowest, best] = [Infinity, 0];
      for (const s of members) {
        let value = cost[s];
        for (let n = 0; n < assets; n++) value += tilt[n] * units[s * assets + n];
        if (value < lowest) [lowest, best] = [value, s];
      }
      total += lowest;
      for (let n = 0; n < assets; n++) {
        slope[t * assets + n] += units[best * assets + n];
        slope[(t + 1) * assets + n] -= units[best * assets + n];
      }
    });
    slope.fill(0, 0, assets).fill(0, prices.length - assets);
    return total;
  }

  /** Raises the restricted bound towards `target` by the volume algorithm: Polyak steps along an averaged subgradient. */
  ascend(working: number[][], target: number): number {
    const slope = new Float64Array(this.prices.length);
    let [best, bestPrices] = [this.restricted(working, slope), this.prices];
    const direction = slope.slice();
    for (let step = 0, pace = 0.1; step < STEPS && best < target && dot(direction, direction) > 0; step++) {
      const length = (pace * (target - best)) / dot(direction, direction);
      this.prices = bestPrices.map((price, i) => price + length * direction[i]);
      const value = this.restricted(working, slope);
      direction.forEach((old, i) => (direction[i] = old + 0.15 * (slope[i] - old)));
      if (value > best) [best, bestPrices, pace] = [value, this.prices, Math.min(2, 1.3 * pace)];
      else pace *= 0.85;
    }
    this.prices = bestPrices;
    return best;
  }
}

/**
 * Finds good prices by column generation: many cheap steps on a small working set of portfolios, then one pass over all
 * of them to add those that the new prices favour. `offer` is given each period's favourites, to make a plan of them.
 */
export async function priceLinks(
  problem: TrajectoryProblem,
  list: PortfolioList,
  costs: Float64Array[],
  run: Run,
  offer: (favourites: number[][]) => void,
): Promise<Tilted[]> {
  const pricing = new Pricing(problem, list, costs);
  const working = costs.map(() => new Set<number>());
  const { constant } = problem.costs;
  let best = { bound: -Infinity, periods: [] as Tilted[] };
  for (let round = 0, promised = Infinity; round < MOST_ROUNDS; round++) {
    const favourites: number[][] = [];
    const periods: Tilted[] = [];
    for (let t = 0; t < costs.length; t++) {
      const tilted = pricing.tiltedCosts(t);
      favourites.push(smallest(tilted, BATCH));
      periods.push({ tilt: pricing.tilt(t), lowest: tilted[favourites[t][0]] });
      for (const s of favourites[t]) working[t].add(s);
      if (await run.shouldStop()) break;
    }
    offer(favourites);
    if (run.stopped !== 'done') break;

    const bound = pricing.links() + sum(periods.map(({ lowest }) => lowest));
    const gain = bound - best.bound;
    if (gain > 0) best = { bound, periods };
    run.prove(bound + constant);
    const gap = run.incumbent - constant - best.bound;
    if (gap <= 0 || Math.max(gain, promised - bound) < 0.2 * gap) break;
    promised = pricing.ascend(
      working.map((members) => [...members]),
      run.incumbent - constant,
    );
  }
  return best.periods;
}
