import { argmin, quadraticForm } from '../core/arrays.js';
import type { BoxQp } from './box-qp.js';
import { allowedWeights, distanceTo, outerBox, type Markowitz, type WeightBox } from './markowitz.js';

interface Node extends WeightBox {
  /** Assets that count as held, whatever their weight. */
  counted: number[];
}

/**
 * The exact optimum under buy-in, minimum trades and a number of assets, by depth-first branch and bound on the convex
 * problem. `complete` is false if it ran out of nodes or was stopped.
 */
export async function searchExactly(
  model: Markowitz,
  qp: BoxQp,
  target: number,
  mostNodes: number,
  shouldStop: () => Promise<boolean>,
): Promise<{ weights?: Float64Array; complete: boolean }> {
  const allowed = allowedWeights(model);
  const open: Node[] = [{ ...outerBox(allowed), counted: [] }];
  let best: { weights?: Float64Array; variance: number } = { variance: Infinity };
  for (let nodes = 0; open.length > 0 && nodes < mostNodes && (nodes === 0 || !(await shouldStop())); nodes++) {
    const node = open.pop()!;
    const { lower, upper, counted } = node;
    const weights = qp.solve(node, target);
    const variance = weights ? quadraticForm(model.covariance, weights) : Infinity;
    if (!weights || variance >= best.variance * (1 - 1e-10)) continue;

    const distances = weights.map((weight, n) => -distanceTo(allowed[n], weight));
    const uncounted = weights.map((weight, n) => (counted.includes(n) ? 0 : -Math.abs(weight)));
    if (weights.filter(Boolean).length > model.maxAssets) {
      // The largest weight that is not yet counted is either dropped, or counted.
      const n = argmin(uncounted);
      if (lower[n] <= 0 && upper[n] >= 0) open.push({ lower: lower.with(n, 0), upper: upper.with(n, 0), counted });
      const more = [...counted, n];
      const only = (bounds: Float64Array, side: typeof Math.min): Float64Array =>
        bounds.map((bound, m) => (more.includes(m) || more.length < model.maxAssets ? bound : side(bound, 0)));
      open.push({ lower: only(lower, Math.max), upper: only(upper, Math.min), counted: more });
    } else if (distances.some(Boolean)) {
      const n = argmin(distances);
      const above = allowed[n].findIndex(([low]) => low > weights[n]);
      open.push(
        { lower, upper: upper.with(n, allowed[n][above - 1][1]), counted },
        { lower: lower.with(n, allowed[n][above][0]), upper, counted },
      );
    } else best = { weights, variance };
  }
  return { weights: best.weights, complete: open.length === 0 };
}
