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

/**
 * Layers of one-qubit gates between entanglers. Some layers are real, some diagonal and some exact flips, and each leaves
 * a few qubits out. The top qubit is first touched in the second layer.
 */
export function layeredCircuit(seed, qubits) {
  const random = new Random(seed);
  const circuit = new Circuit(qubits);
  const parameters = range(4).map(() => circuit.parameter());
  const angle = () => parameters[random.below(4)].times(random.normal()).plus(3 * random.normal());
  range(qubits - 1).forEach(circuit.h);
  circuit.cz(0, 1);
  const layers = ['ry rz', 'rz ry', 'rx', 'ry', 'p t', 'x', 'y s', 'h', 'sx rz ry', 'ry rz'];
  for (const [k, layer] of layers.entries()) {
    for (const qubit of random.shuffle(range(qubits)).slice(random.below(3)))
      for (const name of layer.split(' ')) circuit.add(name, [qubit], takesAngle(name) ? angle() : undefined);
    if (k % 3 === 0) range(qubits - 1).forEach((qubit) => circuit.cx(qubit, qubit + 1));
    else if (k % 3 === 1) circuit.cost(angle());
    else circuit.cz(2, 3);
  }
  return { circuit, point: parameters.map(() => random.normal()) };
}
