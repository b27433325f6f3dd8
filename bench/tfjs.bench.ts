// A mean energy and its whole gradient on TensorFlow.js's two back ends and on our statevector kernel, for four layers
// of RY with CNOT ladders between them, as the least of several runs. TensorFlow.js works on complex amplitudes in
// float32, and its native back end may use every core. Our kernel works on real ones in float64, on one thread.
// `.ci/install-peers tfjs-node` installs the native back end.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { buildBesideTfjsNode, TFJS_NODE } from '../test/support/peers.js';
import { Skipped, table, time, times } from './print.js';
import { env, scratch } from './run.js';

const [CASE, DIST] = ['tfjs-case.mjs', '../dist'].map((path) => fileURLToPath(new URL(path, import.meta.url)));
const QUBITS = [6, 10, 14, 18];

/** Each case has a process of its own, since TensorFlow.js keeps one back end for the whole process. */
function measured(
  dist: string,
  engine: string,
  qubits: number,
  wanted: string,
): { seconds: number; figures: number[] } {
  const result = JSON.parse(
    execFileSync(process.execPath, [CASE, dist, engine, `${qubits}`], { encoding: 'utf8', env }),
  );
  if (result.ranOn !== wanted) throw new Error(`The case for ${wanted} ran on ${result.ranOn}.`);
  return result;
}

export default function run(): void {
  if (!TFJS_NODE) throw new Skipped('tfjs-node is absent. Install it with `.ci/install-peers tfjs-node`');
  const besideNative = buildBesideTfjsNode(scratch);
  const row = table(['Qubits', 'Our kernel', 'tfjs-node', 'Plain tfjs', 'tfjs-node ÷ ours', 'Plain ÷ tfjs-node']);
  for (const qubits of QUBITS) {
    const ours = measured(DIST, 'statevector', qubits, 'statevector');
    const native = measured(besideNative, 'tfjs', qubits, 'tensorflow');
    const plain = measured(DIST, 'tfjs', qubits, 'cpu');
    const agrees = ({ figures }: typeof ours): boolean => figures.every((x, k) => Math.abs(x - ours.figures[k]) < 1e-3);
    row(
      String(qubits),
      ...[ours, native, plain].map(({ seconds }) => time(seconds)),
      times(native.seconds / ours.seconds),
      times(plain.seconds / native.seconds),
    ).target('the same energy and gradient', agrees(native) && agrees(plain));
  }
}
