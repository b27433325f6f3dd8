import { range } from '../core/arrays.js';
import { counted, listed } from '../core/wording.js';
import { Angle } from './angle.js';
import { checkAngles, hasCostLayer, problemQubits, withGates, type Circuit } from './circuit.js';

const hasFixedAngles = ({ gates }: Circuit): boolean => gates.some(({ angle }) => angle?.isFixed);

/** Turns each angle that is a plain number into a new parameter, which starts at that number. */
export function freeFixedAngles(circuit: Circuit): void {
  for (const [k, gate] of circuit.gates.entries()) {
    if (!gate.angle?.isFixed) continue;
    gate.angle = circuit.parameter({ name: `gate_${String(k).padStart(6, '0')}_angle`, start: gate.angle.value([]) });
  }
}

/** Makes these angles the starts of a circuit's parameters. */
export function setStarts(circuit: Circuit, angles: ArrayLike<number>, path: string): void {
  checkAngles(circuit, angles, path);
  circuit.parameters.forEach((parameter, k) => (circuit.parameters[k] = { ...parameter, start: angles[k] }));
}

/** The circuit with numbers in place of its parameters. */
export function withAngles(circuit: Circuit, angles: ArrayLike<number>, path: string): Circuit {
  checkAngles(circuit, angles, path);
  const fixed = withGates(
    circuit,
    circuit.gates.map((gate) => ({ ...gate, angle: gate.angle && Angle.constant(gate.angle.value(angles)) })),
  );
  fixed.parameters.length = 0;
  return fixed;
}

function parameterWarnings(circuit: Circuit): string[] {
  const { parameters, gates } = circuit;
  if (parameters.length === 0) {
    const remedy = hasFixedAngles(circuit)
      ? 'Its angles are all numbers: to train them from those values, give --set trainFixedAngles=true.'
      : 'Give it rotations whose angles are parameters.';
    return [`Nothing can be trained, because the circuit has no parameter. ${remedy}`];
  }
  const isUsed = new Uint8Array(parameters.length);
  const point = parameters.map(({ start = 0.5 }) => start);
  for (const { angle } of gates) for (const [k] of angle?.derivatives(point) ?? []) isUsed[k] = 1;
  const unused = parameters.filter((_, k) => !isUsed[k]).map(({ name }) => name);
  return unused.length > 0 ? [`No gate uses ${counted(unused.length, 'parameter')}: ${listed(unused)}.`] : [];
}

/** What must be said first of a circuit: that it has no parameter, idle ones, or qubits that it never touches. */
export function circuitWarnings(circuit: Circuit): string[] {
  const isTouched = new Uint8Array(circuit.qubits);
  for (const { qubits } of circuit.gates) for (const qubit of qubits) isTouched[qubit] = 1;
  const untouched = range(problemQubits(circuit)).filter((qubit) => !isTouched[qubit]);
  const layers = hasCostLayer(circuit) ? ' but a cost layer' : '';
  const idle = `No gate${layers} touches ${counted(untouched.length, 'qubit')}, whose bits are always 0: ${listed(untouched.map(String))}.`;
  return [...parameterWarnings(circuit), ...(untouched.length > 0 ? [idle] : [])];
}
