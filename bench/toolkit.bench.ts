// A gradient of `compile` beside that of vqe's own engine, and beside Qiskit Aer, each on one core, as the least of
// several runs. Aer's circuit is RY, a line of CZ and RY, with each qubit coupled to the next 14, and Aer gives only
// the mean energy. `.ci/install-peers qiskit-aer` installs it.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { Circuit, compile } from '../dist/circuit.js';
import { range } from '../dist/core/arrays.js';
import { ansatzCircuit, toQubo } from '../dist/index.js';
import { openEngine } from '../dist/simulator/choose-engine.js';
import { peerPath } from '../test/support/peers.js';
import { dynamicProblem } from './data.js';
import { Skipped, table, time, times } from './print.js';
import { fastest } from './run.js';

const AER = fileURLToPath(new URL('aer-energy.py', import.meta.url));
const [REACH, REPEATS] = [14, 60];

/** Two sets of angles in turn, so that no run can reuse the state of the one before. */
function alternating(count: number): () => Float64Array {
  const points = [1, 2].map((shift) => Float64Array.from(range(count), (k) => Math.sin(k + shift)));
  return () => points.reverse()[0];
}

async function besideVqe(): Promise<void> {
  const row = table(['Qubits', 'Engine', '`compile`', "`vqe`'s own", 'Ratio']);
  for (const [size, engine] of [['S', 'statevector'], ['S'], ['7x4x4x25'], ['XXL']] as [string, 'statevector'?][]) {
    const { problem } = await dynamicProblem(size);
    const circuit = await ansatzCircuit(problem, { ansatz: 'staircase' });
    const [next, compiled, own] = [
      alternating(circuit.parameters.length),
      compile(circuit, problem, { engine }),
      await openEngine(circuit, { engine }),
    ];
    own.setCost(toQubo(problem).qubo);
    let [ours, theirs] = [Infinity, Infinity];
    for (let round = 0; round < 5; round++) {
      ours = Math.min(ours, await fastest(() => compiled.gradient(next()), engine ? 4 : REPEATS));
      theirs = Math.min(theirs, await fastest(() => (own.prepare(next()), own.gradient()), engine ? 4 : REPEATS));
    }
    row(circuit.qubits.toLocaleString('en-US'), own.name, time(ours), time(theirs), (ours / theirs).toFixed(2)).noisy(
      '1.2 times',
      ours <= 1.2 * theirs,
    );
  }
}

async function besideAer(): Promise<void> {
  const PATH = peerPath('qiskit-aer');
  if (!PATH) throw new Skipped('Qiskit Aer is absent. Install it with `.ci/install-peers qiskit-aer`');
  const row = table(['Qubits, and method on both sides', 'Our energy and whole gradient', "Aer's energy", 'Ratio']);
  for (const [qubits, engine] of [
    [20, 'statevector'],
    [20, 'mps'],
    [112, 'mps'],
  ] as const) {
    const circuit = new Circuit(qubits);
    const turn = (): void => range(qubits).forEach((q) => circuit.ry(q, circuit.parameter()));
    turn();
    range(qubits - 1).forEach((q) => circuit.cz(q, q + 1));
    turn();
    const terms = range(qubits).flatMap((q) => [
      ['Z', [q], Math.cos(q)],
      ...range(Math.min(REACH, qubits - 1 - q)).map((k) => ['ZZ', [q, q + k + 1], Math.sin(q + 3 * k + 1)]),
    ]);
    const [next, compiled] = [alternating(2 * qubits), compile(circuit, terms, { engine })];
    const ours = await fastest(
      () => [next()].map((angles) => [compiled.energy(angles), compiled.gradient(angles)]),
      engine === 'mps' ? REPEATS : 6,
    );
    const angles = [...next()];
    const input = JSON.stringify({ qubits, angles, terms, method: engine === 'mps' ? 'matrix_product_state' : engine });
    const aer = JSON.parse(
      execFileSync('python3', [AER], { input, encoding: 'utf8', env: { PATH, OMP_NUM_THREADS: '1' } }),
    );
    row(`${qubits}, ${engine}`, time(ours), `${time(aer.seconds)}, by Aer ${aer.version}`, times(aer.seconds / ours))
      .target('the same energy', Math.abs(aer.energy - compiled.energy(angles)) < 1e-8)
      .noisy("a tenth of Aer's time", ours < aer.seconds / 10);
  }
}

export default async function run(): Promise<void> {
  await besideVqe();
  await besideAer();
}
