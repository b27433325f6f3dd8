import { holdingCost } from './costs.js';
import { usage } from './limits.js';
import { levelCount, type TrajectoryProblem } from './trajectory.js';

/** Past this many steps, counting gives up and returns an upper bound. */
const COUNTING_STEPS = 2_000_000;

/** The most portfolios × assets that may be listed. */
const LISTED_HOLDINGS = 40_000_000;

/** Extends the running totals of the limits by one holding, or gives undefined if they can no longer be met. */
function extender({
  limits,
  lower,
  upper,
}: TrajectoryProblem): (totals: number[], asset: number, units: number) => number[] | undefined {
  // least[k][n] and most[k][n]: what assets n, n + 1, … can still add to limit k.
  const least = limits.map(() => new Float64Array(lower.length + 1));
  const most = limits.map(() => new Float64Array(lower.length + 1));
  limits.forEach((limit, k) => {
    for (let n = lower.length - 1; n >= 0; n--) {
      let [low, high] = [Infinity, -Infinity];
      for (let units = lower[n]; units <= upper[n]; units++) {
        low = Math.min(low, usage(limit, n, units));
        high = Math.max(high, usage(limit, n, units));
      }
      least[k][n] = least[k][n + 1] + low;
      most[k][n] = most[k][n + 1] + high;
    }
  });
  return (totals, n, units) => {
    const next = [];
    for (let k = 0; k < limits.length; k++) {
      const total = totals[k] + usage(limits[k], n, units);
      if (total + least[k][n + 1] > limits[k].max || total + most[k][n + 1] < limits[k].min) return undefined;
      next.push(total);
    }
    return next;
  };
}

/** How many portfolios meet one period's limits. When they are too varied to count, an upper bound. */
export function countPortfolios(problem: TrajectoryProblem): number {
  const { lower, upper, limits } = problem;
  const withinBounds = upper.reduce((count, top, n) => count * (top - lower[n] + 1), 1);
  if (levelCount(problem) * lower.length > COUNTING_STEPS) return withinBounds;
  const extend = extender(problem);
  let ways = [{ totals: limits.map(() => 0), count: 1 }];
  for (let n = 0, steps = 0; n < lower.length; n++) {
    steps += ways.length * (upper[n] - lower[n] + 1);
    if (steps > COUNTING_STEPS) return withinBounds;
    const next = new Map<number | string, { totals: number[]; count: number }>();
    for (const way of ways) {
      for (let units = lower[n]; units <= upper[n]; units++) {
        const totals = extend(way.totals, n, units);
        if (!totals) continue;
        const key = totals.length === 1 ? totals[0] : totals.join();
        next.set(key, { totals, count: way.count + (next.get(key)?.count ?? 0) });
      }
    }
    ways = [...next.values()];
  }
  return ways.reduce((total, way) => total + way.count, 0);
}

export function canList(problem: TrajectoryProblem, count: number): boolean {
  return Math.max(count, levelCount(problem)) * problem.assets.length <= LISTED_HOLDINGS;
}

/** Every portfolio that meets one period's limits, in lexicographic order. */
export class PortfolioList {
  readonly count: number;
  /** units[s · assets + n] */
  readonly units: Int32Array;
  /** The first asset in which portfolio s differs from portfolio s − 1. */
  private readonly firstChange: Int32Array;

  constructor(private readonly problem: TrajectoryProblem) {
    const { lower, upper, limits } = problem;
    const assets = lower.length;
    const room = countPortfolios(problem);
    const units = new Int32Array(room * assets);
    const firstChange = new Int32Array(room);
    const extend = extender(problem);
    const portfolio = new Int32Array(assets);
    let [count, changed] = [0, 0];
    const choose = (n: number, totals: number[]): void => {
      if (n === assets) {
        units.set(portfolio, count * assets);
        firstChange[count++] = changed;
        changed = assets;
        return;
      }
      for (let held = lower[n]; held <= upper[n]; held++) {
        const next = extend(totals, n, held);
        if (!next) continue;
        portfolio[n] = held;
        changed = Math.min(changed, n);
        choose(n + 1, next);
      }
    };
    choose(
      0,
      limits.map(() => 0),
    );
    [this.count, this.units, this.firstChange] = [count, units, firstChange];
  }

  at(index: number): Int32Array {
    const assets = this.problem.assets.length;
    return this.units.subarray(index * assets, (index + 1) * assets);
  }

  /** The cost of each portfolio in one period, without trading. Neighbours in the list share their leading terms. */
  costs(period: number): Float64Array {
    const { units, firstChange, problem } = this;
    const assets = problem.assets.length;
    const quadratic = problem.costs.quadratic[period];
    const costs = new Float64Array(this.count);
    const leading = new Float64Array(assets + 1);
    for (let s = 0, row = 0; s < costs.length; s++, row += assets) {
      let total = leading[firstChange[s]];
      for (let n = firstChange[s]; n < assets; n++) {
        const held = units[row + n];
        if (held !== 0) {
          let cross = 0;
          for (let m = 0; m < n; m++) cross += quadratic[n * assets + m] * units[row + m];
          total +=
            held * (2 * cross + quadratic[n * assets + n] * held) +
            holdingCost(problem.costs, period * assets + n, held);
        }
        leading[n + 1] = total;
      }
      costs[s] = total;
    }
    return costs;
  }

  /** out[s] = base[s] + weights · portfolio s */
  addLinear(base: Float64Array, weights: Float64Array, out: Float64Array): Float64Array {
    const { units, firstChange, count } = this;
    const assets = weights.length;
    const leading = new Float64Array(assets + 1);
    for (let s = 0, row = 0; s < count; s++, row += assets) {
      let total = leading[firstChange[s]];
      for (let n = firstChange[s]; n < assets; n++) leading[n + 1] = total += weights[n] * units[row + n];
      out[s] = base[s] + total;
    }
    return out;
  }
}
