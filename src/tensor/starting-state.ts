import { flatten, largestMagnitude } from '../core/arrays.js';
import type { Random } from '../core/random.js';
import type { Site } from './chain.js';

/** One site of a state that has a single bond state for each of `labels` on its right: amplitudes[state · levels + s]. */
export interface StartingSite {
  labels: number[];
  amplitudes: Float64Array;
}

/** For each site, the relative number of ways to complete the chain from each label on its right. */
function completions(sites: Site[]): Float64Array[] {
  const ways: Float64Array[] = [];
  const known = new Map<Site, Float64Array>();
  ways[sites.length - 1] = Float64Array.of(1);
  for (let i = sites.length - 1; i > 0; i--) {
    const { levels, links } = sites[i];
    // Periods begin and end on one label, so the same site has the same counts in all of them.
    if (!known.has(sites[i])) {
      const before = new Float64Array(links.length / levels);
      links.forEach((after, at) => after >= 0 && (before[Math.floor(at / levels)] += ways[i][after]));
      const largest = largestMagnitude(before);
      known.set(
        sites[i],
        before.map((count) => Math.max(count / largest, 1e-100)),
      );
    }
    ways[i - 1] = known.get(sites[i])!;
  }
  return ways;
}

/**
 * Nearly the equal superposition of all that the limits allow, which a strong driver favours, with random amplitudes on
 * the `most` likeliest labels of each bond. Vectors with different labels are orthogonal, so it is left-canonical.
 */
export function startingState(sites: Site[], most: number, random: Random): StartingSite[] {
  const ahead = completions(sites);
  let behind = new Map([[0, 1]]);
  return sites.map(({ levels, links }, i) => {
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
    behind = new Map(kept.map(([label, { ways }]) => [label, Math.max(ways / largest, 1e-100)]));
    return {
      labels: kept.map(([label]) => label),
      amplitudes: flatten(kept.map(([, { ways, amplitudes }]) => amplitudes.map((each) => each / Math.sqrt(ways)))),
    };
  });
}
