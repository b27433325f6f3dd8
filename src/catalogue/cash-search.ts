// The searches for fine units move weight from one asset to another, and so need a fixed budget. Where the cash may vary,
// they are given a problem in which it is one more asset, which no limit counts.
import { relax } from '../classical/relaxation/relaxation.js';
import { suitsTransfers } from '../classical/search/transfers.js';
import { flatten, sum, toRows } from '../core/arrays.js';
import { isNet } from '../model/limits/net.js';
import { planOf, trajectoryProblem, type TrajectoryProblem } from '../model/trajectory.js';
import type { Problem } from '../problems/problem.js';
import { Run } from '../solver/run.js';
import type { Solver } from '../solver/solver.js';

/**
 * The problem with a last asset that takes the units left uninvested. A cap on turnover counts its trades too, from
 * `start` units, so a plan of this problem always meets the true cap, and has all of it if it leaves `start` units idle.
 */
function withCashAsset(problem: TrajectoryProblem, start: number): TrajectoryProblem {
  const { assets, costs, limits } = problem;
  const [count, budget] = [assets.length, limits.find(isNet)!];
  const widened = (values: Float64Array): Float64Array => flatten(toRows(values, count).map((row) => [...row, 0]));
  const square = (matrix: Float64Array): Float64Array => {
    const wider = new Float64Array((count + 1) ** 2);
    wider.set(widened(matrix));
    return wider;
  };
  const term = {
    name: 'all',
    constant: costs.constant,
    quadratic: costs.quadratic.map(square),
    linear: widened(costs.linear),
    absolute: widened(costs.absolute),
    tradeFixed: widened(costs.tradeFixed),
    tradeSquare: widened(costs.tradeSquare),
    tradeLinear: widened(costs.tradeLinear),
  };
  return trajectoryProblem({
    ...problem,
    assets: [...assets, 'cash'],
    lower: Int32Array.of(...problem.lower, 0),
    upper: Int32Array.of(...problem.upper, budget.max - budget.min),
    initial: Float64Array.of(...problem.initial, start),
    terms: [term],
    limits: limits.map((limit) => (limit === budget ? { ...limit, min: limit.max } : { ...limit, exempt: count })),
  });
}

/** The most searches under a cap on turnover, each from another number of idle units. */
const MOST_SEARCHES = 4;

/** A guide to the cash is all that the relaxation is for here. */
const GUIDE = { tolerance: 1e-6, iterations: 2000 };

/** The units that the first period of a plan leaves uninvested. */
const idleUnits = ({ assets, limits }: TrajectoryProblem, units: Int32Array | Float64Array): number =>
  limits.find(isNet)!.max - sum(units.subarray(0, assets.length));

/** The idle units to start from until a plan is found: those of the continuous optimum, today's, and some between. */
async function startsFor(problem: TrajectoryProblem, run: Run): Promise<number[]> {
  const { min, max } = problem.limits.find(isNet)!;
  const now = Math.max(0, Math.min(max - min, idleUnits(problem, problem.initial)));
  const change = idleUnits(problem, (await relax(problem, run, GUIDE.tolerance, GUIDE.iterations)).units) - now;
  // The optimum may take all of the cap, and each holding that is a fraction needs up to a unit of it for rounding.
  const reach = Math.max(0, Math.abs(change) - problem.initial.filter((units) => units % 1 !== 0).length);
  return [...new Set([1, 0, 0.5, 0.75].map((part) => Math.round(now + part * Math.sign(change) * reach)))];
}

/** Whether a problem in fine units would suit transfers if its budget were not a range. */
function suitsCashAsset(problem: Problem): boolean {
  if (problem.kind === 'qubo') return false;
  const budget = problem.limits.find(isNet);
  if (!budget || budget.min === budget.max || budget.min < 0) return false;
  // With the budget alone, only fine units suit transfers.
  const fixed = { ...problem, limits: [{ ...budget, min: budget.max }], turnover: undefined };
  return suitsTransfers(fixed);
}

/** A solver that needs a fixed budget, made to take a range. */
export function withCashAsAsset(inner: Solver): Solver {
  return {
    ...inner,
    declines: (problem) => (suitsCashAsset(problem) ? undefined : 'it is for long holdings whose budget is a range'),
    async solve(given, run, options) {
      const problem = given as TrajectoryProblem;
      const { assets, turnover } = problem;
      const starts = turnover ? await startsFor(problem, run) : [0];
      for (let tried = 0; ; tried++) {
        const wider = withCashAsset(problem, starts[tried]);
        const left = turnover ? MOST_SEARCHES - tried : 1;
        const timeLimit = run.timeLimit && Math.max(1e-3, run.secondsLeft / left);
        const search = new Run(wider, { seed: run.seed, timeLimit, threads: run.threads, ...run.stops });
        const outcome = await inner.solve(wider, search, options).finally(() => search.close());
        const rows = search.best && toRows(search.best.answer, assets.length + 1);
        if (rows) run.offer(planOf(rows.map((row) => row.slice(0, -1))));
        // Once there is a plan, only its own idle units are worth a search, since they free some of the cap.
        if (run.incumbent < Infinity) starts.splice(tried + 1, Infinity, idleUnits(problem, run.best!.answer));
        const isLast = left === 1 || starts.indexOf(starts[tried + 1]) <= tried;
        if ((await run.shouldStop()) || isLast) {
          if (search.stopped === 'time limit') run.cutShort();
          const how = turnover ? ', starting from the cash of the continuous optimum' : '';
          return { ...outcome, notes: [`It searched with cash as one more asset${how}.`] };
        }
      }
    },
  };
}

/** A solver that works by transfers, made to take cash as an asset wherever the budget is a range. */
export function allowingCash<Inner extends Solver>(inner: Inner): Inner {
  const adapted = withCashAsAsset(inner);
  const solverFor = (problem: Problem): Solver => (suitsCashAsset(problem) ? adapted : inner);
  return {
    ...inner,
    declines: (problem, options) => solverFor(problem).declines?.(problem, options),
    solve: (problem, run, options) => solverFor(problem).solve(problem, run, options),
  };
}
