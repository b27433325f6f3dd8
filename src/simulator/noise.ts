// Noise on shots that an engine takes. A circuit that is too entangled for shots/trajectories.ts gets its gate noise here.
import type { BasisState } from '../circuit/basis.js';
import type { Circuit } from '../circuit/circuit.js';
import type { Gate } from '../circuit/gates.js';
import type { Random } from '../core/random.js';
import type { Qubo } from '../qubo/qubo.js';
import { TRAJECTORIES } from './defaults.js';
import type { Engine } from './engine.js';
import { chanceAfter, decomposing } from './shots/uniform-noise.js';
import { Statevector } from './statevector.js';
import type { Work } from '../core/work.js';

/** Runs a circuit at some parameters, and adds its shots to `states` as they come. */
export type Sampler = (parameters: Float64Array, shots: number, random: Random, states: BasisState[]) => Work;

/** One draw of the noise: after a gate, with some chance, a uniformly chosen Pauli string other than 1. */
function* withErrors(gates: Gate[], chance: number, random: Random): Generator<Gate> {
  for (const gate of gates) {
    yield gate;
    if (random.uniform() >= chanceAfter(gate, chance)) continue;
    const paulis = 1 + random.below(4 ** gate.qubits.length - 1);
    for (const [k, qubit] of gate.qubits.entries()) {
      if ((paulis >> (2 * k)) & 1) yield { name: 'x', qubits: [qubit] };
      if ((paulis >> (2 * k)) & 2) yield { name: 'z', qubits: [qubit] };
    }
  }
}

/**
 * Gives the sampler of a circuit under gate noise, by quantum trajectories. Errors fall on the circuit as written in
 * one-qubit gates and CNOTs, and `chance` is that of one after a CNOT. The engine must have been opened for gate noise.
 */
export function* depolarising(engine: Engine, circuit: Circuit, cost: Qubo | undefined, chance: number): Work<Sampler> {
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

/** Flips each bit with its own chance. */
export function flipped(state: BasisState, chances: number[], random: Random): BasisState {
  chances.forEach((chance, qubit) => random.uniform() < chance && (state ^= 1n << BigInt(qubit)));
  return state;
}
