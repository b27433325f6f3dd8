import type { BasisState } from '../circuit/basis.js';
import { Circuit } from '../circuit/circuit.js';
import type { Random } from '../core/random.js';
import type { Statevector } from './statevector.js';

/** Shots share at most this many error patterns, since each pattern is a run of the whole circuit. */
const TRAJECTORIES = 32;

/** One draw of depolarising noise: after a gate, with some chance, a uniformly chosen Pauli string other than 1. */
function withErrors(circuit: Circuit, chance: number, random: Random): Circuit {
  const noisy = new Circuit(circuit.qubits);
  for (const gate of circuit.gates) {
    noisy.gates.push(gate);
    if (random.uniform() >= (gate.qubits.length > 1 ? chance : chance / 10)) continue;
    const paulis = 1 + random.below(4 ** gate.qubits.length - 1);
    gate.qubits.forEach((qubit, k) => {
      if ((paulis >> (2 * k)) & 1) noisy.x(qubit);
      if ((paulis >> (2 * k)) & 2) noisy.z(qubit);
    });
  }
  return noisy;
}

/** Shots of a circuit of one-qubit gates and CNOTs under depolarising noise, by quantum trajectories. */
export function sampleDepolarised(
  engine: Statevector,
  circuit: Circuit,
  parameters: Float64Array,
  chance: number,
  shots: number,
  random: Random,
): BasisState[] {
  let states: BasisState[] = [];
  for (let left = Math.min(shots, TRAJECTORIES); left > 0; left--) {
    engine.load(withErrors(circuit, chance, random));
    engine.prepare(parameters);
    states = states.concat(engine.sample(Math.ceil((shots - states.length) / left), random));
  }
  return states;
}

/** Readout error: flips each measured bit with probability `chance`. */
export function misread(states: BasisState[], qubits: number, chance: number, random: Random): BasisState[] {
  if (chance === 0) return states;
  return states.map((state) => {
    for (let qubit = 0; qubit < qubits; qubit++) if (random.uniform() < chance) state ^= 1n << BigInt(qubit);
    return state;
  });
}
