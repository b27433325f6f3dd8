// Starts on the budget and stays on it: units move only between qubits of equal weight.
import type { Ansatz } from 'tensorfolio';

const swaps: Ansatz = (circuit, { depth, periods, feasible }) => {
  for (const qubit of feasible) circuit.x(qubit);
  for (let layer = 0; layer < depth; layer++) {
    for (const { assets } of periods) {
      assets.slice(1).forEach(({ qubits, weights }, n) => {
        // One parameter for each pair of neighbours, scaled so that heavier qubits turn less.
        const [left, angle] = [assets[n], circuit.parameter()];
        weights.forEach((weight, k) => {
          if (left.weights[k] === weight) circuit.givens(left.qubits[k], qubits[k], angle.times(1 / weight));
        });
      });
    }
  }
};

export default swaps;
