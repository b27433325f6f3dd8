import { deviation, dot, flatten, quadraticForm, sum } from '../../core/arrays.js';
import type { Costs } from '../../model/costs.js';

/**
 * What turns the risk (γ/2) wᵀΣw into (γ/2) (w − b)ᵀΣ(w − b), the risk against a benchmark of weights b. `quadratic` is
 * the former, as each period's matrix in units.
 */
export function benchmarkRisk(
  quadratic: Float64Array[],
  benchmark: number[],
  budget: number,
): Pick<Costs, 'linear' | 'constant'> {
  const units = benchmark.map((weight) => weight * budget);
  const pulls = quadratic.map((matrix) =>
    units.map((_, n) => dot(matrix.subarray(n * units.length, (n + 1) * units.length), units)),
  );
  return { linear: flatten(pulls).map((pull) => -2 * pull), constant: sum(pulls.map((pull) => dot(pull, units))) };
}

/** The volatility of the difference from the benchmark, summed over the periods as the plan's own volatility is. */
export function trackingError(covariances: number[][][], weights: number[][], benchmark: number[]): number {
  return deviation(
    sum(
      weights.map((own, t) =>
        quadraticForm(
          flatten(covariances[t]),
          own.map((weight, n) => weight - benchmark[n]),
        ),
      ),
    ),
  );
}
