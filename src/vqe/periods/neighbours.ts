// One period of a problem, seen between the portfolios that a plan holds before and after it.
import { smallest } from '../../core/arrays.js';
import { linkCost, periodCost } from '../../model/costs.js';
import { periodProblem, portfolioOf, trajectoryProblem, type TrajectoryProblem } from '../../model/trajectory.js';
import type { Candidate } from '../../solver/join-pools.js';
import { MATCHED_UNITS } from '../defaults.js';

/** The holdings on each side of a period, with the period into which the trade with them falls. None without a plan. */
function neighboursOf(
  problem: TrajectoryProblem,
  period: number,
  plan?: Int32Array,
): { link: number; held: ArrayLike<number> }[] {
  if (!plan) return [];
  const before = { link: period, held: period > 0 ? portfolioOf(problem, plan, period - 1) : problem.initial };
  return period + 1 < problem.periods.length
    ? [before, { link: period + 1, held: portfolioOf(problem, plan, period + 1) }]
    : [before];
}

/**
 * The period on its own, with the trades to its neighbours as a parabola. A fee that is not quadratic counts as the
 * parabola that agrees with it at a small trade, so that the period keeps its qubits.
 */
export function betweenNeighbours(problem: TrajectoryProblem, period: number, plan?: Int32Array): TrajectoryProblem {
  const alone = periodProblem(problem, period);
  const { tradeSquare, tradeLinear, tradeFixed } = problem.costs;
  const assets = problem.assets.length;
  const trades = {
    name: 'trades',
    constant: 0,
    linear: new Float64Array(assets),
    quadratic: [new Float64Array(assets ** 2)],
  };
  for (const { link, held } of neighboursOf(problem, period, plan)) {
    for (let n = 0, at = link * assets; n < assets; n++, at++) {
      const rate = tradeSquare[at] + tradeLinear[at] / MATCHED_UNITS + tradeFixed[at] / MATCHED_UNITS ** 2;
      trades.quadratic[0][n * assets + n] += rate;
      trades.linear[n] -= 2 * rate * held[n];
      trades.constant += rate * held[n] ** 2;
    }
  }
  return trajectoryProblem({ ...alone, terms: [...alone.terms, trades] });
}

/** The `most` distinct portfolios that cost least in a period, the trades to its neighbours included. */
export function lowestBetween(
  problem: TrajectoryProblem,
  period: number,
  plan: Int32Array | undefined,
  portfolios: Int32Array[],
  most: number,
): Candidate[] {
  const neighbours = neighboursOf(problem, period, plan);
  const distinct = [...new Map(portfolios.map((portfolio) => [portfolio.join(), portfolio])).values()];
  const candidates = distinct.map((portfolio) => ({ portfolio, cost: periodCost(problem.costs, period, portfolio) }));
  const totals = candidates.map(({ portfolio, cost }) =>
    neighbours.reduce((total, { link, held }) => total + linkCost(problem.costs, link, held, portfolio), cost),
  );
  return smallest(totals, most).map((k) => candidates[k]);
}
