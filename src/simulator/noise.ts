import type { BasisState } from '../circuit/basis.js';
import { problemQubits, type Circuit } from '../circuit/circuit.js';
import { elementaryGates } from '../circuit/decompose.js';
import type { Gate } from '../circuit/gates.js';
import type { Random } from '../core/random.js';
import { toIsing } from '../qubo/ising.js';
import type { Qubo } from '../qubo/qubo.js';
import { NANOSECONDS, ONE_QUBIT_RARITY, TRAJECTORIES } from './defaults.js';
import type { Engine } from './engine.js';
import { Statevector } from './statevector.js';
import type { Work } from './work.js';

/** Runs a circuit at some parameters, and adds its shots to `states` as they come. */
export type Sampler = (parameters: Float64Array, shots: number, random: Random, states: BasisState[]) => Work;

const errorChance = ({ qubits }: Gate, chance: number): number =>
  qubits.length > 1 ? chance : chance / ONE_QUBIT_RARITY;

/** One draw of the noise: after a gate, with some chance, a uniformly chosen Pauli string other than 1. */
function* withErrors(gates: Gate[], chance: number, random: Random): Generator<Gate> {
  for (const gate of gates) {
    yield gate;
    if (random.uniform() >= errorChance(gate, chance)) continue;
    const paulis = 1 + random.below(4 ** gate.qubits.length - 1);
    for (const [k, qubit] of gate.qubits.entries()) {
      if ((paulis >> (2 * k)) & 1) yield { name: 'x', qubits: [qubit] };
      if ((paulis >> (2 * k)) & 2) yield { name: 'z', qubits: [qubit] };
    }
  }
}

function* decomposing(circuit: Circuit, cost?: Qubo): Work<Gate[]> {
  const [gates, ising] = [[] as Gate[], cost && toIsing(cost)];
  for (const gate of circuit.gates) {
    const parts = elementaryGates(gate, problemQubits(circuit), ising);
    gates.push(...parts);
    yield parts.length * NANOSECONDS.gate;
  }
  return gates;
}

/**
 * Gives the sampler of a circuit under gate noise, by quantum trajectories. Errors fall on the circuit as written in
 * one-qubit gates and CNOTs, and `chance` is that of one after a CNOT. The engine must have been opened for gate noise.
 */
export function* depolarising(engine: Engine, circuit: Circuit, cost: Qubo, chance: number): Work<Sampler> {
  if (!(engine instanceof Statevector)) throw new TypeError('Gate noise needs a statevector');
  const gates = yield* decomposing(circuit, cost);
  return function* (parameters, shots, random, states) {
    const wanted = states.length + shots;
    for (let left = Math.min(shots, TRAJECTORIES); left > 0; left--) {
      yield* engine.preparingGates(withErrors(gates, chance, random), parameters);
      yield* engine.sampling(Math.ceil((wanted - states.length) / left), random, states);
    }
  };
}

/** Readout error: flips each measured bit with probability `chance`. */
export function misread(state: BasisState, qubits: number, chance: number, random: Random): BasisState {
  if (chance === 0) return state;
  for (let qubit = 0; qubit < qubits; qubit++) if (random.uniform() < chance) state ^= 1n << BigInt(qubit);
  return state;
}

/**
 * The same noise for a sampler that has no gates: each bit's chance of being flipped by its readout, or by the errors that
 * fall on its qubit in this circuit. Gates would spread an error to other qubits, so this is the milder.
 */
export function* findingFlipChances(
  circuit: Circuit,
  cost: Qubo | undefined,
  noise: { depolarising: number; readoutError: number },
): Work<number[]> {
  // Independent flips multiply the mean of 1 − 2 · (whether the bit is flipped).
  const kept = new Array<number>(circuit.qubits).fill(1 - 2 * noise.readoutError);
  for (const gate of noise.depolarising > 0 ? yield* decomposing(circuit, cost) : []) {
    const paulis = 4 ** gate.qubits.length;
    for (const qubit of gate.qubits) kept[qubit] *= 1 - (errorChance(gate, noise.depolarising) * paulis) / (paulis - 1);
  }
  return kept.map((mean) => (1 - mean) / 2);
}

/** Flips each bit with its own chance. */
export function flipped(state: BasisState, chances: number[], random: Random): BasisState {
  chances.forEach((chance, qubit) => random.uniform() < chance && (state ^= 1n << BigInt(qubit)));
  return state;
}
