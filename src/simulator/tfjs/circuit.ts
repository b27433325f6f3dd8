import type * as tfjs from '@tensorflow/tfjs';
import type { Circuit } from '../../circuit/circuit.js';
import { GATES } from '../../circuit/gates.js';
import { range } from '../../core/arrays.js';
import { realGate, type RealGate } from './gates.js';

export type TensorFlow = typeof tfjs;

/** The circuit's final state as [part, basis state], where part is real or imaginary. */
export function evolve(tf: TensorFlow, circuit: Circuit, angles: tfjs.Tensor, energies: tfjs.Tensor): tfjs.Tensor {
  const natural = range(circuit.qubits);
  // Bit k of the state's column is qubit layout[k]. A gate moves its qubits to the top, and leaves them there.
  const layout = [...natural];
  const moveToTop = (state: tfjs.Tensor, qubits: number[]): tfjs.Tensor => {
    if (qubits.every((qubit, k) => layout.at(k - qubits.length) === qubit)) return state;
    return qubits.reduce((moved, qubit) => {
      const bit = layout.indexOf(qubit);
      layout.push(...layout.splice(bit, 1));
      // [part, higher, qubit, lower] → [part, qubit, higher, lower]
      return tf.transpose(tf.reshape(moved, [2, -1, 2, 2 ** bit]), [0, 2, 1, 3]);
    }, state);
  };
  const inOrder = (state: tfjs.Tensor): tfjs.Tensor => tf.reshape(moveToTop(state, natural), [2, -1]);

  // Padded, since TensorFlow.js cannot differentiate the unstacking of a single element.
  const thetas = tf.unstack(tf.pad(angles, [[0, 1]]));
  let state: tfjs.Tensor = tf.tensor1d(new Float32Array(2 * energies.size).fill(1, 0, 1));
  circuit.gates.forEach(({ name, qubits, angle }, g) => {
    const before = state;
    state = tf.tidy(() => {
      if (name === 'cost') return applyPhases(tf, inOrder(before), tf.mul(thetas[g], energies));
      const gate = realGate(GATES[name]);
      const matrix = angle ? rotationMatrix(tf, gate, thetas[g]) : gate.cosine;
      // [(part, pattern), other qubits]
      return tf.matMul(matrix, tf.reshape(moveToTop(before, qubits), [gate.cosine.length, -1]));
    });
    before.dispose();
  });
  return inOrder(state);
}

function rotationMatrix(tf: TensorFlow, { cosine, sine, frequency }: RealGate, theta: tfjs.Tensor): tfjs.Tensor {
  const phases = tf.mul(frequency, theta);
  return tf.add(tf.mul(cosine, tf.cos(phases)), tf.mul(sine, tf.sin(phases)));
}

/** Multiplies each amplitude by exp(−i · phase). */
function applyPhases(tf: TensorFlow, state: tfjs.Tensor, phases: tfjs.Tensor): tfjs.Tensor {
  const [real, imaginary] = tf.unstack(state);
  const [cos, sin] = [tf.cos(phases), tf.sin(phases)];
  return tf.stack([
    tf.add(tf.mul(real, cos), tf.mul(imaginary, sin)),
    tf.sub(tf.mul(imaginary, cos), tf.mul(real, sin)),
  ]);
}

export function probabilitiesOf(tf: TensorFlow, state: tfjs.Tensor): tfjs.Tensor {
  return tf.sum(tf.square(state), 0);
}
