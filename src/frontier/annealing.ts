// Crama and Schyns' three-asset moves, cooling schedule and three intensification strategies, with four departures.
// - The direction of a move is a cross product, since Eq. 4 divides by zero when returns are equal.
// - In place of penalties, a move may never make a violation worse.
// - Two of a move's three assets are usually drawn from those already held.
// - Each cycle ends with moves of the best length, which the paper mentions but did not try.
import { dot } from '../core/arrays.js';
import type { Random } from '../core/random.js';
import { allowedWeights, extremes, outerBox, type Markowitz } from './markowitz.js';
import { BEST, EDGE, ThreeAssetWalk } from './three-asset-moves.js';

/**
 * Where cycles after the first start (Crama and Schyns, section 5.2): there are none; from the first start again; from
 * the best portfolio so far; or from the stages of the first cycle at which the variance fell faster than before.
 */
export const INTENSIFICATIONS = ['none', 'restart', 'best', 'promising'] as const;

export interface AnnealingSettings {
  intensification: (typeof INTENSIFICATIONS)[number];
  /** By default 4, and up to 12 on few assets. */
  cycles?: number;
}

const COOLING = 0.95;
/** The length of a move at first, and once few moves are accepted. */
const RADII = [0.005, 0.001];
const MOST_STAGES = 400;
/**
 * A stage (one temperature) is idle if it accepts less than this share of its moves. A quench then beats more cooling.
 */
const FROZEN = 0.08;
/** The share of moves that go to the edge of a limit, which is how assets are swapped. */
const EDGE_SHARE = 0.4;

interface Solution {
  weights: Float64Array;
  variance: number;
  violation: number;
}

const order = (a: Omit<Solution, 'weights'>, b: Omit<Solution, 'weights'>): number =>
  Math.sign(a.violation) - Math.sign(b.violation) || a.variance - b.variance;
const snapshot = ({ weights, variance, violation }: ThreeAssetWalk): Solution => ({
  weights: weights.slice(),
  variance,
  violation,
});

/** Descends at zero temperature until a stage gains nothing. Moves take their best length, as fixed ones stop short. */
function quench(walk: ThreeAssetWalk, moves: number): void {
  for (let stage = 0, before = Infinity; stage < 100 && walk.variance < before * (1 - 1e-9); stage++) {
    before = walk.variance;
    for (let k = 0; k < 2 * moves; k++)
      if (walk.propose(BEST) && (walk.varianceChange < 0 || walk.violationChange < 0)) walk.accept();
  }
}

/**
 * One annealing cycle (section 5.1). Its first temperature accepts a share `acceptance` of uphill moves, and it ends
 * after `patience` idle stages.
 */
function cycle(
  walk: ThreeAssetWalk,
  start: Float64Array,
  acceptance: number,
  patience: number,
  random: Random,
): { best: Solution; promising: Solution[] } {
  const moves = Math.max(200, Math.round(0.75 * start.length));
  let radius = RADII[0];
  const propose = (): boolean => walk.propose(random.uniform() < EDGE_SHARE ? EDGE : radius);
  walk.start(start);
  let best = snapshot(walk);
  let [rise, rises] = [0, 0];
  for (let k = 0; k < moves; k++)
    if (propose() && walk.varianceChange > 0)
      [rise, rises] = [rise + Math.min(walk.varianceChange, walk.variance / 10), rises + 1];
  let temperature = rises > 0 ? -rise / rises / Math.log(acceptance) : 0;

  const promising: Solution[] = [];
  for (let stage = 0, idle = 0, lastDrop = 0; stage < MOST_STAGES && idle < patience; stage++, temperature *= COOLING) {
    const before = walk.variance;
    let accepted = 0;
    for (let k = 0; k < moves; k++) {
      if (!propose() || (walk.violationChange === 0 && walk.varianceChange > -temperature * Math.log(random.uniform())))
        continue;
      walk.accept();
      if (Math.abs(walk.varianceChange) > 1e-9 * walk.variance) accepted++;
      if (order(walk, best) < 0) best = snapshot(walk);
    }
    if (accepted < 10) radius = RADII[1];
    idle = accepted < FROZEN * moves ? idle + 1 : 0;
    if (before - walk.variance > Math.max(0, lastDrop)) promising.push(snapshot(walk));
    lastDrop = before - walk.variance;
  }
  walk.start(best.weights);
  quench(walk, moves);
  return { best: snapshot(walk), promising };
}

/**
 * The simulated annealing of Crama and Schyns. It gives its best portfolio, which the caller must check.
 * No further cycle starts once the variance is down to `bound`.
 */
export function annealMarkowitz(
  model: Markowitz,
  target: number,
  bound: number,
  { intensification, cycles = Math.max(4, Math.min(12, Math.ceil(400 / model.assets.length))) }: AnnealingSettings,
  random: Random,
): Float64Array | undefined {
  const allowed = allowedWeights(model);
  const ends = extremes(model.returns, outerBox(allowed));
  if (!ends) return undefined;
  // Eq. 5, within floors and ceilings: a mixture of the portfolios with the lowest and the highest return.
  const [low, high] = ends.map((portfolio) => dot(model.returns, portfolio));
  const share = high > low ? Math.max(0, Math.min(1, (target - low) / (high - low))) : 0;
  const start = ends[0]
    .map((weight, n) => (1 - share) * weight + share * ends[1][n])
    .map((weight) => (Math.abs(weight) < 1e-12 ? 0 : weight));

  const walk = new ThreeAssetWalk(model, allowed, target, random);
  const first = cycle(walk, start, 0.8, 5, random);
  const trades = ({ weights }: Solution): string =>
    weights.map((weight, n) => Math.sign(weight - model.initial[n])).join();
  const distinct = [
    ...new Map(
      first.promising
        .sort(order)
        .reverse()
        .map((solution) => [trades(solution), solution]),
    ).values(),
  ].sort(order);
  let { best } = first;
  for (let k = 1; k < cycles && intensification !== 'none'; k++) {
    if (best.violation === 0 && best.variance <= bound * (1 + 1e-8)) break;
    const from = intensification === 'promising' ? (distinct[k - 1] ?? best) : best;
    const found =
      intensification === 'restart' ? cycle(walk, start, 0.8, 5, random) : cycle(walk, from.weights, 0.3, 2, random);
    if (order(found.best, best) < 0) best = found.best;
  }
  return best.weights;
}
