import { Circuit } from '../../src/circuit/circuit.js';
import { GATES, takesAngle } from '../../src/circuit/gates.js';
import { range } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';

export const REAL_GATES = [
  'h',
  'x',
  'z',
  'ry',
  'ry',
  'ry',
  'cx',
  'cz',
  'swap',
  'cry',
  'givens',
  'carry',
  'cgivens',
  'ladder',
];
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

/** Terms of up to five of these letters, on any qubits in any order. */
export function randomTerms(seed, qubits, count = 12, letters = 'XYZN') {
  const random = new Random(seed, 5);
  return range(count).map(() => {
    const own = random.shuffle(range(qubits)).slice(0, random.below(6));
    return [own.map(() => letters[random.below(letters.length)]).join(''), own, random.normal()];
  });
}

/** One circuit of several on separate qubits, which are shuffled together. They share their four parameters. */
function sideBySide(seed, circuits) {
  const whole = new Circuit(circuits.reduce((total, { qubits }) => total + qubits, 0));
  range(4).forEach(() => whole.parameter());
  const places = new Random(seed, 6).shuffle(range(whole.qubits));
  for (const { qubits, gates } of circuits) {
    const own = places.splice(0, qubits);
    for (const { name, qubits: local, angle } of gates)
      whole.add(
        name,
        local.map((qubit) => own[qubit]),
        angle,
      );
  }
  return whole;
}

const SUBSPACE_GATES = ['swap', 'xy', 'givens', 'carry', 'cgivens', 'rz', 'cp', 'rzz', 't', 'cz'];

/** Random circuits of each kind that the engines tell apart, with the options that lead to each engine that takes them. */
export function engineCase(seed) {
  const gates = Object.keys(GATES);
  const part = (qubits, names, count, opening = []) =>
    randomCircuit(seed + 1000 * qubits, qubits, names, { gates: count, opening }).circuit;
  const real = REAL_GATES.slice(0, -1);
  const circuit = [
    () => part(3 + (seed % 3), gates, 9),
    () => part(5, real, 8),
    () => part(6, SUBSPACE_GATES, 9, [1, 2, 4]),
    () =>
      sideBySide(seed, [
        part(3, gates, 50),
        part(4, SUBSPACE_GATES, 30, [0, 3]),
        part(2, real, 40),
        part(4, ['ry', 'rx', 'cz'], 7),
      ]),
  ][seed % 4]();
  const random = new Random(seed, 7);
  const engines =
    seed % 4 === 3
      ? [{}, { engine: 'statevector' }]
      : [{}, { engine: 'statevector' }, { engine: 'mps', bondDimension: 256 }];
  return { circuit, angles: range(4).map(() => random.normal()), terms: randomTerms(seed, circuit.qubits), engines };
}
