import { trajectoryProblem, type TrajectoryProblem } from '../../model/trajectory.js';
import { Run } from '../../solver/run.js';
import { searchByTransfers } from '../search/transfer-search.js';
import { REPAIR } from './defaults.js';

/** The plan within the limits that a search finds nearest to some fractional units. It never sees the objective. */
export async function nearestPlan(problem: TrajectoryProblem, wanted: Float64Array, run: Run): Promise<Int32Array> {
  const assets = problem.assets.length;
  const identity = new Float64Array(assets ** 2).map((_, at) => Number(at % (assets + 1) === 0));
  // |u − wanted|², less a constant.
  const distance = trajectoryProblem({
    ...problem,
    terms: [{ name: 'distance', quadratic: problem.periods.map(() => identity), linear: wanted.map((u) => -2 * u) }],
  });
  const search = new Run(distance, { seed: run.seed, ...run.stops });
  await searchByTransfers(distance, search, REPAIR);
  if (search.stopped === 'time limit') run.cutShort();
  return search.best!.answer;
}
