// The Dicke state: the even superposition of all strings with a given number of ones. The circuit is that of Bärtschi and
// Eidenbenz, "Deterministic preparation of Dicke states" (2019).
import type { Circuit } from '../../circuit/circuit.js';

/**
 * From |0…0⟩ on these qubits. The ones start as a block at the end. The last of the first m qubits keeps its 1 with the
 * chance (ones among them) / m, and otherwise hands it to the front of the block, which leaves a block again for m − 1.
 */
export function prepareDicke(circuit: Circuit, qubits: number[], ones: number): void {
  qubits.slice(qubits.length - ones).forEach(circuit.x);
  for (let m = qubits.length; m > 1; m--) {
    const fewest = Math.max(1, ones - (qubits.length - m));
    for (let block = fewest; block <= Math.min(ones, m - 1); block++) {
      const [last, front, angle] = [qubits[m - 1], qubits[m - block - 1], 2 * Math.acos(Math.sqrt(block / m))];
      // No block is shorter than the first, so that needs no control.
      if (block === fewest) circuit.givens(last, front, angle);
      else circuit.cgivens(qubits[m - block], last, front, angle);
    }
  }
}
