import type * as tfjs from '@tensorflow/tfjs';
import type { Circuit } from '../../circuit/circuit.js';
import { GATES, type Gate } from '../../circuit/gates.js';
import { range } from '../../core/arrays.js';
import { NANOSECONDS, TFJS_SEGMENT_NANOSECONDS } from '../defaults.js';
import { realGate, type RealGate } from './gates.js';

export type TensorFlow = typeof tfjs;

/** Gates that run without a pause, and are differentiated as one function. */
export interface Segment {
  /** The place of its first gate in the circuit. */
  first: number;
  gates: Gate[];
  /** Before the segment, bit k of the state's column is qubit layout[k]. */
  layout: number[];
  /** The last segment puts the qubits back in their own order. */
  isLast: boolean;
  nanoseconds: number;
}

const gateWork = (qubits: number): number => NANOSECONDS.tfjsGate + 2 ** qubits * NANOSECONDS.tfjsAmplitude;

export const gatesInSegment = (qubits: number): number => Math.ceil(TFJS_SEGMENT_NANOSECONDS / gateWork(qubits));

/** A gate moves its qubits to the top of the layout, and leaves them there. A cost layer moves all of them. */
export function segmentsOf({ qubits, gates }: Circuit): Segment[] {
  const size = gatesInSegment(qubits);
  const count = Math.max(1, Math.ceil(gates.length / size));
  let layout = range(qubits);
  return range(count).map((k) => {
    const own = gates.slice(k * size, (k + 1) * size);
    const nanoseconds = own.length * gateWork(qubits);
    const segment = { first: k * size, gates: own, layout, isLast: k === count - 1, nanoseconds };
    for (const gate of own) {
      const moved = gate.name === 'cost' ? range(qubits) : gate.qubits;
      layout = [...layout.filter((qubit) => !moved.includes(qubit)), ...moved];
    }
    return segment;
  });
}

/** The state after a segment, as [part, basis state], where part is real or imaginary. `angles` are its gates' own. */
export function evolve(
  tf: TensorFlow,
  segment: Segment,
  start: tfjs.Tensor,
  angles: tfjs.Tensor,
  energies: tfjs.Tensor,
): tfjs.Tensor {
  const [natural, layout] = [range(segment.layout.length), [...segment.layout]];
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
  let state = start;
  segment.gates.forEach(({ name, qubits, angle }, g) => {
    const before = state;
    state = tf.tidy(() => {
      if (name === 'cost') return applyPhases(tf, inOrder(before), tf.mul(thetas[g], energies));
      const gate = realGate(GATES[name]);
      const matrix = angle ? rotationMatrix(tf, gate, thetas[g]) : gate.cosine;
      // [(part, pattern), other qubits]
      return tf.matMul(matrix, tf.reshape(moveToTop(before, qubits), [gate.cosine.length, -1]));
    });
    if (before !== start) before.dispose();
  });
  return segment.isLast ? inOrder(state) : tf.reshape(state, [2, -1]);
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
