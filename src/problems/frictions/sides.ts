import { range } from '../../core/arrays.js';
import { trajectoryProblem, type TrajectoryProblem } from '../../model/trajectory.js';

/**
 * A frictions problem in which an asset's long and short sides are holdings 2n and 2n + 1, as QOBLIB has them. A plan
 * that holds both at once pays fees on each, and each counts towards the limit on positions. Its `spec` is unchanged.
 */
export function splitSides(problem: TrajectoryProblem): TrajectoryProblem {
  const size = problem.assets.length;
  const twice = (values: Float64Array): Float64Array =>
    new Float64Array(2 * values.length).map((_, at) => values[at >> 1]);
  const twiceEachWay = (matrix: Float64Array): Float64Array =>
    new Float64Array(4 * matrix.length).map((_, at) => matrix[Math.floor(at / (4 * size)) * size + ((at >> 1) % size)]);
  return trajectoryProblem({
    ...problem,
    assets: problem.assets.flatMap((asset) => [`${asset} (long)`, `${asset} (short)`]),
    lower: Int32Array.from(range(size).flatMap((n) => [0, problem.lower[n]])),
    upper: Int32Array.from(range(size).flatMap((n) => [problem.upper[n], 0])),
    initial: new Float64Array(2 * size),
    terms: problem.terms.map(({ name, constant, quadratic, linear, absolute, tradeLinear }) => ({
      name,
      constant,
      quadratic: quadratic?.map(twiceEachWay),
      linear: linear && twice(linear),
      absolute: absolute && twice(absolute),
      tradeLinear: tradeLinear && twice(tradeLinear),
    })),
  });
}
