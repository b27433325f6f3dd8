import { range, sum } from '../../core/arrays.js';
import { Random } from '../../core/random.js';
import { tooSmall } from './device.js';
import type { DeviceGraph } from './graph.js';
import type { Gate } from '../gates.js';
import { candidateLayouts } from './layout.js';

/** One-qubit gates and cx on physical qubits, and where each logical qubit ends up. */
interface Routed {
  gates: Gate[];
  final: number[];
}

/** The swaps to make before each two-qubit gate, and the expected number of errors in the routed circuit. */
interface Plan {
  start: number[];
  swaps: number[][][];
  final: number[];
  error: number;
}

/** A swap is chosen by the distances of this many later two-qubit gates, each weighted DECAY times the one before. */
const LOOKAHEAD = 16;
const DECAY = 0.75;
/** How many random layouts are tried in each region. */
const SHUFFLES = 2;
/** The least that a gate is charged, so that fewer gates win on a device that reports no errors. */
const LEAST_ERROR = 1e-6;

/** distance[a][b] between the qubits of a region, along its own couplers. It is −1 for a qubit b outside. */
function distancesWithin(graph: DeviceGraph, region: number[]): number[][] {
  const outside = new Uint8Array(graph.size).fill(1);
  for (const qubit of region) outside[qubit] = 0;
  return range(graph.size).map((qubit) => (outside[qubit] ? [] : graph.distances(qubit, outside)));
}

/**
 * Plans swaps in gate order, with logical qubit q starting on start[q]. Of the swaps that bring the next gate's qubits
 * closer, it takes the one that is best for the gates after it. It gives up once the error passes `most`.
 */
function planSwaps(pairs: number[][], graph: DeviceGraph, distance: number[][], start: number[], most: number): Plan {
  const places = [...start];
  const holders = range(graph.size).map((place) => start.indexOf(place));
  const exchange = (from: number, to: number): void => {
    [holders[from], holders[to]] = [holders[to], holders[from]];
    if (holders[from] >= 0) places[holders[from]] = from;
    if (holders[to] >= 0) places[holders[to]] = to;
  };
  const spreadAfter = (k: number, from: number, to: number): number => {
    exchange(from, to);
    let spread = 0;
    for (let j = Math.min(k + LOOKAHEAD, pairs.length - 1); j > k; j--)
      spread = DECAY * spread + distance[places[pairs[j][0]]][places[pairs[j][1]]];
    exchange(from, to);
    return spread;
  };
  const gateError = (a: number, b: number): number => Math.max(LEAST_ERROR, graph.gateError(a, b));
  const swaps: number[][][] = [];
  let error = 0;
  for (let k = 0; k < pairs.length && error <= most; k++) {
    const [a, b] = pairs[k];
    swaps.push([]);
    while (distance[places[a]][places[b]] > 1) {
      let [best, least] = [[0, 0], Infinity];
      for (const from of [places[a], places[b]]) {
        const toGoal = distance[places[a] + places[b] - from];
        for (const to of graph.neighbours[from]) {
          const spread = toGoal[to] === toGoal[from] - 1 ? spreadAfter(k, from, to) : Infinity;
          if (spread < least) [best, least] = [[from, to], spread];
        }
      }
      exchange(best[0], best[1]);
      swaps[k].push(best);
      error += 3 * gateError(best[0], best[1]);
    }
    error += gateError(places[a], places[b]);
  }
  return { start, swaps, final: places, error: error + sum(places.map((place) => graph.readoutError(place))) };
}

/** Writes the gates on physical qubits. A swap is three cx, or one more if it follows a cx of the same two qubits. */
function followPlan(gates: Gate[], { start, swaps, final }: Plan): Routed {
  let places = start;
  const routed: Gate[][] = [];
  /** For each physical qubit: its last cx, with all that has been merged into it, and its one-qubit gates since. */
  const tails = new Map<number, { entangler?: Gate[]; since: Gate[] }>();
  const cx = (control: number, target: number): Gate => ({ name: 'cx', qubits: [control, target] });
  const append = (entangler: Gate[]): void => {
    routed.push(entangler);
    for (const qubit of entangler[0].qubits) tails.set(qubit, { entangler, since: [] });
  };
  const swap = ([a, b]: number[]): void => {
    places = places.map((place) => (place === a ? b : place === b ? a : place));
    const [first, second] = [tails.get(a), tails.get(b)];
    const shared = first?.entangler;
    if (shared?.length !== 1 || shared !== second?.entangler) return append([cx(a, b), cx(b, a), cx(a, b)]);
    // The swap moves back to the cx, and the one-qubit gates that it passes change sides.
    shared.unshift(cx(shared[0].qubits[1], shared[0].qubits[0]));
    for (const gate of [...first!.since, ...second.since]) gate.qubits = [a + b - gate.qubits[0]];
  };
  let done = 0;
  for (const gate of gates) {
    if (gate.qubits.length === 2) swaps[done++].forEach(swap);
    const placed = { ...gate, qubits: gate.qubits.map((qubit) => places[qubit]) };
    if (gate.qubits.length === 2) append([placed]);
    else {
      routed.push([placed]);
      tails.get(placed.qubits[0])?.since.push(placed);
    }
  }
  return { gates: routed.flat(), final };
}

/** Lays one-qubit gates and cx out on a device, with swaps where needed, for the fewest expected errors. */
export function route(gates: Gate[], qubits: number, graph: DeviceGraph): Routed {
  const pairs = gates.filter((gate) => gate.qubits.length === 2).map((gate) => gate.qubits);
  const backwards = pairs.toReversed();
  const random = new Random(1);
  let best: Plan | undefined;
  for (const { places, region } of candidateLayouts(pairs, qubits, graph)) {
    const distance = distancesWithin(graph, region);
    const consider = (start: number[]): Plan => {
      const plan = planSwaps(pairs, graph, distance, start, best?.error ?? Infinity);
      if (!best || plan.error < best.error) best = plan;
      return plan;
    };
    const { swaps } = consider(places);
    if (swaps.length === pairs.length && swaps.every(({ length }) => length === 0)) continue;
    // Routing the circuit backwards ends in a layout that suits its start (Li, Ding and Xie's SABRE).
    for (const end of [places, ...range(SHUFFLES).map(() => random.shuffle([...places]))])
      consider(planSwaps(backwards, graph, distance, end, 2 * best!.error).final);
  }
  if (best) return followPlan(gates, best);
  throw tooSmall(qubits);
}
