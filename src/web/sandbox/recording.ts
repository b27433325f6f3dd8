// A circuit as plain data, which is all that leaves the sandbox.
import { Angle } from '../../circuit/angle.js';
import type { Ansatz } from '../../circuit/ansatz.js';
import type { Circuit } from '../../circuit/circuit.js';
import type { Gate } from '../../circuit/gates.js';

/** JavaScript can only scale and add parameters, so an angle is offset + Σ slope · θ[parameter]. */
interface LinearAngle {
  offset: number;
  slopes: [parameter: number, slope: number][];
  text: string;
}

export interface Recording {
  ancillas: number;
  parameters: Circuit['parameters'];
  gates: (Omit<Gate, 'angle'> & { angle?: LinearAngle })[];
}

export function record({ ancillas, parameters, gates }: Circuit): Recording {
  const zero = new Float64Array(parameters.length);
  return {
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

/** The ansatz that adds a recording's gates. The circuit checks each of them again. */
export const replay =
  ({ ancillas, parameters, gates }: Recording): Ansatz =>
  (circuit) => {
    for (let k = 0; k < ancillas; k++) circuit.ancilla();
    for (const parameter of parameters) circuit.parameter(parameter);
    for (const { name, qubits, angle } of gates) circuit.add(name, qubits, angle && angleOf(angle));
  };
