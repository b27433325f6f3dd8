// Counts and finds the portfolios that meet one period's limits, without listing them.
import { largestMagnitude, range, sum } from '../core/arrays.js';
import type { Random } from '../core/random.js';
import type { Limit } from './limits/limit.js';
import { meetsLimits, pricesOf, usage, usageRange, usageRounding } from './limits/usage.js';
import { levelCount, type TrajectoryProblem } from './trajectory.js';

/** Past this many steps, counting gives up and returns an upper bound. */
const COUNTING_STEPS = 2_000_000;

const DEAD_ENDS_BETWEEN_LOOKS = 256;

/** The most portfolios × assets that may be listed. */
const LISTED_HOLDINGS = 40_000_000;

/**
 * Gives a function that adds asset n's holding to the limits' running totals over assets 0 … n − 1. It returns
 * undefined if no choice for the later assets could then meet some limit. Sums of money round, so it lets close
 * cases through, for `meetsLimits` to decide.
 */
export function extender({
  limits,
  lower,
  upper,
}: TrajectoryProblem): (totals: number[], asset: number, units: number) => number[] | undefined {
  // least[k][n] and most[k][n]: what assets n, n + 1, … can still add to limit k.
  const least = limits.map(() => new Float64Array(lower.length + 1));
  const most = limits.map(() => new Float64Array(lower.length + 1));
  limits.forEach((limit, k) => {
    for (let n = lower.length - 1; n >= 0; n--) {
      const [low, high] = usageRange(limit, n, lower[n], upper[n]);
      least[k][n] = least[k][n + 1] + low;
      most[k][n] = most[k][n + 1] + high;
    }
  });
  const slack = limits.map(usageRounding);
  return (totals, n, units) => {
    const next = [];
    for (let k = 0; k < limits.length; k++) {
      const total = totals[k] + usage(limits[k], n, units);
      if (total + least[k][n + 1] > limits[k].max + slack[k] || total + most[k][n + 1] < limits[k].min - slack[k])
        return undefined;
      next.push(total);
    }
    return next;
  };
}

/** Gives a function that tells running totals apart: by one number where they are whole and few enough, as that is quicker. */
function totalsKey({ limits, lower, upper }: TrajectoryProblem): (totals: number[]) => number | string {
  const reach = (limit: Limit): number =>
    sum(range(lower.length).map((n) => largestMagnitude(usageRange(limit, n, lower[n], upper[n]))));
  const bases = limits.map((limit) => 2 * reach(limit) + 1);
  const fits = !limits.some(pricesOf) && Number.isSafeInteger(bases.reduce((a, b) => a * b, 1));
  if (!fits && limits.length > 1) return (totals) => totals.join();
  return (totals) => totals.reduce((key, total, k) => key * bases[k] + total, 0);
}

/** How many portfolios meet one period's limits. When they are too varied to count, an upper bound. */
export function countPortfolios(problem: TrajectoryProblem): number {
  const { lower, upper, limits } = problem;
  const withinBounds = upper.reduce((count, top, n) => count * (top - lower[n] + 1), 1);
  if (levelCount(problem) * lower.length > COUNTING_STEPS) return withinBounds;
  const inMoney = limits.some(pricesOf);
  const [extend, keyOf] = [extender(problem), totalsKey(problem)];
  let ways = [{ totals: limits.map(() => 0), count: 1 }];
  for (let n = 0, steps = 0; n < lower.length; n++) {
    steps += ways.length * (upper[n] - lower[n] + 1);
    // Counting gives up sooner where sums of money seldom merge, or where the count is already far too large to list.
    const unpromising = inMoney || ways.some(({ count }) => count > 100 * LISTED_HOLDINGS);
    if (steps > (unpromising ? COUNTING_STEPS / 40 : COUNTING_STEPS)) return withinBounds;
    const next = new Map<number | string, { totals: number[]; count: number }>();
    for (const way of ways) {
      for (let units = lower[n]; units <= upper[n]; units++) {
        const totals = extend(way.totals, n, units);
        if (!totals) continue;
        const key = keyOf(totals);
        const known = next.get(key);
        if (known) known.count += way.count;
        else next.set(key, { totals, count: way.count });
      }
    }
    ways = [...next.values()];
  }
  return ways.reduce((total, way) => total + way.count, 0);
}

export function canList(problem: TrajectoryProblem, count: number): boolean {
  return Math.max(count, levelCount(problem)) * problem.assets.length <= LISTED_HOLDINGS;
}

/**
 * A portfolio that meets one period's limits, if any does. Without `random`, the initial holdings are tried first. Limits
 * that nearly conflict can make the search very long, so it gives up if it has met many dead ends and `isOver` says so.
 */
export function feasiblePortfolio(
  problem: TrajectoryProblem,
  random?: Random,
  isOver?: () => boolean,
): Int32Array | undefined {
  const { lower, upper, limits, initial } = problem;
  const portfolio = Int32Array.from(initial, (held, n) => Math.max(lower[n], Math.min(upper[n], Math.round(held))));
  if (!random && meetsLimits(limits, portfolio)) return portfolio;
  const extend = extender(problem);
  const deadEnds = new Set<string>();
  let gaveUp = false;
  const choose = (n: number, totals: number[]): boolean => {
    if (n === lower.length) return meetsLimits(limits, portfolio);
    if (gaveUp || deadEnds.has(`${n} ${totals}`)) return false;
    const values = upper[n] - lower[n] + 1;
    for (let k = 0, first = random?.below(values) ?? 0; k < values && !gaveUp; k++) {
      portfolio[n] = upper[n] - ((first + k) % values);
      const next = extend(totals, n, portfolio[n]);
      if (next && choose(n + 1, next)) return true;
    }
    deadEnds.add(`${n} ${totals}`);
    if (deadEnds.size % DEAD_ENDS_BETWEEN_LOOKS === 0 && isOver?.()) gaveUp = true;
    return false;
  };
  return choose(
    0,
    limits.map(() => 0),
  )
    ? portfolio
    : undefined;
}
