// The share of a QUBO's bit strings that spell a feasible plan. Slack bits may be anything, as they do not change the plan.
import { range, sum } from '../core/arrays.js';
import { mayTrade } from '../model/limits/turnover.js';
import { excess, usage, usageRange } from '../model/limits/usage.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { encodingOf, holdingBits, type HoldingBits } from './holding-bits.js';

/** The most steps of arithmetic that a count may take, which is about half a second. */
const MOST_STEPS = 2_000_000;

/** Partial portfolios that use the same of every limit, with their share of the strings. */
interface Partial {
  totals: number[];
  /** Kept only under a cap on turnover, where portfolios must be told apart. */
  units: number[];
  share: number;
}

/** The share of a holding's strings that spell each of its values, from the lowest, over 2^`exponent`. */
function sharesOf(
  { above, below, up, down }: HoldingBits,
  hasOneSpelling: boolean,
): { shares: number[]; exponent: number } {
  if (hasOneSpelling) return { shares: range(above + below + 1).map(() => 1), exponent: up.length + down.length };
  let shares = range(above + below + 1).map((k) => Number(k === below));
  for (const weight of [...up, ...down.map((each) => -each)]) {
    const before = shares;
    shares = before.map((share, k) => (share + (before[k - weight] ?? 0)) / 2);
  }
  return { shares, exponent: 0 };
}

/** Scales shares to add up to 1, so that none underflows, and gives the logarithm of their total. */
function normalise(some: { share: number }[]): number {
  const total = sum(some.map(({ share }) => share));
  for (const each of some) each.share /= total || 1;
  return Math.log10(total);
}

/** The logarithm to base 10 of the share: −Infinity if it is 0, and null if there is too much to count. */
export function logFeasibleShare(problem: TrajectoryProblem): number | null {
  const { limits, lower, upper, periods, turnover } = problem;
  const hasOneSpelling = encodingOf(problem).keepValid !== undefined;
  const neverFalls = limits.map((limit) => lower.every((least, n) => usageRange(limit, n, least, upper[n])[0] >= 0));
  let [partials, logShare, steps]: [Partial[], number, number] = [
    [{ totals: limits.map(() => 0), units: [], share: 1 }],
    0,
    0,
  ];
  for (const [n, holding] of holdingBits(problem).entries()) {
    const levels = upper[n] - lower[n] + 1;
    if ((steps += levels * (partials.length + holding.up.length + holding.down.length)) > MOST_STEPS) return null;
    const { shares, exponent } = sharesOf(holding, hasOneSpelling);
    const next = new Map<string, Partial>();
    for (const partial of partials) {
      shares.forEach((share, level) => {
        const totals = partial.totals.map((total, k) => total + usage(limits[k], n, lower[n] + level));
        if (totals.some((total, k) => neverFalls[k] && total > limits[k].max)) return;
        const units = turnover ? [...partial.units, lower[n] + level] : [];
        const key = `${totals} ${units}`;
        if (!next.has(key)) next.set(key, { totals, units, share: 0 });
        next.get(key)!.share += share * partial.share;
      });
    }
    partials = [...next.values()];
    logShare += normalise(partials) - exponent * Math.log10(2);
  }
  const portfolios = partials.filter(({ totals }) => totals.every((total, k) => excess(limits[k], total) === 0));
  logShare += normalise(portfolios);
  if (!turnover) return periods.length * logShare;

  if (periods.length * portfolios.length ** 2 > 10 * MOST_STEPS) return null;
  let reached: { units: ArrayLike<number>; share: number }[] = [{ units: problem.initial, share: 1 }];
  let logKept = 0;
  for (const t of periods.keys()) {
    const before = reached;
    reached = portfolios.map(({ units, share }) => ({
      units,
      share: share * sum(before.map((each) => (mayTrade(problem, t, each.units, units) ? each.share : 0))),
    }));
    logKept += normalise(reached);
  }
  return periods.length * logShare + logKept;
}
