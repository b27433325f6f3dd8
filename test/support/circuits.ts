import { Circuit } from '../../src/circuit/circuit.js';
import { GATES, takesAngle } from '../../src/circuit/gates.js';
import { range } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';

export const REAL_GATES = ['h', 'x', 'z', 'ry', 'ry', 'ry', 'cx', 'cz', 'swap', 'cry', 'givens', 'carry', 'ladder'];
export const ALL_GATES = [...Object.keys(GATES), 'cost', 'ladder'];

/** Random gates of the given names, on four parameters that are shared and scaled. `opening` qubits are flipped first. */
export function randomCircuit(seed, qubits, names, { gates = 40, opening = [] } = {}) {
  const random = new Random(seed);
  const circuit = new Circuit(qubits);
  const parameters = range(4).map(() => circuit.parameter());
  const angle = () => parameters[random.below(4)].times(random.normal()).plus(random.normal());
  opening.forEach(circuit.x);
  while (circuit.gates.length < gates) {
    const name = names[random.below(names.length)];
    const order = random.shuffle(range(qubits));
    if (name === 'cost') circuit.cost(angle());
    else if (name === 'ladder') order.slice(1).forEach((qubit, k) => circuit.cx(order[k], qubit));
    else if (GATES[name].qubits <= qubits)
      circuit.add(name, order.slice(0, GATES[name].qubits), takesAngle(name) ? angle() : undefined);
  }
  return { circuit, point: parameters.map(() => random.normal()) };
}
