// Chooses physical qubits for a circuit. Its qubits are put in a line or ring that follows its gates, and a beam search
// finds such paths on the device with low gate and readout errors. A line that is too long takes in qubits beside the
// path, and other circuits are also tried on compact sets of qubits. The ansatz `lines` goes on the qubits that it was
// made for.
import { range, sum } from '../../core/arrays.js';
import type { DeviceGraph } from './graph.js';
import { coverWithLines } from './lines.js';

export interface Layout {
  /** The physical qubit on which each logical qubit starts. */
  places: number[];
  /** The connected qubits that swaps may use: the places, and any that close a ring. */
  region: number[];
}

/** counts[a].get(b) is the number of gates between two logical qubits. */
type Interactions = Map<number, number>[];

/** The logical qubits in a line. links[k] counts the gates between qubit k and the one before it, round the ends. */
interface Line {
  qubits: number[];
  links: number[];
}

interface Path {
  qubits: number[];
  taken: Uint8Array;
  /** The expected number of errors in the gates and measurements along it. */
  error: number;
  /** Its place in the search: the least is best. */
  rank: number;
}

/** How many paths of each length the search keeps, and how many whole ones it offers. */
const BEAM = 48;
const OFFERED = 2;
/**
 * What a path is charged, in expected errors, for each qubit that it cuts off from its end. There is one search for
 * each: the first finds the best short paths, and the others find long ones.
 */
const STRANDING_COSTS = [0, 0.003, 0.1];
/** What a path is charged for each step by which a ring would fail to close. */
const OPEN_RING_COST = 0.1;
/** The most unused qubits through which a ring is closed. Rings of a heavy-hex lattice come in steps of four. */
const MOST_SPARES = 3;

function interactionsOf(pairs: number[][], qubits: number): Interactions {
  const counts: Interactions = range(qubits).map(() => new Map());
  for (const [a, b] of pairs) {
    counts[a].set(b, (counts[a].get(b) ?? 0) + 1);
    counts[b].set(a, counts[a].get(b)!);
  }
  return counts;
}

/** A depth-first walk along the busiest pairs, from a qubit with the fewest partners. It follows a chain end to end. */
function walk(counts: Interactions): number[] {
  const seen = new Set<number>();
  const visit = (qubit: number): void => {
    if (seen.has(qubit)) return;
    seen.add(qubit);
    for (const [next] of [...counts[qubit]].sort((a, b) => b[1] - a[1] || a[0] - b[0])) visit(next);
  };
  range(counts.length)
    .sort((a, b) => counts[a].size - counts[b].size)
    .forEach(visit);
  return [...seen];
}

/** The circuit's own order, unless the walk brings the qubits of its gates closer together. */
function lineOf(pairs: number[][], size: number): Line {
  const counts = interactionsOf(pairs, size);
  const span = (order: number[]): number => {
    const position = range(size).sort((a, b) => order[a] - order[b]);
    return sum(pairs.map(([a, b]) => Math.abs(position[a] - position[b])));
  };
  const [qubits] = [range(size), walk(counts)].sort((a, b) => span(a) - span(b));
  return { qubits, links: qubits.map((qubit, k) => counts[qubit].get(qubits.at(k - 1)!) ?? 0) };
}

/** The most qubits that a path can still take, given their distances from its end. It can enter only one dead end. */
function usableQubits({ neighbours }: DeviceGraph, distances: number[]): number {
  let [reachable, deadEnds] = [0, 0];
  for (let qubit = 0; qubit < distances.length; qubit++) {
    if (distances[qubit] <= 0) continue;
    let ways = 0;
    for (const next of neighbours[qubit]) if (distances[next] >= 0) ways++;
    reachable++;
    if (ways === 1) deadEnds++;
  }
  return reachable - Math.max(0, deadEnds - 1);
}

/** Beam search for paths as long as the line, or else as long as it can find. */
function searchPaths(graph: DeviceGraph, { links }: Line, starts: number[], strandingCost: number): Path[] {
  const extend = (path: Omit<Path, 'rank'>, next: number): Path => {
    const [qubits, taken] = [[...path.qubits, next], path.taken.with(next, 1)];
    const gates = qubits.length > 1 ? links[path.qubits.length] * graph.gateError(qubits.at(-2)!, next) : 0;
    const error = path.error + gates + graph.readoutError(next);
    const distances = graph.distances(next, taken);
    const reachable = usableQubits(graph, distances);
    const left = links.length - qubits.length;
    let rank = error + strandingCost * (graph.size - reachable) + (reachable < left ? 1 : 0);
    if (links[0] > 0) {
      const ways = graph.neighbours[qubits[0]].map((last) => distances[last]).filter((distance) => distance >= 0);
      rank += OPEN_RING_COST * Math.max(0, Math.min(graph.size, ...ways) - left);
    }
    return { qubits, taken, error, rank };
  };
  let beam = starts.map((start) => extend({ qubits: [], taken: new Uint8Array(graph.size), error: 0 }, start));
  while (beam[0].qubits.length < links.length) {
    const longer = beam.flatMap((path) =>
      graph.neighbours[path.qubits.at(-1)!].filter((next) => !path.taken[next]).map((next) => extend(path, next)),
    );
    if (longer.length === 0) break;
    beam = variedBest(longer);
  }
  return beam.sort((a, b) => a.rank - b.rank).slice(0, OFFERED);
}

