import { excess, totalUsage, usage } from '../model/limits.js';
import { portfolioOf, type TrajectoryProblem } from '../model/trajectory.js';

/** Steps one unit at a time towards the limits, always by the step that strays least from `wanted`. */
function repair({ limits, lower, upper }: TrajectoryProblem, portfolio: Int32Array, wanted: Float64Array): void {
  for (;;) {
    const totals = limits.map((limit) => totalUsage(limit, portfolio));
    const missed = (n: number, step: number): number =>
      limits.reduce(
        (total, limit, k) =>
          total + excess(limit, totals[k] + usage(limit, n, portfolio[n] + step) - usage(limit, n, portfolio[n])),
        0,
      );
    const now = missed(0, 0);
    if (now === 0) return;
    let best: { n: number; step: number; stray: number } | undefined;
    for (let n = 0; n < portfolio.length; n++) {
      for (const step of [1, -1]) {
        const next = portfolio[n] + step;
        const stray = Math.abs(next - wanted[n]);
        if (next >= lower[n] && next <= upper[n] && stray < (best?.stray ?? Infinity) && missed(n, step) < now)
          best = { n, step, stray };
      }
    }
    if (!best) return;
    portfolio[best.n] += best.step;
  }
}

/** The nearest whole units, nudged into the limits where single steps can do that. It never looks at the objective. */
export function roundPlan(problem: TrajectoryProblem, units: Float64Array): Int32Array {
  const assets = problem.assets.length;
  const plan = Int32Array.from(units, Math.round);
  problem.periods.forEach((_, t) =>
    repair(problem, portfolioOf(problem, plan, t), units.subarray(t * assets, (t + 1) * assets)),
  );
  return plan;
}
