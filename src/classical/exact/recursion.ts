// The last stage of the exact solver: dynamic programming over the portfolios that the bounds could not rule out.
import { tradeCost } from '../../model/costs.js';
import { turnoverCap } from '../../model/limits/turnover.js';
import type { TrajectoryProblem } from '../../model/trajectory.js';
import type { Run } from '../../solver/run.js';
import type { PeriodBounds } from './period-bounds.js';
import type { Pruned } from './prune.js';

/** The cheapest path into each of one period's portfolios, by rising bound. */
export interface Layer {
  /** The portfolio that each ends in, and its place in the layer before. */
  index: number[];
  from: number[];
  /** Its cost so far, and that plus the bound on the rest of the plan. */
  cost: number[];
  bound: number[];
}

/**
 * What a link adds to a path's bound, for each asset: table[entry in t · levels + level in t − 1] ≥ 0.
 * `bounds.ahead` must be up to date.
 */
function linkSurcharges(problem: TrajectoryProblem, bounds: PeriodBounds, t: number): Float64Array {
  const { levels, multipliers, ahead } = bounds;
  const assets = problem.assets.length;
  return Float64Array.from({ length: assets * levels * levels }, (_, i) => {
    const [after, level] = [Math.floor(i / levels), i % levels];
    const n = Math.floor(after / levels);
    const trade = tradeCost(problem.costs, t * assets + n, (after % levels) - level);
    return trade + multipliers[t][after] + ahead[t][after] - ahead[t - 1][n * levels + level];
  });
}

/** A layer for each period. Paths that cannot get below `cutoff` are dropped on the way. */
export async function cheapestArrivals(
  problem: TrajectoryProblem,
  { bounds, survivors }: Pruned,
  cutoff: number,
  run: Run,
): Promise<Layer[] | 'none' | 'stopped'> {
  const { entries, levels, multipliers, ahead } = bounds;
  const assets = problem.assets.length;
  const total = (table: Float64Array, s: number): number => {
    let value = 0;
    for (let i = s * assets; i < (s + 1) * assets; i++) value += table[entries[i]];
    return value;
  };

  const layers: Layer[] = [];
  for (const [t, { index, cost }] of survivors.entries()) {
    const paths: { index: number; from: number; bound: number }[] = [];
    if (t === 0) {
      index.forEach((s, k) => paths.push({ index: s, from: -1, bound: cost[k] + total(ahead[0], s) }));
    } else {
      const surcharge = linkSurcharges(problem, bounds, t);
      const before = Float64Array.from(layers[t - 1].bound);
      const held = new Int32Array(before.length * assets);
      layers[t - 1].index.forEach((s, j) => {
        for (let n = 0; n < assets; n++) held[j * assets + n] = entries[s * assets + n] - n * levels;
      });
      const [rows, cap] = [new Int32Array(assets), turnoverCap(problem, t)];
      const levelsAfter = new Int32Array(assets);
      for (let k = 0; k < index.length; k++) {
        const s = index[k];
        const own = cost[k] - total(multipliers[t], s);
        for (let n = 0; n < assets; n++) {
          rows[n] = entries[s * assets + n] * levels;
          levelsAfter[n] = entries[s * assets + n] - n * levels;
        }
        const [arrival, from] = bestArrival(before, held, surcharge, rows, cutoff - own, levelsAfter, cap);
        if (from >= 0) paths.push({ index: s, from, bound: arrival + own });
        if (k % 64 === 0 && (await run.shouldStop())) return 'stopped';
      }
    }
    const open = paths.filter(({ bound }) => bound < cutoff).sort((a, b) => a.bound - b.bound);
    if (open.length === 0) return 'none';
    run.prove(open[0].bound + problem.costs.constant);
    layers.push({
      index: open.map((p) => p.index),
      from: open.map((p) => p.from),
      cost: open.map((p) => p.bound - total(ahead[t], p.index)),
      bound: open.map((p) => p.bound),
    });
  }
  return layers;
}

/** The shortest path through the layers, as list indices. */
export function shortestPath(layers: Layer[]): number[] {
  const path: number[] = [];
  for (let t = layers.length - 1, j = 0; t >= 0; j = layers[t--].from[j]) path[t] = layers[t].index[j];
  return path;
}

/**
 * The lowest bound under `best` with which a path of the last layer reaches one portfolio, and that path's index, or
 * −1. `before` is ascending and a link never lowers a bound, so the scan can stop early. A link may trade at most `cap`.
 */
function bestArrival(
  before: Float64Array,
  held: Int32Array,
  surcharge: Float64Array,
  rows: Int32Array,
  best: number,
  levelsAfter: Int32Array,
  cap: number,
): [number, number] {
  const assets = rows.length;
  let from = -1;
  for (let j = 0; j < before.length && before[j] < best; j++) {
    let arrival = before[j];
    for (let n = 0; n < assets; n++) arrival += surcharge[rows[n] + held[j * assets + n]];
    if (arrival >= best) continue;
    let traded = 0;
    if (cap < Infinity) for (let n = 0; n < assets; n++) traded += Math.abs(levelsAfter[n] - held[j * assets + n]);
    if (traded <= cap) {
      best = arrival;
      from = j;
    }
  }
  return [best, from];
}