/** The best paths, with at most two to each end, so that the beam does not fill with variants of one. */
function variedBest(paths: Path[]): Path[] {
  const ends = new Map<number, number>();
  return paths
    .sort((a, b) => a.rank - b.rank)
    .filter(({ qubits }) => {
      const end = qubits.at(-1)!;
      return ends.set(end, (ends.get(end) ?? 0) + 1).get(end)! <= 2;
    })
    .slice(0, BEAM);
}

/**
 * Lengthens a path by qubits beside it, each listed after the one it hangs from. A qubit next to the path itself is
 * preferred, and then one that shares its anchor with no other.
 */
function withDetours(graph: DeviceGraph, path: number[], size: number): number[] {
  const places = [...path];
  const depths = new Map(path.map((qubit) => [qubit, 0]));
  while (places.length < size) {
    const options = places.flatMap((anchor, k) =>
      graph.neighbours[anchor]
        .filter((next) => !depths.has(next))
        .map((next) => {
          const depth = Math.max(depths.get(anchor)!, depths.get(places[k + 1]) ?? 0) + 1;
          return { k, next, depth, cost: depth + graph.gateError(anchor, next) + graph.readoutError(next) };
        }),
    );
    const { k, next, depth } = options.reduce((best, option) => (option.cost < best.cost ? option : best));
    places.splice(k + 1, 0, next);
    depths.set(next, depth);
  }
  return places;
}

/** The unused qubits on the shortest way between the ends of a path, or none if that way is long. */
function ringSpares(graph: DeviceGraph, path: number[]): number[] {
  const blocked = new Uint8Array(graph.size);
  for (const qubit of path.slice(1)) blocked[qubit] = 1;
  const distances = graph.distances(path.at(-1)!, blocked);
  const spares: number[] = [];
  for (let qubit = path[0]; distances[qubit] > 1 && distances[qubit] <= MOST_SPARES + 1; spares.push(qubit)) {
    const nearer = distances[qubit] - 1;
    qubit = graph.neighbours[qubit].find((next) => distances[next] === nearer)!;
  }
  return spares;
}

/** The qubits nearest to some centre, which suit a circuit that is not a chain: the sets with the least error. */
function compactRegions(graph: DeviceGraph, centres: number[], size: number, gates: number): number[][] {
  const distances = graph.allDistances;
  const regions = centres.map((centre) => {
    const away = distances[centre];
    const qubits = range(graph.size)
      .filter((qubit) => away[qubit] >= 0)
      .sort((a, b) => away[a] - away[b] || graph.readoutError(a) - graph.readoutError(b))
      .slice(0, size);
    const errors = qubits.flatMap((a) =>
      graph.neighbours[a].filter((b) => qubits.includes(b)).map((b) => graph.gateError(a, b)),
    );
    const spread = sum(qubits.map((a) => sum(qubits.map((b) => distances[a][b])))) / size ** 2;
    const readout = sum(qubits.map((qubit) => graph.readoutError(qubit)));
    return { qubits, error: (gates * spread * sum(errors)) / errors.length + readout };
  });
  return regions
    .sort((a, b) => a.error - b.error)
    .slice(0, OFFERED)
    .map(({ qubits }) => qubits);
}

/** The layout along the device's lines, if the circuit has gates only along those, or none. */
function alongLines(pairs: number[][], qubits: number, graph: DeviceGraph): Layout | undefined {
  const joined = new Set(pairs.map(([a, b]) => Math.max(a, b)));
  if (pairs.some(([a, b]) => Math.abs(a - b) > 1)) return undefined;
  const places = coverWithLines(graph, qubits)?.flat();
  const fits = places && [...joined].every((q) => graph.neighbours[places[q]].includes(places[q - 1]));
  return fits ? { places, region: places } : undefined;
}

/** Layouts worth routing, for two-qubit gates on `pairs`. There are none if the circuit does not fit the device. */
export function candidateLayouts(pairs: number[][], qubits: number, graph: DeviceGraph): Layout[] {
  const lined = alongLines(pairs, qubits, graph);
  if (lined) return [lined];
  const starts = range(graph.size).filter(
    (start) => graph.distances(start).filter((distance) => distance >= 0).length >= Math.max(2, qubits),
  );
  if (starts.length === 0) return [];
  const line = lineOf(pairs, qubits);
  const paths = STRANDING_COSTS.flatMap((cost) => searchPaths(graph, line, starts, cost));
  const isChain = sum(line.links.slice(1)) === pairs.length;
  const orders = [
    ...paths.map((path) => withDetours(graph, path.qubits, qubits)),
    ...(isChain ? [] : compactRegions(graph, starts, qubits, pairs.length)),
  ];
  return [...new Map(orders.map((along) => [along.join(), along])).values()].map((along) => {
    const places = new Array<number>(qubits);
    line.qubits.forEach((qubit, k) => (places[qubit] = along[k]));
    return { places, region: [...along, ...(line.links[0] > 0 ? ringSpares(graph, along) : [])] };
  });
}
