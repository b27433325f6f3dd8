// The two ends of a frontier under all its limits, between which its target returns are spaced.
import { dot, range } from '../core/arrays.js';
import type { Random } from '../core/random.js';
import { annealMarkowitz, type AnnealingSettings } from './annealing.js';
import { branchAndBound } from './exact-search.js';
import { allowedWeights, extremes, outerBox, type Markowitz, type WeightBox } from './markowitz.js';

/** A node of the search for the highest return is one sort of the assets, and the first dive nearly always finds it. */
const MOST_NODES = 20_000;

/** The highest return under the limits. Where the search does not end, it is the highest without those that are not convex. */
export async function highestReturn(model: Markowitz, shouldStop: () => Promise<boolean>): Promise<number | undefined> {
  const { returns } = model;
  const goal = {
    relax: (box: WeightBox) => extremes(returns, box)?.[1],
    cost: (weights: Float64Array) => -dot(returns, weights),
  };
  const { weights, complete } = await branchAndBound(model, goal, MOST_NODES, shouldStop);
  const highest = (complete && weights) || goal.relax(outerBox(allowedWeights(model)));
  return highest && dot(returns, highest);
}

/** The model with one more asset, which cannot be held. */
function padded(model: Markowitz): Markowitz {
  const size = model.assets.length;
  const more = (values: Float64Array): Float64Array => Float64Array.of(...values, 0);
  const rows = range(size).flatMap((n) => [...more(model.covariance.subarray(n * size, (n + 1) * size))]);
  return {
    ...model,
    assets: [...model.assets, ''],
    returns: more(model.returns),
    covariance: Float64Array.of(...rows, ...new Float64Array(size + 1)),
    floor: more(model.floor),
    ceiling: more(model.ceiling),
    initial: more(model.initial),
  };
}

/**
 * Anneals for the least variance at any return. The annealer's moves keep the return, so it is given assets that all
 * earn nothing: a move is then a transfer between two of them, though it still draws three.
 */
export function annealLeastRisk(
  model: Markowitz,
  bound: number,
  settings: AnnealingSettings,
  random: Random,
): Float64Array | undefined {
  const size = model.assets.length;
  const level = { ...model, returns: new Float64Array(size) };
  return annealMarkowitz(size < 3 ? padded(level) : level, 0, bound, settings, random)?.slice(0, size);
}
