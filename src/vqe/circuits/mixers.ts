import type { Angle } from '../../circuit/angle.js';
import type { Ansatz, AnsatzContext } from '../../circuit/ansatz.js';
import { Circuit } from '../../circuit/circuit.js';
import { range } from '../../core/arrays.js';
import { DEPTHS } from '../defaults.js';
import { budgetMoves, declared, type DeclaredAnsatz } from './ansatze.js';

/** A first state, and the rotation by `beta` of which it is the lowest eigenstate, or nearly so. */
export interface Mixer {
  /** Whether it starts within a fixed budget and never leaves it. */
  keepsBudget?: boolean;
  start: Ansatz;
  mix(circuit: Circuit, context: AnsatzContext, beta: Angle, layer: number): void;
}

/** `depth` rounds of the cost layer and a mixer. Their angles start on a linear ramp of this height, as in a coarse anneal. */
export function qaoaAnsatz({ start, mix, keepsBudget }: Mixer, height: number): DeclaredAnsatz {
  const ansatz: Ansatz = (circuit, context) => {
    start(circuit, context);
    for (let layer = 0; layer < context.depth; layer++) {
      const progress = (layer + 0.5) / context.depth;
      circuit.cost(circuit.parameter({ start: height * progress }));
      mix(circuit, context, circuit.parameter({ start: height * (1 - progress) }).times(-2), layer);
    }
  };
  return declared(ansatz, { keepsBudget, joins: 'all', bondGrowth: 2, depths: DEPTHS.usual });
}

export const MIXERS: Record<'x' | 'budget', Mixer> = {
  x: {
    start: (circuit) => range(circuit.qubits).forEach(circuit.h),
    mix: (circuit, _context, beta) => range(circuit.qubits).forEach((qubit) => circuit.rx(qubit, beta)),
  },
  budget: {
    keepsBudget: true,
    start(circuit, context) {
      context.feasible.forEach(circuit.x);
      for (const move of budgetMoves(context, 0))
        circuit.add(move.length === 2 ? 'givens' : 'carry', move, Math.PI / 2);
    },
    mix(circuit, context, beta, layer) {
      for (const [from, first, second] of budgetMoves(context, layer)) {
        // Between S gates, a carry rotates about X as an XY gate does.
        if (second === undefined) circuit.xy(from, first, beta);
        else circuit.sdg(from).carry(from, first, second, beta).s(from);
      }
    },
  },
};

/** Each qubit starts on its bit, but for the chance `doubt`, and the mixer turns it about that state. */
export function warmMixer(bits: number[], doubt: number): Mixer {
  const tilts = bits.map((bit) => 2 * Math.asin(Math.sqrt(bit ? 1 - doubt : doubt)));
  return {
    start: (circuit) => tilts.forEach((tilt, qubit) => circuit.ry(qubit, tilt)),
    mix: (circuit, _context, beta) =>
      tilts.forEach((tilt, qubit) => circuit.ry(qubit, -tilt).rz(qubit, beta).ry(qubit, tilt)),
  };
}
