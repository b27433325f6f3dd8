// Gives each unconnected part of a circuit a compact region of the device, so that their swaps do not get in each other's way.
import { argmin, mean, range, sum } from '../../core/arrays.js';
import { Random } from '../../core/random.js';
import type { DeviceGraph } from './graph.js';

/** Ways of sharing out the device that are tried. */
const TRIALS = 60;

/** In couplers: the most that each coupler from the far side draws a region to its own side, and the noise that breaks ties. */
const [MOST_PULL, JITTER] = [0.6, 0.3];

/** Grows a region from one free qubit, always by the neighbour that is nearest to it. Undefined if it runs out of room. */
function grown(
  graph: DeviceGraph,
  distances: number[][],
  isFree: boolean[],
  seed: number,
  size: number,
  pull: number[],
): number[] | undefined {
  const region = [seed];
  while (region.length < size) {
    const next = region
      .flatMap((qubit) => graph.neighbours[qubit])
      .filter((qubit) => isFree[qubit] && !region.includes(qubit));
    if (next.length === 0) return undefined;
    region.push(next[argmin(next.map((qubit) => mean(region.map((other) => distances[qubit][other])) + pull[qubit]))]);
  }
  return region;
}

/** The mean error of a gate between any two qubits of a region, which grows with their distance. */
function regionCost(graph: DeviceGraph, region: number[]): number {
  const outside = new Uint8Array(graph.size).fill(1);
  for (const qubit of region) outside[qubit] = 0;
  const spread = mean(region.map((a) => mean(graph.distances(a, outside).filter((away) => away > 0))));
  return (
    spread *
    mean(
      region.flatMap((a) => graph.neighbours[a].filter((b) => !outside[b]).map((b) => graph.gateError(a, b) || 1e-6)),
    )
  );
}

/** Connected regions of these sizes that do not overlap, if any are found. They are cut off one by one, from one side of the device. */
export function separateRegions(graph: DeviceGraph, sizes: number[]): number[][] | undefined {
  const [distances, random] = [graph.allDistances, new Random(1)];
  let [best, least] = [undefined as number[][] | undefined, Infinity];
  for (let trial = 0; trial < TRIALS; trial++) {
    const [away, strength] = [distances[random.below(graph.size)], MOST_PULL * random.uniform()];
    const pull = away.map((distance) => -strength * distance + JITTER * random.uniform());
    const seeds = range(graph.size)
      .filter((qubit) => away[qubit] > 0)
      .sort((a, b) => pull[a] - pull[b]);
    const [isFree, regions] = [range(graph.size).map(() => true), [] as number[][]];
    for (const seed of seeds) {
      const region =
        regions.length < sizes.length &&
        isFree[seed] &&
        grown(graph, distances, isFree, seed, sizes[regions.length], pull);
      if (!region) continue;
      regions.push(region);
      for (const qubit of region) isFree[qubit] = false;
    }
    const cost =
      regions.length < sizes.length
        ? Infinity
        : sum(regions.map((region) => (region.length > 1 ? regionCost(graph, region) : 0)));
    if (cost < least) [best, least] = [regions, cost];
  }
  return best;
}
