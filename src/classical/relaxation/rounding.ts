import { sum } from '../../core/arrays.js';
import { excess, totalAfterStep, totalUsage, usageRounding } from '../../model/limits/usage.js';
import { cashLimit, portfolioOf, type TrajectoryProblem } from '../../model/trajectory.js';

/**
 * Steps one unit at a time towards the limits, always by the step that strays least from `wanted`. Every step lowers
 * the true miss, so it ends, and a portfolio that meets the limits is left as it is.
 */
function repair({ limits, lower, upper }: TrajectoryProblem, portfolio: Int32Array, wanted: Float64Array): void {
  for (;;) {
    const totals = limits.map((limit) => totalUsage(limit, portfolio));
    const missedAfter = (n: number, step: number): number =>
      sum(limits.map((limit, k) => excess(limit, totalAfterStep(limit, portfolio, totals[k], n, step))));
    const now = sum(limits.map((limit, k) => excess(limit, totals[k])));
    if (now === 0) return;
    // Sums of money that differ by rounding alone are no progress.
    const helps = (missed: number): boolean => missed === 0 || missed < now - sum(limits.map(usageRounding));
    let best: { n: number; step: number; stray: number } | undefined;
    for (let n = 0; n < portfolio.length; n++) {
      for (const step of [1, -1]) {
        const next = portfolio[n] + step;
        const stray = Math.abs(next - wanted[n]);
        if (next >= lower[n] && next <= upper[n] && stray < (best?.stray ?? Infinity) && helps(missedAfter(n, step)))
          best = { n, step, stray };
      }
    }
    if (!best) return;
    portfolio[best.n] += best.step;
  }
}

/** Rounding many small holdings down leaves cash idle, so the largest remainders get one more unit while it lasts. */
function spendRemainders(problem: TrajectoryProblem, portfolio: Int32Array, wanted: Float64Array): void {
  const cash = cashLimit(problem);
  if (!cash) return;
  const { limit, prices } = cash;
  const remainder = (n: number): number => wanted[n] - portfolio[n];
  const short = [...portfolio.keys()].filter((n) => remainder(n) > 1e-6 && portfolio[n] < problem.upper[n]);
  let unspent = prices.reduce((total, price, n) => total + price * remainder(n), 0);
  for (const n of short.sort((a, b) => remainder(b) - remainder(a))) {
    if (prices[n] > 2 * unspent) continue;
    portfolio[n]++;
    if (excess(limit, totalUsage(limit, portfolio)) > 0) portfolio[n]--;
    else unspent -= prices[n];
  }
}

/** The nearest whole units, nudged into the limits where single steps can do that. It never looks at the objective. */
export function roundPlan(problem: TrajectoryProblem, units: Float64Array): Int32Array {
  const assets = problem.assets.length;
  const plan = Int32Array.from(units, Math.round);
  for (const t of problem.periods.keys()) {
    const [portfolio, wanted] = [portfolioOf(problem, plan, t), units.subarray(t * assets, (t + 1) * assets)];
    repair(problem, portfolio, wanted);
    spendRemainders(problem, portfolio, wanted);
  }
  return plan;
}
