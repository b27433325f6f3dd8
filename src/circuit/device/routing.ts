import { range, sum } from '../../core/arrays.js';
import { Random } from '../../core/random.js';
import type { Gate } from '../gates.js';
import { splitCircuit } from '../split.js';
import { tooSmall } from './device.js';
import type { DeviceGraph } from './graph.js';
import { candidateLayouts, type Layout } from './layout.js';
import { separateRegions } from './regions.js';
import { distancesWithin, planSwaps, type Plan } from './swaps.js';

/** One-qubit gates and cx on physical qubits, and where each logical qubit ends up. */
interface Routed {
  gates: Gate[];
  final: number[];
}

/** Two-qubit gates that may be routed in all the trials of one circuit, which then take about a second; and the most trials. */
const [WORK, MOST_TRIALS] = [60_000, 24];

/** Passes there and back in one trial. Each ends in a layout that suits the circuit's start better. */
const PASSES = 3;

/** The expected errors of each qubit in each layer: 0.1 µs of a lifetime of 150, for the third of them that are waiting. */
const WAITING_ERROR = 2e-4;

const costOf = ({ error, depth, start }: Plan): number => error + WAITING_ERROR * depth * start.length;

const cheapest = (plans: Plan[]): Plan => plans.reduce((best, plan) => (costOf(plan) < costOf(best) ? plan : best));

/** The best plan in one region: from its layout as it is, and from `trials` that are improved by routing there and back. */
function planIn(pairs: number[][], graph: DeviceGraph, { places, region }: Layout, trials: number): Plan {
  const [distance, random, backwards] = [distancesWithin(graph, region), new Random(1), pairs.toReversed()];
  const search = { graph, distance, random, isInOrder: true, mostError: Infinity };
  let best = planSwaps(pairs, places, search);
  // A pass that starts from a poor layout may be far worse than the best, and still end in a good one.
  const pass = (gates: number[][], start: number[], isInOrder: boolean): Plan =>
    planSwaps(gates, start, { ...search, isInOrder, mostError: 2 * best.error });
  best = cheapest([best, pass(pairs, places, false)]);
  for (let trial = 0; trial < trials; trial++) {
    const isInOrder = trial % 3 === 0;
    let end = trial < 2 ? places : trial % 2 === 0 ? best.final : random.shuffle([...places]);
    for (let left = PASSES; left > 0; left--) {
      const plan = pass(pairs, pass(backwards, end, isInOrder).final, isInOrder);
      [best, end] = [cheapest([best, plan]), plan.final];
    }
  }
  return best;
}

const trialsFor = (gates: number): number => Math.min(MOST_TRIALS, Math.round(WORK / gates / (2 * PASSES)));

/** The plan that keeps each unconnected part in a region of its own, if there are several parts and there is room. */
function planApart(entanglers: Gate[], qubits: number, graph: DeviceGraph): Plan[] {
  const parts = splitCircuit({ qubits, gates: entanglers }).sort((a, b) => b.qubits.length - a.qubits.length);
  const regions =
    parts.length > 1 &&
    separateRegions(
      graph,
      parts.map((part) => part.qubits.length),
    );
  if (!regions) return [];
  const [start, final] = [range(qubits), range(qubits)];
  const plans = parts.map((part, k) => {
    const pairs = part.gates.map((gate) => gate.qubits.map((qubit) => part.qubits.indexOf(qubit)));
    const inCircuit = range(entanglers.length).filter((place) => part.qubits.includes(entanglers[place].qubits[0]));
    const plan = planIn(pairs, graph, { places: regions[k], region: regions[k] }, trialsFor(entanglers.length));
    part.qubits.forEach((qubit, own) => ([start[qubit], final[qubit]] = [plan.start[own], plan.final[own]]));
    return {
      ...plan,
      moves: plan.moves.map((move) => (typeof move === 'number' ? inCircuit[move] : move)),
    };
  });
  const [error, depth] = [sum(plans.map((plan) => plan.error)), Math.max(...plans.map((plan) => plan.depth))];
  return [{ start, final, moves: plans.flatMap(({ moves }) => moves), error, depth }];
}

/** Writes the gates on physical qubits. A swap is three cx, or one more if it follows a cx of the same two qubits. */
function followPlan(gates: Gate[], { start, moves, final }: Plan): Routed {
  // A one-qubit gate waits for its qubit's next cx, so that none comes between a cx and a swap.
  const [waiting, entanglers] = [start.map((): Gate[] => []), [] as { gate: Gate; before: Gate[] }[]];
  for (const gate of gates) {
    if (gate.qubits.length === 1) waiting[gate.qubits[0]].push(gate);
    else entanglers.push({ gate, before: gate.qubits.flatMap((qubit) => waiting[qubit].splice(0)) });
  }
  let places = start;
  const placed = (gate: Gate): Gate => ({ ...gate, qubits: gate.qubits.map((qubit) => places[qubit]) });
  const cx = (control: number, target: number): Gate => ({ name: 'cx', qubits: [control, target] });
  const [routed, lastOn] = [[] as Gate[][], new Map<number, Gate[]>()];
  const append = (block: Gate[]): void => {
    routed.push(block);
    for (const qubit of block[0].qubits) lastOn.set(qubit, block);
  };
  for (const move of moves) {
    if (typeof move === 'number') {
      routed.push(entanglers[move].before.map(placed));
      append([placed(entanglers[move].gate)]);
      continue;
    }
    const [[a, b], shared] = [move, lastOn.get(move[0])];
    places = places.map((place) => (place === a ? b : place === b ? a : place));
    if (shared?.length === 1 && shared === lastOn.get(b)) shared.unshift(cx(shared[0].qubits[1], shared[0].qubits[0]));
    else append([cx(a, b), cx(b, a), cx(a, b)]);
  }
  return { gates: [...routed.flat(), ...waiting.flat().map(placed)], final };
}

/** Lays one-qubit gates and cx out on a device, with swaps where needed, for the fewest expected errors. */
export function route(gates: Gate[], qubits: number, graph: DeviceGraph): Routed {
  const entanglers = gates.filter((gate) => gate.qubits.length === 2);
  const pairs = entanglers.map((gate) => gate.qubits);
  const layouts = candidateLayouts(pairs, qubits, graph);
  if (layouts.length === 0) throw tooSmall(qubits);
  const fitting = layouts.filter(({ places }) =>
    pairs.every(([a, b]) => graph.neighbours[places[a]].includes(places[b])),
  );
  if (fitting.length > 0)
    return followPlan(gates, cheapest(fitting.map((layout) => withoutSwaps(pairs, graph, layout))));
  const apart = planApart(entanglers, qubits, graph);
  const trials = apart.length > 0 ? 0 : trialsFor(layouts.length * pairs.length);
  return followPlan(gates, cheapest([...apart, ...layouts.map((layout) => planIn(pairs, graph, layout, trials))]));
}

function withoutSwaps(pairs: number[][], graph: DeviceGraph, { places }: Layout): Plan {
  const errors = [
    ...pairs.map(([a, b]) => graph.gateError(places[a], places[b])),
    ...places.map((place) => graph.readoutError(place)),
  ];
  // All such plans are equally deep, so the depth decides nothing.
  return { start: places, final: places, moves: range(pairs.length), error: sum(errors), depth: 0 };
}
