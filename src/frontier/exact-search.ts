import { argmin, quadraticForm } from '../core/arrays.js';
import type { BoxQp } from './box-qp.js';
import { allowedWeights, distanceTo, outerBox, type Interval, type Markowitz, type WeightBox } from './markowitz.js';

interface Node extends WeightBox {
  /** Assets that count as held, whatever their weight. */
  counted: number[];
}

/** What a search minimises. `relax` gives the portfolio of least cost in a box, if the box has any. */
interface Goal {
  relax(box: WeightBox): Float64Array | undefined;
  cost(weights: Float64Array): number;
}

/** The best portfolio of a search. `complete` is false if the search ran out of nodes or was stopped. */
export interface Found {
  weights?: Float64Array;
  complete: boolean;
}

/** The least variance at a target return, or at any return if there is no target. */
export function searchExactly(
  model: Markowitz,
  qp: BoxQp,
  target: number | undefined,
  mostNodes: number,
  shouldStop: () => Promise<boolean>,
): Promise<Found> {
  const goal: Goal = {
    relax: (box) => qp.solve(box, target),
    cost: (weights) => quadraticForm(model.covariance, weights),
  };
  return branchAndBound(model, goal, mostNodes, shouldStop);
}

/** A weight within the tolerance of an allowed interval may lie just outside it, as dust below a buy-in does. This moves it in. */
function settled(weights: Float64Array, allowed: Interval[][], goal: Goal): Float64Array {
  const nearest = allowed.map((intervals, n) => intervals.find((each) => distanceTo([each], weights[n]) === 0)!);
  if (nearest.every(([low, high], n) => low <= weights[n] && weights[n] <= high)) return weights;
  // An asset that is not held stays so, which keeps the count of assets.
  const box = outerBox(nearest.map((interval, n) => [weights[n] === 0 ? [0, 0] : interval]));
  return goal.relax(box) ?? weights;
}

/** The exact optimum under buy-in, minimum trades and a number of assets, by depth-first search on the convex problem. */
export async function branchAndBound(
  model: Markowitz,
  goal: Goal,
  mostNodes: number,
  shouldStop: () => Promise<boolean>,
): Promise<Found> {
  const allowed = allowedWeights(model);
  const open: Node[] = [{ ...outerBox(allowed), counted: [] }];
  let best: { weights?: Float64Array; cost: number } = { cost: Infinity };
  for (let nodes = 0; open.length > 0 && nodes < mostNodes && (nodes === 0 || !(await shouldStop())); nodes++) {
    const node = open.pop()!;
    const { lower, upper, counted } = node;
    const weights = goal.relax(node);
    const cost = weights ? goal.cost(weights) : Infinity;
    if (!weights || cost >= best.cost * (1 - Math.sign(best.cost) * 1e-10)) continue;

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
    } else best = { weights: settled(weights, allowed, goal), cost };
  }
  return { weights: best.weights, complete: open.length === 0 };
}
