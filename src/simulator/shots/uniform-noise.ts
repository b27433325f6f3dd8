// The simple noise model: every qubit and gate is alike, and any two qubits can be joined.
import { problemQubits, type Circuit } from '../../circuit/circuit.js';
import { elementaryGates } from '../../circuit/decompose.js';
import type { Gate, GateName } from '../../circuit/gates.js';
import { depolarised, type NoisyCircuit, type NoisyStep } from '../../circuit/noisy-circuit.js';
import { Turn } from '../../circuit/turn.js';
import { range } from '../../core/arrays.js';
import { toIsing } from '../../qubo/ising.js';
import type { Qubo } from '../../qubo/qubo.js';
import { NANOSECONDS, ONE_QUBIT_RARITY } from '../defaults.js';
import { visiting, type Work } from '../../core/work.js';

/** The chances of a Pauli error after a CNOT, and of a flipped bit in the measurement. */
export interface UniformNoise {
  depolarising: number;
  readoutError: number;
}

/** The chance of an error after a gate, given that after a CNOT. */
export const chanceAfter = ({ qubits }: Gate, chance: number): number =>
  qubits.length > 1 ? chance : chance / ONE_QUBIT_RARITY;

/** A circuit in one-qubit gates and CNOTs. `cost` is that of its cost layers. */
export function* decomposing(circuit: Circuit, cost?: Qubo): Work<Gate[]> {
  const [gates, ising] = [[] as Gate[], cost && toIsing(cost)];
  for (const gate of circuit.gates) {
    const parts = elementaryGates(gate, problemQubits(circuit), ising);
    for (const part of parts) gates.push(part);
    yield parts.length * NANOSECONDS.gate;
  }
  return gates;
}

/** Errors fall on the circuit as written in one-qubit gates and CNOTs. */
export function* withUniformNoise(circuit: Circuit, cost: Qubo | undefined, noise: UniformNoise): Work<NoisyCircuit> {
  const { depolarising, readoutError } = noise;
  const steps: NoisyStep[] = [];
  // An error that is X, Y and Z alike commutes with one-qubit gates. So a run of them needs only one, which leaves `kept` of the state.
  const fresh = (): { turn: Turn; kept: number } => ({ turn: new Turn(), kept: 1 });
  const pending = range(circuit.qubits).map(fresh);
  const flush = (qubit: number): void => {
    const { turn, kept } = pending[qubit];
    if (!turn.isIdentity) steps.push({ kind: 'turn', qubits: [qubit], turn });
    if (kept < 1) steps.push(depolarised(qubit, (3 / 4) * (1 - kept)));
    pending[qubit] = fresh();
  };
  yield* visiting(yield* decomposing(circuit, cost), NANOSECONDS.gate, (gate) => {
    const [first, second] = gate.qubits;
    if (second === undefined) {
      pending[first].turn.addGate(gate.name as GateName, gate.angle);
      return (pending[first].kept *= 1 - (4 / 3) * chanceAfter(gate, depolarising));
    }
    pending[second].turn.addGate('h');
    gate.qubits.forEach(flush);
    steps.push({ kind: 'cz', qubits: [first, second] });
    if (depolarising > 0) steps.push({ kind: 'pair error', qubits: [first, second], chance: depolarising });
    return pending[second].turn.addGate('h');
  });
  range(circuit.qubits).forEach(flush);
  return { steps, measured: range(circuit.qubits).map((qubit) => ({ qubit, misread: [readoutError, readoutError] })) };
}
