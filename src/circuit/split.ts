import type { Circuit } from './circuit.js';
import type { Gate } from './gates.js';
import { range } from '../core/arrays.js';

/** Qubits, ascending, that no gate joins to any other; and their gates, in the order of the circuit. */
export interface Part {
  qubits: number[];
  gates: Gate[];
}

/** The unconnected parts of a circuit without cost layers. Its state is the product of theirs. */
export function splitCircuit({ qubits, gates }: Pick<Circuit, 'qubits' | 'gates'>): Part[] {
  const leaders = range(qubits);
  const leaderOf = (qubit: number): number => {
    while (leaders[qubit] !== qubit) qubit = leaders[qubit] = leaders[leaders[qubit]];
    return qubit;
  };
  for (const gate of gates) for (const qubit of gate.qubits) leaders[leaderOf(qubit)] = leaderOf(gate.qubits[0]);
  const parts = new Map<number, Part>();
  for (const qubit of range(qubits)) {
    if (!parts.has(leaderOf(qubit))) parts.set(leaderOf(qubit), { qubits: [], gates: [] });
    parts.get(leaderOf(qubit))!.qubits.push(qubit);
  }
  for (const gate of gates) parts.get(leaderOf(gate.qubits[0]))!.gates.push(gate);
  return [...parts.values()];
}
