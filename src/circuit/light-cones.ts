// Which measured bits each parameter of a circuit can change.
import { range } from '../core/arrays.js';
import { problemQubits, type Circuit } from './circuit.js';
import { actionMatrix, GATES, type Gate } from './gates.js';
import { isDiagonal } from './matrix.js';

/** Whether a gate leaves the bit of its k-th qubit as it is, as a control does. */
const keepsBit = ({ name }: Gate, k: number): boolean =>
  name === 'cost' ||
  GATES[name].actions.every(
    (action) => (((action.patterns[0] ^ action.patterns[1]) >> k) & 1) === 0 || isDiagonal(actionMatrix(action, 1)),
  );

/** The first `most` distinct members of some lists, taken from each in turn. */
function merged(lists: number[][], most: number): number[] {
  const members = new Set<number>();
  for (let k = 0; k < most && lists.some(({ length }) => k < length); k++)
    for (const list of lists) if (k < list.length && members.size < most) members.add(list[k]);
  return [...members];
}

/**
 * For each parameter: the qubits in its light cone, nearest first, and at most `most`. Each measurement is carried back
 * through the gates. It passes a gate if both are diagonal wherever they meet, so a whole layer of CZs widens it by only one.
 */
export function lightCones(circuit: Circuit, most: number): number[][] {
  const measured = problemQubits(circuit);
  // For each qubit: the measurements that act on it by now, and those of them that are not diagonal there.
  const acting = range(circuit.qubits).map((qubit) => (qubit < measured ? [qubit] : []));
  const turning = range(circuit.qubits).map((): number[] => []);
  const cones = circuit.parameters.map((): number[] => []);
  const anywhere = circuit.parameters.map((_, k) => 1 + Math.sin(k + 1) / 2);
  for (const gate of circuit.gates.toReversed()) {
    const qubits = gate.name === 'cost' ? range(measured) : gate.qubits;
    const keeps = qubits.map((_, k) => keepsBit(gate, k));
    const reached = merged(
      qubits.map((qubit, k) => (keeps[k] ? turning : acting)[qubit]),
      most,
    );
    qubits.forEach((qubit, k) => {
      acting[qubit] = merged([acting[qubit], reached], most);
      if (!keeps[k]) turning[qubit] = reached;
    });
    for (const [k] of gate.angle?.derivatives(anywhere) ?? []) cones[k] = merged([cones[k], reached], most);
  }
  return cones;
}
