// Covers the best part of a device with a few lines of coupled qubits. No single line passes through all of a heavy-hex
// lattice, and a long one must take in poor qubits on its way.
import { range } from '../../core/arrays.js';
import { Random } from '../../core/random.js';
import type { DeviceGraph } from './graph.js';

/** What one more line is charged, in expected errors. It is the error of a few qubits, so only a poor one is cut out. */
const LINE_COST = 0.03;

/** Changes to the order of the couplers that are tried, and the rise in cost that the first of them may bring. */
const [TRIALS, FIRST_TOLERANCE] = [2500, 0.01];

/** Takes each coupler in turn, unless it would fork a line or close a ring. Gives the lines laid end to end. */
function joinInOrder(graph: DeviceGraph, couplers: number[][]): number[][] {
  const [links, otherEnd] = [range(graph.size).map((): number[] => []), range(graph.size)];
  for (const [a, b] of couplers) {
    if (links[a].length === 2 || links[b].length === 2 || otherEnd[a] === b) continue;
    links[a].push(b);
    links[b].push(a);
    const [first, last] = [otherEnd[a], otherEnd[b]];
    [otherEnd[first], otherEnd[last]] = [last, first];
  }
  return range(graph.size)
    .filter((end) => graph.neighbours[end].length > 0 && links[end].length < 2 && end <= otherEnd[end])
    .map((end) => {
      const line = [end];
      while (line.at(-1) !== otherEnd[end]) line.push(links[line.at(-1)!].find((next) => next !== line.at(-2))!);
      return line;
    });
}

/** The stretches of some lines that have `count` qubits in all and cost least, by a recursion along them. */
function bestStretches(
  graph: DeviceGraph,
  lines: number[][],
  count: number,
): { cost: number; lines: () => number[][] } {
  const qubits = lines.flat();
  const joining = lines.flatMap((line) =>
    line.map((qubit, k) => (k > 0 ? graph.gateError(line[k - 1], qubit) : Infinity)),
  );
  // The least cost of n qubits among the first k: with the last of those k taken, and at all. Rows are by k.
  const width = count + 1;
  const [taking, least] = [0, 1].map(() => new Float32Array((qubits.length + 1) * width).fill(Infinity));
  least[0] = 0;
  qubits.forEach((qubit, k) => {
    const [own, before] = [graph.readoutError(qubit), k * width];
    least[before + width] = 0;
    for (let n = Math.max(1, count - qubits.length + k + 1); n <= Math.min(count, k + 1); n++) {
      const taken = own + Math.min(taking[before + n - 1] + joining[k], least[before + n - 1] + LINE_COST);
      taking[before + width + n] = taken;
      least[before + width + n] = Math.min(taken, least[before + n]);
    }
  });
  const traced = (): number[][] => {
    const stretches: number[][] = [];
    for (let [k, n, isJoined] = [qubits.length - 1, count, false]; n > 0; k--) {
      const before = k * width;
      if (!isJoined && least[before + width + n] < taking[before + width + n]) continue;
      if (isJoined) stretches[0].unshift(qubits[k]);
      else stretches.unshift([qubits[k]]);
      n--;
      isJoined = taking[before + n] + joining[k] <= least[before + n] + LINE_COST;
    }
    return stretches;
  };
  return { cost: least.at(-1)!, lines: traced };
}

function searchLines(graph: DeviceGraph, count: number): number[][] | undefined {
  const random = new Random(1);
  let order = graph.neighbours
    .flatMap((others, a) => others.filter((b) => a < b).map((b) => [a, b]))
    .sort(([a, b], [c, d]) => graph.gateError(a, b) - graph.gateError(c, d));
  let current = bestStretches(graph, joinInOrder(graph, order), count);
  if (current.cost === Infinity) return undefined;
  let best = current;
  for (let trial = 0; trial < TRIALS; trial++) {
    // A coupler that moves to the front is surely taken, and pushes another out.
    const moved = random.below(order.length);
    const changed = [order[moved], ...order.toSpliced(moved, 1)];
    const next = bestStretches(graph, joinInOrder(graph, changed), count);
    if (next.cost > current.cost + FIRST_TOLERANCE * (1 - trial / TRIALS) * random.uniform()) continue;
    [order, current] = [changed, next];
    if (next.cost < best.cost) best = next;
  }
  return best.lines();
}

const found = new WeakMap<DeviceGraph, Map<number, number[][] | undefined>>();

/** Lines of physical qubits, `count` in all, with few expected errors. Undefined if too few qubits work. */
export function coverWithLines(graph: DeviceGraph, count: number): number[][] | undefined {
  const byCount = found.get(graph) ?? found.set(graph, new Map()).get(graph)!;
  if (!byCount.has(count)) byCount.set(count, count > graph.size ? undefined : searchLines(graph, count));
  return byCount.get(count);
}
