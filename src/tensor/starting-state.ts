import { flatten, largestMagnitude, range } from '../core/arrays.js';
import type { Random } from '../core/random.js';
import type { Site } from './chain.js';
import { leftCanonical, type Tensor } from './mps.js';

/** One site of a left-canonical state, as the engine takes it. */
export interface StartingSite {
  /** The label of each state on its right. Equal ones stand together. */
  labels: number[];
  /** [(state on the right · levels + s) · span + k], for the k-th state of the one sector on the left that leads there. */
  amplitudes: Float64Array;
  span: number;
}

/** Counts of ways are kept relative to the largest, and no smaller than this, so that their products do not vanish. */
const LEAST_WAYS = 1e-100;

/** For each site, the relative number of ways to complete the chain from each label on its right. */
function completions(sites: Site[]): Float64Array[] {
  const ways: Float64Array[] = [];
  const known = new Map<Site, Float64Array>();
  ways[sites.length - 1] = Float64Array.of(1);
  for (let i = sites.length - 1; i > 0; i--) {
    const { levels, links } = sites[i];
    // Each repeat of a chain begins and ends on one label, so a shared site has the same counts wherever it stands.
    if (!known.has(sites[i])) {
      const before = new Float64Array(links.length / levels);
      for (let label = 0, at = 0; at < links.length; label++) {
        for (let s = 0; s < levels; s++, at++) if (links[at] >= 0) before[label] += ways[i][links[at]];
      }
      const largest = largestMagnitude(before);
      known.set(
        sites[i],
        before.map((count) => Math.max(count / largest, LEAST_WAYS)),
      );
    }
    ways[i - 1] = known.get(sites[i])!;
  }
  return ways;
}

/**
 * Nearly the equal superposition of all allowed states, which a strong driver favours, with random amplitudes on
 * the `most` likeliest labels of each bond. Vectors with different labels are orthogonal, so it is left-canonical.
 */
export function* startingState(sites: Site[], most: number, random: Random): Generator<StartingSite> {
  const ahead = completions(sites);
  let behind = new Map([[0, 1]]);
  for (const [i, { levels, links }] of sites.entries()) {
    const reached = new Map<number, { ways: number; amplitudes: Float64Array }>();
    for (const [label, ways] of behind) {
      for (let s = 0; s < levels; s++) {
        const after = links[label * levels + s];
        if (after < 0) continue;
        if (!reached.has(after)) reached.set(after, { ways: 0, amplitudes: new Float64Array(levels) });
        const state = reached.get(after)!;
        const amplitude = Math.sqrt(ways) * (0.5 + random.uniform());
        state.amplitudes[s] = amplitude;
        state.ways += amplitude ** 2;
      }
    }
    const kept = [...reached].sort(([a, x], [b, y]) => y.ways * ahead[i][b] - x.ways * ahead[i][a]).slice(0, most);
    const largest = Math.max(...kept.map(([, { ways }]) => ways));
    behind = new Map(kept.map(([label, { ways }]) => [label, Math.max(ways / largest, LEAST_WAYS)]));
    yield {
      labels: kept.map(([label]) => label),
      span: 1,
      amplitudes: flatten(kept.map(([, { ways, amplitudes }]) => amplitudes.map((each) => each / Math.sqrt(ways)))),
    };
  }
}

/**
 * A given state as a start. Each bond state's label follows from the entries that are not zero. Undefined if one has two
 * labels, or breaks a limit.
 */
export function startingFrom(sites: Site[], state: Tensor[]): StartingSite[] | undefined {
  const start: StartingSite[] = [];
  let before = [0];
  for (const [i, { left, levels, right, values }] of leftCanonical(state).entries()) {
    const labels: number[] = [];
    for (let at = 0; at < values.length; at++) {
      if (values[at] === 0) continue;
      const row = Math.floor(at / right);
      const label = sites[i].links[before[Math.floor(row / levels)] * levels + (row % levels)];
      if (label < 0 || (labels[at % right] ??= label) !== label) return undefined;
    }
    const order = range(right).sort((a, b) => labels[a] - labels[b]);
    const places = range(left).map((l) => before.slice(0, l).filter((label) => label === before[l]).length);
    const span = 1 + Math.max(...places);
    const amplitudes = new Float64Array(right * levels * span);
    order.forEach((r, sorted) => {
      for (let row = 0; row < left * levels; row++)
        amplitudes[(sorted * levels + (row % levels)) * span + places[Math.floor(row / levels)]] +=
          values[row * right + r];
    });
    start.push({ labels: order.map((r) => labels[r]), amplitudes, span });
    before = labels;
  }
  return start;
}
