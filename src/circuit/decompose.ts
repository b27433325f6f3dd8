import { range, sum } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import type { Ising } from '../qubo/ising.js';
import { Angle } from './angle.js';
import { Circuit, problemQubits, withGates } from './circuit.js';
import { GATES, type Gate, type GateName } from './gates.js';

const gateOn = (name: GateName, ...qubits: number[]): Gate => ({ name, qubits });
const rotationOn = (angle: Angle, name: GateName, ...qubits: number[]): Gate => ({ name, qubits, angle });

const HALF_PI = Angle.constant(Math.PI / 2);
const MINUS_HALF_PI = Angle.constant(-Math.PI / 2);

/** `outer`, then `inner`, then the inverse of `outer`, each of whose gates must be its own inverse. */
const conjugated = (outer: Gate[], ...inner: Gate[]): Gate[] => [...outer, ...inner, ...outer.toReversed()];

/** `inner` between rx(π/2) and rx(−π/2) on each qubit, so that its Z acts as Y and its X is unchanged. */
const zAsY = (qubits: number[], ...inner: Gate[]): Gate[] => [
  ...qubits.map((qubit) => rotationOn(HALF_PI, 'rx', qubit)),
  ...inner,
  ...qubits.map((qubit) => rotationOn(MINUS_HALF_PI, 'rx', qubit)),
];

/** X reverses a rotation about Y or Z, so the two half angles add up if the control is 1 and cancel if not. */
const controlledRotation = (name: 'ry' | 'rz', [control, target]: number[], angle: Angle): Gate[] => [
  rotationOn(angle.times(0.5), name, target),
  ...conjugated([gateOn('cx', control, target)], rotationOn(angle.times(-0.5), name, target)),
];

/** The decomposition of each multi-qubit gate other than cx into simpler gates. */
const IDENTITIES: Partial<Record<Gate['name'], (qubits: number[], angle: Angle) => Gate[]>> = {
  cy: ([a, b]) => [gateOn('sdg', b), gateOn('cx', a, b), gateOn('s', b)],
  cz: ([a, b]) => conjugated([gateOn('h', b)], gateOn('cx', a, b)),
  swap: ([a, b]) => conjugated([gateOn('cx', a, b)], gateOn('cx', b, a)),
  crx: ([a, b], angle) => conjugated([gateOn('h', b)], rotationOn(angle, 'crz', a, b)),
  cry: (qubits, angle) => controlledRotation('ry', qubits, angle),
  crz: (qubits, angle) => controlledRotation('rz', qubits, angle),
  cp: ([a, b], angle) => [rotationOn(angle.times(0.5), 'p', a), rotationOn(angle, 'crz', a, b)],
  // Between two cx, X on the control acts as XX, and Z on the target as ZZ.
  rxx: ([a, b], angle) => conjugated([gateOn('cx', a, b)], rotationOn(angle, 'rx', a)),
  ryy: ([a, b], angle) => zAsY([a, b], rotationOn(angle, 'rzz', a, b)),
  rzz: ([a, b], angle) => conjugated([gateOn('cx', a, b)], rotationOn(angle, 'rz', b)),
  xy: ([a, b], angle) =>
    zAsY(
      [a, b],
      ...conjugated([gateOn('cx', a, b)], rotationOn(angle.times(0.5), 'rx', a), rotationOn(angle.times(0.5), 'rz', b)),
    ),
  givens: ([a, b], angle) =>
    conjugated(
      [gateOn('h', a), gateOn('cx', a, b)],
      rotationOn(angle.times(0.5), 'ry', a),
      rotationOn(angle.times(0.5), 'ry', b),
    ),
  // After two cx, the two patterns differ only in `from`, which is then rotated under two controls. The last cz of that
  // rotation and the cx after it merge into cy and sdg.
  carry: ([from, a, b], angle) => [
    gateOn('cx', from, a),
    gateOn('cx', from, b),
    rotationOn(angle.times(-0.25), 'ry', from),
    gateOn('cz', a, from),
    rotationOn(angle.times(0.25), 'ry', from),
    gateOn('cz', b, from),
    rotationOn(angle.times(-0.25), 'ry', from),
    gateOn('cz', a, from),
    rotationOn(angle.times(0.25), 'ry', from),
    gateOn('cy', from, b),
    gateOn('sdg', from),
    gateOn('cx', from, a),
  ],
  // After a cx, the two patterns differ only in `a`, which is then rotated under two controls.
  cgivens: ([control, a, b], angle) =>
    conjugated(
      [gateOn('cx', a, b)],
      ...[control, b, control, b].flatMap((other, k) => [
        rotationOn(angle.times(k % 2 === 0 ? -0.25 : 0.25), 'ry', a),
        gateOn('cx', other, a),
      ]),
    ),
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
    ...cost.fields.flatMap((field, i) => (field === 0 ? [] : rotationOn(angle.times(2 * field), 'rz', i))),
    ...cost.couplings.flatMap(([i, j, value]) => (value === 0 ? [] : rotationOn(angle.times(2 * value), 'rzz', i, j))),
  ];
}

/** A circuit with each cost layer written as rz and rzz gates, up to a global phase. */
export function expandCostLayers(circuit: Circuit, cost: Ising): Circuit {
  return withGates(
    circuit,
    circuit.gates.flatMap((gate) =>
      gate.name === 'cost' ? costLayer(gate.angle!, problemQubits(circuit), cost) : gate,
    ),
  );
}

/** One gate of a circuit on `qubits` qubits, ancillas apart, as one-qubit gates and cx, up to a global phase. */
export function elementaryGates(gate: Gate, qubits: number, cost?: Ising): Gate[] {
  const { name, angle = Angle.constant(0) } = gate;
  const parts = name === 'cost' ? costLayer(angle, qubits, cost) : IDENTITIES[name]?.(gate.qubits, angle);
  return parts ? parts.flatMap((part) => elementaryGates(part, qubits)) : [gate];
}

/** Rewrites a circuit in one-qubit gates and cx, up to a global phase. Its parameters are unchanged. */
export function decompose(circuit: Circuit, cost?: Ising): Circuit {
  return withGates(
    circuit,
    circuit.gates.flatMap((gate) => elementaryGates(gate, problemQubits(circuit), cost)),
  );
}

/** The number of cx gates in the decomposed circuit. Each kind of gate is decomposed only once. */
export function twoQubitGateCount(circuit: Circuit, cost?: Ising): number {
  const [qubits, { gates }] = [problemQubits(circuit), circuit];
  const counts = new Map<Gate['name'], number>();
  const countOf = (name: Gate['name']): number => {
    if (!counts.has(name)) {
      const parts =
        name === 'cost'
          ? costLayer(Angle.constant(0), qubits, cost).map((part) => countOf(part.name))
          : elementaryGates(gateOn(name, ...range(GATES[name].qubits)), qubits).map((part) =>
              Number(part.name === 'cx'),
            );
      counts.set(name, sum(parts));
    }
    return counts.get(name)!;
  };
  return sum(gates.map(({ name }) => countOf(name)));
}
