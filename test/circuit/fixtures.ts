import { createRequire } from 'node:module';
import { expect } from 'vitest';
import type { Ansatz, AnsatzContext } from '../../src/circuit/ansatz.js';
import { Circuit } from '../../src/circuit/circuit.js';
import { GATES, type GateName } from '../../src/circuit/gates.js';
import { Random } from '../../src/core/random.js';
import type { Ising } from '../../src/qubo/ising.js';
import type { State } from '../support/plain-statevector.js';

export const GATE_NAMES = Object.keys(GATES) as GateName[];

export const COST: Ising = {
  offset: 0.4,
  fields: [0.3, 0, -1.1],
  couplings: [
    [0, 1, 0.7],
    [0, 2, -0.2],
    [1, 2, 0],
  ],
};

/** The energy of `COST`, written out. */
export function costEnergy(state: number): number {
  const [a, b, c] = [0, 1, 2].map((qubit) => 1 - 2 * ((state >> qubit) & 1));
  return 0.4 + 0.3 * a - 1.1 * c + 0.7 * a * b - 0.2 * a * c;
}

/** Three qubits in an entangled state with no symmetry, so that different gates give different states. */
export function scrambled(): Circuit {
  const [circuit, random] = [new Circuit(3), new Random(5)];
  for (const qubit of [0, 1, 2, 0, 1, 2]) {
    circuit.ry(qubit, 3 * random.uniform()).rz(qubit, 3 * random.uniform());
    circuit.cx(qubit, (qubit + 1) % 3);
  }
  return circuit;
}

/** One gate on a scrambled state, with its qubits out of order and one parameter. */
export function trial(name: GateName | 'cost'): Circuit {
  const circuit = scrambled();
  const qubits = name === 'cost' ? [] : [2, 0, 1].slice(0, GATES[name].qubits);
  return circuit.add(name, qubits, circuit.parameter().times(-1.5).plus(0.2));
}

export function build(ansatz: Ansatz, qubits: number, context: Partial<AnsatzContext> = {}): Circuit {
  const circuit = new Circuit(qubits);
  ansatz(circuit, { qubits, depth: 2, periods: [], feasible: [], ...context });
  return circuit;
}

/** Each gate as "name qubits angle". */
export const listing = (circuit: Circuit): string[] =>
  circuit.gates.map(({ name, qubits, angle }) => [name, qubits.join(), angle?.text].filter(Boolean).join(' '));

/** Two states of length 1 differ by a global phase alone if their overlap has size 1. */
export function expectSameRay(a: State, b: State): void {
  const dot = (u: Float64Array, v: Float64Array) => u.reduce((sum, x, k) => sum + x * v[k], 0);
  for (const { re, im } of [a, b]) expect(dot(re, re) + dot(im, im)).toBeCloseTo(1, 10);
  expect(Math.hypot(dot(a.re, b.re) + dot(a.im, b.im), dot(a.re, b.im) - dot(a.im, b.re))).toBeCloseTo(1, 10);
}

/** The state that the npm package quantum-circuit gives for a program, once its header is that of OpenQASM 2. */
export function foreignState(qasm: string): State {
  const QuantumCircuit = createRequire(import.meta.url)('quantum-circuit');
  const circuit = new QuantumCircuit();
  const older = qasm
    .replace('OPENQASM 3.0', 'OPENQASM 2.0')
    .replace('stdgates.inc', 'qelib1.inc')
    .replace(/qubit\[(\d+)\] q;/, 'qreg q[$1];');
  circuit.importQASM(older, (errors: unknown[]) => expect(errors).toEqual([]));
  circuit.run();
  const part = (key: 're' | 'im') =>
    Float64Array.from({ length: 2 ** circuit.numQubits }, (_, index) => circuit.state[index]?.[key] ?? 0);
  return { re: part('re'), im: part('im') };
}
