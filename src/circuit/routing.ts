import { range } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { Random } from '../core/random.js';
import type { Gate } from './gates.js';

/** Two qubits that a native gate joins, in its direction, with that gate's error rate. */
export interface Coupler {
  from: number;
  to: number;
  error: number;
}

/** Gates on physical qubits, swaps included, and where each logical qubit ends up. */
interface Routed {
  gates: Gate[];
  final: number[];
}

type Graph = Map<number, Map<number, number>>;

/** A swap is chosen by the distances of this many later two-qubit gates, each weighted DECAY times the one before. */
const LOOKAHEAD = 16;
const DECAY = 0.75;
/** How many sets of physical qubits are tried, and how many random layouts in each. */
const REGIONS = 4;
const LAYOUTS = 3;

function graphOf(couplers: Coupler[]): Graph {
  const graph: Graph = new Map();
  for (const { from, to, error } of couplers) {
    for (const [a, b] of [
      [from, to],
      [to, from],
    ])
      graph.set(a, (graph.get(a) ?? new Map()).set(b, error));
  }
  return graph;
}

/** Connected sets of `size` qubits with low errors, best first. Each grows as a path where it can, which suits ladders. */
function regions(graph: Graph, size: number): number[][] {
  const grown = [...graph.keys()].map((start) => {
    const [qubits, taken] = [[start], new Set([start])];
    let cost = 0;
    const onward = (from: number): [number, number][] => [...graph.get(from)!].filter(([next]) => !taken.has(next));
    for (let tip; qubits.length < size && (tip = qubits.findLast((qubit) => onward(qubit).length > 0)) !== undefined;) {
      const [[next, error]] = onward(tip).sort((a, b) => a[1] - b[1]);
      cost += error * (tip === qubits.at(-1) ? 1 : 3);
      qubits.push(next);
      taken.add(next);
    }
    return { qubits, cost };
  });
  return grown
    .filter(({ qubits }) => qubits.length === size)
    .sort((a, b) => a.cost - b.cost)
    .slice(0, REGIONS)
    .map(({ qubits }) => qubits);
}

/** Shortest-path distances within a region, by Floyd-Warshall. A qubit's place is its index in the region. */
function distances(graph: Graph, region: number[]): number[][] {
  const table = region.map((a) => region.map((b) => (a === b ? 0 : graph.get(a)!.has(b) ? 1 : Infinity)));
  for (const via of table.keys())
    for (const row of table) row.forEach((direct, j) => (row[j] = Math.min(direct, row[via] + table[via][j])));
  return table;
}

/**
 * Inserts swaps in gate order, with logical qubit q starting at place start[q]. Of the swaps that bring the next gate's
 * qubits closer, it takes the one that is best for the gates after it.
 */
function routeFrom(gates: Gate[], distance: number[][], start: number[]): Routed {
  let places = start;
  const pairs = gates.filter(({ qubits }) => qubits.length === 2).map(({ qubits }) => qubits);
  const routed: Gate[] = [];
  let done = 0;
  for (const gate of gates) {
    const [a, b] = gate.qubits;
    while (b !== undefined && distance[places[a]][places[b]] > 1) {
      const ahead = pairs.slice(done + 1, done + 1 + LOOKAHEAD);
      const options = [
        [places[a], places[b]],
        [places[b], places[a]],
      ].flatMap(([from, goal]) =>
        range(places.length)
          .filter((to) => distance[from][to] === 1 && distance[to][goal] < distance[from][goal])
          .map((to) => {
            const after = places.map((place) => (place === from ? to : place === to ? from : place));
            return {
              qubits: [from, to],
              after,
              cost: ahead.reduce((total, [p, q], k) => total + DECAY ** k * distance[after[p]][after[q]], 0),
            };
          }),
      );
      const best = options.reduce((least, option) => (option.cost < least.cost ? option : least));
      routed.push({ name: 'swap', qubits: best.qubits });
      places = best.after;
    }
    routed.push({ ...gate, qubits: gate.qubits.map((qubit) => places[qubit]) });
    if (b !== undefined) done++;
  }
  return { gates: routed, final: places };
}

/** Lays one- and two-qubit gates out on a device, with swaps where their qubits are not coupled. */
export function route(gates: Gate[], qubits: number, couplers: Coupler[]): Routed {
  const graph = graphOf(couplers);
  const random = new Random(1);
  let best: Routed | undefined;
  for (const region of regions(graph, qubits)) {
    const distance = distances(graph, region);
    // Routing the circuit backwards ends in a layout that suits its start (Li, Ding and Xie's SABRE).
    const refined = range(LAYOUTS).map(
      () => routeFrom(gates.toReversed(), distance, random.shuffle(range(qubits))).final,
    );
    for (const start of [range(qubits), ...refined]) {
      const { gates: routed, final } = routeFrom(gates, distance, start);
      if (best && routed.length >= best.gates.length) continue;
      best = {
        gates: routed.map((gate) => ({ ...gate, qubits: gate.qubits.map((place) => region[place]) })),
        final: final.map((place) => region[place]),
      };
    }
  }
  if (best) return best;
  throw new InputError({
    cause: `the device has no ${qubits} connected working qubits`,
    fix: 'Choose a larger device',
  });
}
