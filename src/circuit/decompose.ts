import { InputError } from '../core/errors.js';
import type { Ising } from '../qubo/ising.js';
import { Angle } from './angle.js';
import { Circuit } from './circuit.js';
import type { Gate, GateName } from './gates.js';

const on = (name: GateName, ...qubits: number[]): Gate => ({ name, qubits });
const by = (angle: Angle, name: GateName, ...qubits: number[]): Gate => ({ name, qubits, angle });

const UP = Angle.constant(Math.PI / 2);
const DOWN = Angle.constant(-Math.PI / 2);

/** `inner` between two copies of gates that undo themselves. */
const within = (outer: Gate[], ...inner: Gate[]): Gate[] => [...outer, ...inner, ...outer.toReversed()];

/** `inner` in the basis where its Z acts as Y. X is unchanged. */
const zAsY = (qubits: number[], ...inner: Gate[]): Gate[] => [
  ...qubits.map((qubit) => by(UP, 'rx', qubit)),
  ...inner,
  ...qubits.map((qubit) => by(DOWN, 'rx', qubit)),
];

/** X reverses a turn about Y or Z, so the two halves add up if the control is 1 and cancel if not. */
const controlledTurn = (name: 'ry' | 'rz', [control, target]: number[], angle: Angle): Gate[] => [
  by(angle.times(0.5), name, target),
  ...within([on('cx', control, target)], by(angle.times(-0.5), name, target)),
];

/** Each gate on several qubits, cx apart, in simpler ones. */
const IDENTITIES: Partial<Record<Gate['name'], (qubits: number[], angle: Angle) => Gate[]>> = {
  cy: ([a, b]) => [on('sdg', b), on('cx', a, b), on('s', b)],
  cz: ([a, b]) => within([on('h', b)], on('cx', a, b)),
  swap: ([a, b]) => within([on('cx', a, b)], on('cx', b, a)),
  crx: ([a, b], angle) => within([on('h', b)], by(angle, 'crz', a, b)),
  cry: (qubits, angle) => controlledTurn('ry', qubits, angle),
  crz: (qubits, angle) => controlledTurn('rz', qubits, angle),
  cp: ([a, b], angle) => [by(angle.times(0.5), 'p', a), by(angle, 'crz', a, b)],
  // Between two cx, X on the control acts as XX, and Z on the target as ZZ.
  rxx: ([a, b], angle) => within([on('cx', a, b)], by(angle, 'rx', a)),
  ryy: ([a, b], angle) => zAsY([a, b], by(angle, 'rzz', a, b)),
  rzz: ([a, b], angle) => within([on('cx', a, b)], by(angle, 'rz', b)),
  xy: ([a, b], angle) =>
    zAsY([a, b], ...within([on('cx', a, b)], by(angle.times(0.5), 'rx', a), by(angle.times(0.5), 'rz', b))),
  givens: ([a, b], angle) =>
    within([on('h', a), on('cx', a, b)], by(angle.times(0.5), 'ry', a), by(angle.times(0.5), 'ry', b)),
  // Two cx leave the patterns differing in `from` alone, which then turns under two controls.
  // The last cz of that turn and the cx after it merge into cy and sdg.
  carry: ([from, a, b], angle) => [
    on('cx', from, a),
    on('cx', from, b),
    by(angle.times(-0.25), 'ry', from),
    on('cz', a, from),
    by(angle.times(0.25), 'ry', from),
    on('cz', b, from),
    by(angle.times(-0.25), 'ry', from),
    on('cz', a, from),
    by(angle.times(0.25), 'ry', from),
    on('cy', from, b),
    on('sdg', from),
    on('cx', from, a),
  ],
};

/** exp(−i · angle · E), less the global phase that the offset gives. */
function costLayer(angle: Angle, qubits: number, cost?: Ising): Gate[] {
  if (!cost) {
    throw new InputError({
      cause: 'the circuit has a cost layer, whose gates depend on the problem',
      fix: "Give the problem's Ising form as `cost`",
    });
  }
  if (cost.fields.length !== qubits) {
    throw new InputError({
      cause: `the cost has ${cost.fields.length} spins, but the circuit has ${qubits} qubits`,
      fix: 'Give the Ising form of the problem that the circuit was built for',
    });
  }
  return [
    ...cost.fields.flatMap((field, i) => (field === 0 ? [] : by(angle.times(2 * field), 'rz', i))),
    ...cost.couplings.flatMap(([i, j, value]) => (value === 0 ? [] : by(angle.times(2 * value), 'rzz', i, j))),
  ];
}

/** The same circuit up to a global phase, with the same parameters, in one-qubit gates and cx. */
export function decompose(circuit: Circuit, cost?: Ising): Circuit {
  const plain = new Circuit(circuit.qubits);
  for (const parameter of circuit.parameters) plain.parameters.push(parameter);
  const expand = (gate: Gate): void => {
    const { name, qubits, angle = Angle.constant(0) } = gate;
    const parts = name === 'cost' ? costLayer(angle, circuit.qubits, cost) : IDENTITIES[name]?.(qubits, angle);
    if (parts) parts.forEach(expand);
    else plain.gates.push(gate);
  };
  circuit.gates.forEach(expand);
  return plain;
}

/** The number of cx gates in the decomposed circuit. */
export function twoQubitGateCount(circuit: Circuit, cost?: Ising): number {
  return decompose(circuit, cost).gates.filter(({ name }) => name === 'cx').length;
}
