// Orders a circuit's steps so that each qubit is measured as soon as it can be, and few are alive at once. A shallow
// circuit then needs only a small statevector, however wide it is.
import type { NoisyStep } from '../../circuit/noisy-circuit.js';
import { NANOSECONDS, STARTS_TRIED } from '../defaults.js';
import type { Work } from '../../core/work.js';

/** A step of the circuit, or the start or the measurement of a qubit. */
export type OrderedStep = NoisyStep | { kind: 'add' | 'measure'; qubits: [number] };

/** The steps in their new order, with those of the measured `qubits`. Undefined if over `most` qubits would be alive. */
export function* ordering(steps: NoisyStep[], qubits: number[], most: number): Work<OrderedStep[] | undefined> {
  // For each qubit that is still to be measured: the places of its steps, and how many of them are done.
  const waiting = new Map(qubits.map((qubit) => [qubit, { places: [] as number[], done: 0 }]));
  const ranks = steps.map((step, place) =>
    step.qubits.map((qubit) => {
      if (!waiting.has(qubit)) waiting.set(qubit, { places: [], done: 0 });
      return waiting.get(qubit)!.places.push(place);
    }),
  );
  const [ordered, alive] = [[] as OrderedStep[], new Set<number>()];

  /** The steps that must come before a qubit is measured, and the qubits that they start. Undefined past `limit` of those. */
  const coneOf = (last: number, limit: number): { places: Set<number>; fresh: number } | undefined => {
    const [places, reached, needed] = [new Set<number>(), new Map<number, number>(), [[last, Infinity]]];
    let fresh = 0;
    for (const [qubit, rank] of needed) {
      const own = waiting.get(qubit)!;
      if (!reached.has(qubit) && !alive.has(qubit) && ++fresh > limit) return undefined;
      const from = reached.get(qubit) ?? own.done;
      reached.set(qubit, Math.max(from, rank));
      for (const place of own.places.slice(from, rank)) {
        if (places.has(place)) continue;
        places.add(place);
        steps[place].qubits.forEach((other, k) => other !== qubit && needed.push([other, ranks[place][k]]));
      }
    }
    return { places, fresh };
  };
  const start = (qubit: number): void => {
    if (!alive.has(qubit)) ordered.push({ kind: 'add', qubits: [qubit] });
    alive.add(qubit);
  };
  const measure = (qubit: number): void => {
    ordered.push({ kind: 'measure', qubits: [qubit] });
    alive.delete(qubit);
    waiting.delete(qubit);
  };
  /** Does a qubit's steps up to its next one with another qubit, or up to its measurement. */
  const advance = (qubit: number): void => {
    const own = waiting.get(qubit)!;
    start(qubit);
    while (steps[own.places[own.done]]?.qubits.length === 1) ordered.push(steps[own.places[own.done++]]);
    if (own.done === own.places.length) measure(qubit);
  };

  while (waiting.size > 0) {
    const candidates = [...alive];
    for (const qubit of alive.size > 0 ? [] : waiting.keys()) if (candidates.push(qubit) === STARTS_TRIED) break;
    let [best, cone] = [candidates[0], coneOf(candidates[0], Infinity)!];
    for (const qubit of candidates.slice(1)) {
      const other = cone.fresh > Number(alive.size === 0) && coneOf(qubit, cone.fresh - 1);
      if (other) [best, cone] = [qubit, other];
    }
    yield cone.places.size * NANOSECONDS.coupling;
    for (const place of [...cone.places].sort((a, b) => a - b).filter((each) => steps[each].qubits.length === 2)) {
      const pair = steps[place].qubits;
      pair.forEach(advance);
      if (alive.size > most) return undefined;
      ordered.push(steps[place]);
      for (const qubit of pair) waiting.get(qubit)!.done++;
      pair.forEach(advance);
    }
    if (waiting.has(best)) advance(best);
  }
  return ordered;
}
