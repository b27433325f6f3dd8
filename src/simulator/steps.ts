// Turns the stages of a circuit into the loops of a statevector.
import type { Gate } from '../circuit/gates.js';
import { BLOCK_BYTES, FACTORED_GATES, FACTORED_QUBITS, MOST_PERMUTED_BYTES } from './defaults.js';
import { fuse, fusedActions, type Fused, type Stage } from './fusion.js';

/** One or two fused gates that are applied in one loop. */
export interface Loop {
  kind: 'loop';
  members: Fused[];
  /** Qubits from this one up are still |0⟩, so the loop covers only the first 2^activeQubits amplitudes. */
  activeQubits: number;
}

/** One-qubit gates on distinct qubits of a complex state, which are applied in the factors of layer-factors.ts. */
export interface FactoredLayer {
  kind: 'factored';
  gates: Fused[];
  activeQubits: number;
}

export type Step = Loop | FactoredLayer | Exclude<Stage, { members: Fused[] }>;

/** Whether these gates mix only amplitudes that lie in the same block. */
export const staysInBlock = (members: Fused[], amplitudeBytes: number): boolean =>
  members.every(({ qubits }) => qubits.every((qubit) => amplitudeBytes * 2 ** qubit < BLOCK_BYTES));

/** The steps of some gates on a state of `qubits` qubits. They are made as they are needed. */
export function* stepsOf(gates: Iterable<Gate>, qubits: number, complex: boolean): Generator<Step> {
  const amplitudeBytes = complex ? 16 : 8;
  // Two one-qubit gates of a real state share a loop, unless only one of them stays within a block.
  const canPair = (low: Fused, high: Fused): boolean =>
    !complex && low.qubits[0] > 0 && staysInBlock([low], amplitudeBytes) === staysInBlock([high], amplitudeBytes);
  let activeQubits = 0;
  for (const stage of fuse(gates)) {
    if (!('members' in stage)) {
      activeQubits = qubits;
      if (stage.kind === 'cost' || amplitudeBytes * 2 ** qubits <= MOST_PERMUTED_BYTES) yield stage;
      else for (const gate of stage.gates) yield { kind: 'loop', members: fusedActions(gate), activeQubits };
      continue;
    }
    // A gate on a fresh qubit covers only part of the state, so it gains nothing from the factors or from a partner.
    const active = stage.members.filter((member) => member.qubits[0] < activeQubits);
    const factored = complex && active.length >= FACTORED_GATES && activeQubits >= FACTORED_QUBITS;
    if (factored) yield { kind: 'factored', gates: active, activeQubits };
    for (let k = factored ? active.length : 0; k < stage.members.length; k++) {
      const members = [stage.members[k]];
      if (k + 1 < active.length && canPair(active[k], active[k + 1])) members.push(active[++k]);
      activeQubits = Math.max(activeQubits, ...members[0].qubits.map((qubit) => qubit + 1));
      yield { kind: 'loop', members, activeQubits };
    }
  }
}
