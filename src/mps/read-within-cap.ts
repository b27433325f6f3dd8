// The read-out under a cap on turnover: the state's likeliest plans among those that meet it, by a beam search along
// the chain. It sees the state's probabilities and the cap, and never the objective.
import { dot } from '../core/arrays.js';
import { turnoverCap } from '../model/limits/turnover.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import type { ShouldStop } from '../tensor/dmrg-engine.js';
import { throughLevel, type Tensor } from '../tensor/mps.js';
import type { Place } from './charges.js';
import { READ_OUT_BEAM } from './defaults.js';

/** The levels up to some site. */
interface Prefix {
  before?: Prefix;
  level: number;
  /** The latest level at each place of a period. */
  latest: number[];
  /** The units traded into the current period so far. */
  traded: number;
  /** Its amplitudes on the next bond, and their squared length, beside the likeliest partial plan's. */
  vector: Float64Array;
  chance: number;
}

function levelsOf(last: Prefix, sites: number): Int32Array {
  const levels = new Int32Array(sites);
  for (let part = last; part.before; part = part.before) levels[--sites] = part.level;
  return levels;
}

/** The likeliest few. Those that would go on alike are kept once, so that the beam has room for real choices. */
function likeliest(prefixes: Prefix[]): Prefix[] {
  const kept = new Map<string, Prefix>();
  for (const prefix of prefixes.sort((a, b) => b.chance - a.chance)) {
    const key = `${prefix.traded} ${prefix.latest}`;
    if (!kept.has(key)) kept.set(key, prefix);
    if (kept.size === READ_OUT_BEAM) break;
  }
  const scale = 1 / Math.sqrt(prefixes[0]?.chance);
  for (const { vector } of kept.values()) for (let r = 0; r < vector.length; r++) vector[r] *= scale;
  return [...kept.values()];
}

/** The levels of some plans that meet the cap, likeliest first. None if it finds none, or is stopped. The state is right-canonical. */
export async function readWithinCap(
  problem: TrajectoryProblem,
  places: Place[],
  state: Tensor[],
  shouldStop: ShouldStop,
): Promise<Int32Array[]> {
  const { initial, lower } = problem;
  const latest = places.map(({ asset }) => (asset === undefined ? 0 : initial[asset] - lower[asset]));
  let beam: Prefix[] = [{ level: 0, latest, traded: 0, vector: Float64Array.of(1), chance: 1 }];
  for (const [site, tensor] of state.entries()) {
    if (await shouldStop()) return [];
    const [place, cap] = [site % places.length, turnoverCap(problem, Math.floor(site / places.length))];
    const next: Prefix[] = [];
    for (const before of beam) {
      for (let level = 0; level < tensor.levels; level++) {
        const traded = before.traded + (places[place].asset === undefined ? 0 : Math.abs(level - before.latest[place]));
        if (traded > cap) continue;
        const vector = throughLevel(before.vector, tensor, level);
        const chance = dot(vector, vector);
        if (chance === 0) continue;
        const isLast = place + 1 === places.length;
        next.push({
          before,
          level,
          latest: before.latest.with(place, level),
          traded: isLast ? 0 : traded,
          vector,
          chance,
        });
      }
    }
    beam = likeliest(next);
  }
  return beam.map((last) => levelsOf(last, state.length));
}
