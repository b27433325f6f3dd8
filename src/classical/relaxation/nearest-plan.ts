import { trajectoryProblem, type TrajectoryProblem } from '../../model/trajectory.js';
import { Run } from '../../solver/run.js';
import { searchByTransfers } from '../search/transfer-search.js';

/** The plan within the limits that a search finds nearest to some fractional units. It never sees the objective. */
export async function nearestPlan(problem: TrajectoryProblem, wanted: Float64Array, run: Run): Promise<Int32Array> {
  const assets = problem.assets.length;
  const identity = new Float64Array(assets ** 2).map((_, at) => Number(at % (assets + 1) === 0));
  // |u − wanted|², less a constant.
  const distance = trajectoryProblem({
    ...problem,
    terms: [{ name: 'distance', quadratic: problem.periods.map(() => identity), linear: wanted.map((u) => -2 * u) }],
  });
  const search = new Run(distance, { seed: run.seed, signal: run.signal, cutoff: Math.max(0.05, run.secondsLeft) });
  await searchByTransfers(distance, search, { pool: 4, rounds: 2 });
  return search.best!.answer;
}
