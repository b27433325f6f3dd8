// Every built-in ansatz on Heron's lattice, beside the medians over three seeds of Qiskit's transpiler at level 3.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { decompose } from '../dist/circuit/decompose.js';
import { generatedDevice } from '../dist/circuit/device/families.js';
import { transpile } from '../dist/circuit/device/transpile.js';
import { prepare, syntheticMarket } from '../dist/index.js';
import { ANSATZE } from '../dist/vqe/circuits/ansatze.js';
import { circuitFor, misfit } from '../dist/vqe/circuits/choice.js';
import { peerPath } from '../test/support/peers.js';
import { Skipped, table } from './print.js';

const QISKIT = fileURLToPath(new URL('qiskit-routing.py', import.meta.url));

/** For each width, a problem whose holdings have several bits, and one for the ansätze that need single bits. */
const SIZES = [
  ['5x2x2x5', '5x4x1x3'],
  ['7x4x4x25', '7x16x1x3'],
];

export default async function run(): Promise<void> {
  const PATH = peerPath('qiskit-aer');
  if (!PATH) throw new Skipped('run .ci/install-peers qiskit-aer');
  const [device, cases] = [generatedDevice('heron'), []];
  for (const sizes of SIZES) {
    const problems = sizes.map((size) => prepare(syntheticMarket(), { size, preset: 'stiff' }));
    for (const ansatz of Object.keys(ANSATZE)) {
      const problem = problems.find((each) => !misfit(each, ansatz));
      if (!problem) continue;
      const circuit = await circuitFor(problem, { ansatz, depth: 2 }, device);
      cases.push({ ansatz, circuit, probe: Float64Array.from(circuit.parameters, (_, k) => 1 + Math.sin(k) / 2) });
    }
  }
  const circuits = cases.map(({ circuit, probe }) => ({
    qubits: circuit.qubits,
    gates: decompose(circuit).gates.map(({ name, qubits, angle }) => [name, angle ? [angle.value(probe)] : [], qubits]),
  }));
  const input = JSON.stringify({ circuits, pairs: device.couplers.map(({ from, to }) => [from, to]) });
  const { version, answers } = JSON.parse(
    execFileSync('python3', [QISKIT], { input, encoding: 'utf8', env: { PATH } }),
  );
  const row = table(['Ansatz at depth 2', 'Two-qubit gates', `By Qiskit ${version}`, 'Their depth', 'By Qiskit']);
  cases.forEach((bound, k) => {
    const [ours, theirs] = [transpile(bound, device), answers[k]];
    row(
      `\`${bound.ansatz}\`, ${bound.circuit.qubits} qubits`,
      ...[ours.twoQubitGates, theirs.twoQubitGates, ours.depth, theirs.depth].map(String),
    )
      .target('gates within 10%', ours.twoQubitGates <= 1.1 * theirs.twoQubitGates)
      .target('depth within 10%', ours.depth <= 1.1 * theirs.depth);
  });
}
