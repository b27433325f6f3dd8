import { Circuit, withGates } from '../../src/circuit/circuit.js';
import { range } from '../../src/core/arrays.js';
import { plainState } from './plain-statevector.js';

/** A circuit's unitary, by columns, with each entry as its real and imaginary part. */
export function columnsOf(circuit, point = []) {
  return range(2 ** circuit.qubits).map((state) => {
    const start = new Circuit(circuit.qubits);
    for (const qubit of range(circuit.qubits)) if ((state >> qubit) & 1) start.x(qubit);
    const { re, im } = plainState(withGates(circuit, [...start.gates, ...circuit.gates]), point);
    return [...re].map((real, k) => [real, im[k]]);
  });
}

/** |tr(A† B)| / size, which is 1 only for unitaries that are equal but for a global phase. */
export function likeness(first, second): number {
  const others = second.flat();
  const sum = (term) => first.flat().reduce((total, entry, k) => total + term(entry, others[k]), 0);
  const trace = Math.hypot(
    sum(([a, b], [c, d]) => a * c + b * d),
    sum(([a, b], [c, d]) => a * d - b * c),
  );
  return first.length === second.length ? trace / first.length : 0;
}
