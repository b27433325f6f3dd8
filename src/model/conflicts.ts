// Names the limits that cannot all be met. A plan exists if its first portfolio does, since that can then be kept.
import { argmin, dot, largestMagnitude, range, sum } from '../core/arrays.js';
import { TURNOVER_NAME, turnoverCap } from './limits/turnover.js';
import { excess, usage, usageKinks, usageRounding } from './limits/usage.js';
import type { TrajectoryProblem } from './trajectory.js';

/** One limit on the first portfolio: min ≤ Σ_n use(n, u[n]) ≤ max, with `use` linear between each asset's `kinks`. */
interface Requirement {
  name: string;
  min: number;
  max: number;
  use(asset: number, units: number): number;
  kinks(asset: number): number[];
}

const [SEARCH_STEPS, PRICING_STEPS] = [100_000, 3000];

function requirementsOf(problem: TrajectoryProblem): Requirement[] {
  const { limits, lower, upper, initial } = problem;
  const cap = turnoverCap(problem, 0);
  const turnover: Requirement = {
    name: TURNOVER_NAME,
    min: 0,
    max: cap,
    use: (n, units) => Math.abs(units - initial[n]),
    kinks: (n) => [Math.round(initial[n])],
  };
  return [
    ...limits.map((limit): Requirement => ({
      name: limit.name,
      min: limit.min - usageRounding(limit),
      max: limit.max + usageRounding(limit),
      use: (n, units) => usage(limit, n, units),
      kinks: (n) => usageKinks(limit, n, lower[n], upper[n]),
    })),
    ...(cap < Infinity ? [turnover] : []),
  ];
}

/** Whether a search of every portfolio finds none. False also if it runs out of steps. */
function searchFails({ lower, upper }: TrajectoryProblem, requirements: Requirement[]): boolean {
  let reached = [requirements.map(() => 0)];
  const neverFalls = requirements.map(({ use }) =>
    lower.every((least, n) => least >= 0 && use(n, least) >= 0 && use(n, upper[n]) >= 0),
  );
  for (let n = 0, steps = 0; n < lower.length; n++) {
    if ((steps += reached.length * (upper[n] - lower[n] + 1)) > SEARCH_STEPS) return false;
    const next = new Map<string, number[]>();
    for (const totals of reached) {
      for (let units = lower[n]; units <= upper[n]; units++) {
        const after = totals.map((total, k) => total + requirements[k].use(n, units));
        if (after.every((total, k) => !neverFalls[k] || total <= requirements[k].max)) next.set(after.join(), after);
      }
    }
    reached = [...next.values()];
  }
  return !reached.some((totals) => totals.every((total, k) => excess(requirements[k], total) === 0));
}

/**
 * Whether there are prices at which every portfolio costs more than the limits allow, which proves that none meets them.
 * Gilbert's algorithm walks to the mixture of portfolios that is nearest to the limits; its misses are those prices.
 */
function pricesRuleOut({ lower, upper }: TrajectoryProblem, requirements: Requirement[]): boolean {
  // Priced usage is least at a bound or beside a kink. Each limit is scaled by the most that one asset can use of it.
  const corners = range(lower.length).map((n) => {
    const near = requirements.flatMap(({ kinks }) => kinks(n).flatMap((kink) => [kink - 1, kink, kink + 1]));
    const levels = new Set([lower[n], upper[n], ...near.filter((units) => units > lower[n] && units < upper[n])]);
    return [...levels].map((units) => requirements.map(({ use }) => use(n, units)));
  });
  const scales = requirements.map((_, k) => largestMagnitude(corners.flat().map((uses) => uses[k])) || 1);
  const cheapest = (prices: number[]): number[] => {
    const totals = prices.map(() => 0);
    for (const own of corners)
      own[argmin(own.map((uses) => dot(prices, uses)))].forEach((use, k) => (totals[k] += use));
    return totals;
  };
  let mixture = cheapest(scales.map(() => 0));
  for (let step = 0; step < PRICING_STEPS; step++) {
    const nearest = mixture.map((total, k) => Math.max(requirements[k].min, Math.min(requirements[k].max, total)));
    const prices = mixture.map((total, k) => (total - nearest[k]) / scales[k] ** 2);
    if (dot(prices, prices) === 0) return false;
    const totals = cheapest(prices);
    const margin = dot(prices, totals) - dot(prices, nearest);
    if (margin > 1e-9 * dot(prices.map(Math.abs), scales)) return true;
    const towards = totals.map((total, k) => total - mixture[k]);
    const share = Math.min(1, -dot(prices, towards) / sum(towards.map((change, k) => (change / scales[k]) ** 2)));
    if (!(share > 0)) return false;
    mixture = mixture.map((total, k) => total + share * towards[k]);
  }
  return false;
}

/** Some limits that provably cannot all be met within the bounds, with none that is known to be spare. Empty if there is no proof. */
export function conflictingLimits(problem: TrajectoryProblem): string[] {
  const isImpossible = (some: Requirement[]): boolean =>
    some.length > 0 && (pricesRuleOut(problem, some) || searchFails(problem, some));
  let conflict = requirementsOf(problem);
  if (!isImpossible(conflict)) return [];
  for (const spare of conflict.toReversed()) {
    const others = conflict.filter((requirement) => requirement !== spare);
    if (isImpossible(others)) conflict = others;
  }
  return conflict.map(({ name }) => name);
}
