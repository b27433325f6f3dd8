// A circuit as plain data, which is all that leaves the sandbox.
import { Angle } from '../../circuit/angle.js';
import type { Ansatz } from '../../circuit/ansatz.js';
import type { Circuit } from '../../circuit/circuit.js';
import type { Gate } from '../../circuit/gates.js';
import { InputError } from '../../core/errors.js';

/** JavaScript can only scale and add parameters, so an angle is offset + Σ slope · θ[parameter]. */
interface LinearAngle {
  offset: number;
  slopes: [parameter: number, slope: number][];
  text: string;
}

export interface Recording {
  /** Without the ancillas. */
  qubits: number;
  ancillas: number;
  parameters: Circuit['parameters'];
  gates: (Omit<Gate, 'angle'> & { angle?: LinearAngle })[];
}

/** One running of the user's code: on the problem, and then on those of the narrower problems that it can take. */
export interface Evaluation {
  recordings: Recording[];
  /** Whether it called Math.random(). */
  isRandom: boolean;
}

export function record({ qubits: all, ancillas, parameters, gates }: Circuit): Recording {
  const zero = new Float64Array(parameters.length);
  return {
    qubits: all - ancillas,
    ancillas,
    parameters,
    gates: gates.map(({ name, qubits, angle }) => ({
      name,
      qubits,
      angle: angle && { offset: angle.value(zero), slopes: angle.derivatives(zero), text: angle.text },
    })),
  };
}

function angleOf({ offset, slopes, text }: LinearAngle): Angle | number {
  if (slopes.length === 0) return offset;
  return new Angle(
    (point) => slopes.reduce((total, [k, slope]) => total + slope * point[k], offset),
    () => slopes,
    String(text),
  );
}

/** The ansatz that adds the gates which were recorded at the circuit's width. The circuit checks each of them again. */
export const replay =
  ({ recordings }: Evaluation): Ansatz =>
  (circuit) => {
    const recording = recordings.find(({ qubits }) => qubits === circuit.qubits);
    if (!recording)
      throw new InputError({ cause: `the code failed on ${circuit.qubits} qubits`, fix: 'Correct the ansatz' });
    for (let k = 0; k < recording.ancillas; k++) circuit.ancilla();
    for (const parameter of recording.parameters) circuit.parameter(parameter);
    for (const { name, qubits, angle } of recording.gates) circuit.add(name, qubits, angle && angleOf(angle));
  };
