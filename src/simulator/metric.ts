// The Fubini-Study metric g of a circuit's angles, which is a quarter of the quantum Fisher matrix. Near an anchor θ, the
// fidelity of the state at θ + δ is 1 − δᵀ g δ, so its gradient there is −2 g δ: a product with g costs one gradient.
import { dot } from '../core/arrays.js';
import type { BuiltInEngine } from './built-in-engine.js';
import { METRIC_STEP } from './defaults.js';
import type { Work } from '../core/work.js';

/** Gives the way to multiply by the metric at a point. With `sides` 2 it takes twice the work, and errs by 1e-10, not 1e-5. */
export function* metricAt(
  engine: BuiltInEngine,
  point: Float64Array,
  sides: 1 | 2,
): Work<(vector: Float64Array) => Work<Float64Array>> {
  yield* engine.preparing(point);
  yield* engine.anchoring();
  return function* (vector) {
    const product = new Float64Array(point.length);
    for (const sign of [1, -1].slice(0, sides)) {
      const step = (sign * METRIC_STEP) / Math.sqrt(dot(vector, vector));
      yield* engine.preparing(point.map((angle, k) => angle + step * vector[k]));
      (yield* engine.differentiatingFidelity()).forEach((slope, k) => (product[k] -= slope / (2 * step * sides)));
    }
    return product;
  };
}
