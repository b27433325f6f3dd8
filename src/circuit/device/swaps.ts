// Plans the swaps of a circuit from one layout. As in Li, Ding and Xie's SABRE, it looks at all the gates that are ready, and
// at some that follow them.
import { range, sum } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import type { DeviceGraph } from './graph.js';

/** The place of a two-qubit gate among the circuit's, or a swap of two physical qubits. */
export type Move = number | [number, number];

export interface Plan {
  /** The physical qubit of each logical one, at the start and at the end. */
  start: number[];
  final: number[];
  moves: Move[];
  /** The expected number of errors in its gates and measurements, and its layers of two-qubit gates. */
  error: number;
  depth: number;
}

/** Chosen on the built-in ansätze at 20 to 112 qubits, on Heron's lattice. */
const SWAPS = {
  /** A swap is judged by the ready gates and by this many later ones. Each layer of those counts `decay` times the one before. */
  lookahead: 24,
  decay: 0.7,
  /** A swap just after a gate on the same two qubits adds one gate and not three. It is made if it gains this much distance. */
  cheapGain: 0.8,
  /** Where some swap is needed anyway, such a one counts this much more. */
  cheapBonus: 0.2,
  /** The noise in a swap's worth, which makes trials differ. */
  noise: 0.1,
};

/** The least that a gate is charged, so that fewer gates win on a device that reports no errors. */
const LEAST_ERROR = 1e-6;

/** distance[a][b] between the qubits of a region, along its own couplers. It is −1 for a qubit b outside. */
export function distancesWithin(graph: DeviceGraph, region: number[]): number[][] {
  const outside = new Uint8Array(graph.size).fill(1);
  for (const qubit of region) outside[qubit] = 0;
  return range(graph.size).map((qubit) => (outside[qubit] ? [] : graph.distances(qubit, outside)));
}

/** Which gates are ready, as others are done. */
class Front {
  readonly ready = new Set<number>();
  private readonly waitingFor: Int32Array;
  private readonly followers: number[][];

  constructor(pairs: number[][], isInOrder: boolean) {
    [this.waitingFor, this.followers] = [new Int32Array(pairs.length), pairs.map(() => [])];
    const last = new Map<number, number>();
    pairs.forEach((pair, gate) => {
      for (const qubit of isInOrder ? [0] : pair) {
        if (last.has(qubit)) this.waitingFor[gate] += Math.sign(this.followers[last.get(qubit)!].push(gate));
        last.set(qubit, gate);
      }
      if (this.waitingFor[gate] === 0) this.ready.add(gate);
    });
  }

  finish(gate: number): void {
    this.ready.delete(gate);
    for (const next of this.followers[gate]) if (--this.waitingFor[next] === 0) this.ready.add(next);
  }

  /** The ready gates and the next ones, each with its weight. */
  weighted(): [gate: number, weight: number][] {
    const { waitingFor } = this;
    const [gates, passed] = [[...this.ready].map((gate): [number, number] => [gate, 1]), [] as number[]];
    for (const [gate, weight] of gates) {
      if (gates.length >= this.ready.size + SWAPS.lookahead) break;
      for (const next of this.followers[gate]) {
        passed.push(next);
        if (--waitingFor[next] === 0) gates.push([next, SWAPS.decay * weight]);
      }
    }
    for (const gate of passed) waitingFor[gate]++;
    return gates;
  }
}

export interface Search {
  graph: DeviceGraph;
  distance: number[][];
  random: Random;
  /** Takes the gates one by one, as they are written. Where a few far gates close a ring, serving them early scatters the rest. */
  isInOrder: boolean;
  /** A plan is left unfinished once its error passes this. */
  mostError: number;
}

/** `pairs` are the logical qubits of the two-qubit gates, and logical qubit q starts on start[q]. */
export function planSwaps(
  pairs: number[][],
  start: number[],
  { graph, distance, random, isInOrder, mostError }: Search,
): Plan {
  const [front, places, moves] = [new Front(pairs, isInOrder), [...start], [] as Move[]];
  // For each physical qubit: the logical one on it, its layers so far, and the qubit of its last gate unless a swap came since.
  const [holders, layers, partners] = [-1, 0, -1].map((value) => new Int32Array(graph.size).fill(value));
  places.forEach((place, qubit) => (holders[place] = qubit));
  let error = 0;
  const entangle = (a: number, b: number, gates: number, isSwap: boolean): void => {
    error += gates * Math.max(LEAST_ERROR, graph.gateError(a, b));
    layers[a] = layers[b] = gates + Math.max(layers[a], layers[b]);
    [partners[a], partners[b]] = isSwap ? [-1, -1] : [b, a];
  };
  const isCheap = (a: number, b: number): boolean => partners[a] === b && partners[b] === a;
  const swap = (a: number, b: number): void => {
    entangle(a, b, isCheap(a, b) ? 1 : 3, true);
    moves.push([a, b]);
    [holders[a], holders[b]] = [holders[b], holders[a]];
    for (const place of [a, b]) if (holders[place] >= 0) places[holders[place]] = place;
  };
  const apart = (gate: number): number => distance[places[pairs[gate][0]]][places[pairs[gate][1]]];
  const gainOf = (a: number, b: number, gates: [number, number][]): number => {
    let gain = 0;
    for (let k = 0; k < gates.length; k++) {
      const i = places[pairs[gates[k][0]][0]];
      const j = places[pairs[gates[k][0]][1]];
      if (i === a || i === b || j === a || j === b)
        gain += gates[k][1] * (distance[i][j] - distance[i === a ? b : i === b ? a : i][j === a ? b : j === b ? a : j]);
    }
    return gain;
  };
  /** Of the swaps that bring the qubits of one of these gates closer, the best for all that are in view. */
  const bestSwap = (gates: Iterable<number>, inView: [number, number][]): [number, number] => {
    let [best, most]: [[number, number], number] = [[0, 0], -Infinity];
    for (const gate of gates) {
      for (const [own, other] of [pairs[gate], pairs[gate].toReversed()]) {
        const [from, toGoal] = [places[own], distance[places[other]]];
        for (const to of graph.neighbours[from].filter((next) => toGoal[next] === toGoal[from] - 1)) {
          const bonus = isCheap(from, to) ? SWAPS.cheapBonus : 0;
          const worth = gainOf(from, to, inView) + bonus + SWAPS.noise * random.uniform();
          if (worth > most) [best, most] = [[from, to], worth];
        }
      }
    }
    return best;
  };

  for (let sinceGate = 0; front.ready.size > 0 && error <= mostError;) {
    const done = [...front.ready].find((gate) => apart(gate) === 1);
    if (done === undefined) {
      // Ready gates may pull a qubit to and fro. After a while only the first is served.
      const isStuck = ++sinceGate > 2 * front.ready.size + 10;
      swap(...bestSwap(isStuck ? [Math.min(...front.ready)] : front.ready, front.weighted()));
      continue;
    }
    const [a, b] = pairs[done].map((qubit) => places[qubit]);
    entangle(a, b, 1, false);
    moves.push(done);
    front.finish(done);
    sinceGate = 0;
    if (gainOf(a, b, front.weighted()) > SWAPS.cheapGain) swap(a, b);
  }
  error += sum(places.map((place) => graph.readoutError(place)));
  return { start, final: places, moves, error: front.ready.size > 0 ? Infinity : error, depth: Math.max(...layers) };
}
