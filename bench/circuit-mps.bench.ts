// The preparation of an exact matrix product state and its whole gradient, on one thread, as the least of 40 runs. The
// problem is xxl, or its assets over 212 and 530 periods of three days.
import { ansatzCircuit, toQubo } from '../dist/index.js';
import { planParts, type Plan } from '../dist/simulator/parts/plan.js';
import { ProductEngine } from '../dist/simulator/parts/product-engine.js';
import { finish } from '../dist/core/work.js';
import { dynamicProblem } from './data.js';
import { table, time } from './print.js';
import { fastest } from './run.js';

/** The seconds to prepare a state and take its full gradient, on XXL's assets over some number of periods. */
async function timed(periods: number, ansatz: string, depth: number) {
  const { problem } = await dynamicProblem(`8x${periods}x3x15`, periods > 53 ? { periodDays: 3 } : {});
  const circuit = await ansatzCircuit(problem, { ansatz, depth });
  const engine = finish(ProductEngine.opening(finish(planParts(circuit)) as Plan));
  engine.setCost(toQubo(problem).qubo);
  const point = circuit.parameters.map((_, k) => Math.sin(k + 1));
  const seconds = await fastest(() => (engine.prepare(point), engine.gradient()), 40);
  return { qubits: circuit.qubits, bond: engine.partFigures.bondDimension, seconds };
}

export default async function run(): Promise<void> {
  const row = table(['Circuit', 'Qubits', 'Bond dimension', 'A gradient', 'For each qubit']);
  const add = async (periods: number, ansatz: string, depth: number) => {
    const { qubits, bond, seconds } = await timed(periods, ansatz, depth);
    const each = `${Number(((1e6 * seconds) / qubits).toPrecision(2))} µs`;
    return {
      seconds,
      ...row(`\`${ansatz}\`, depth ${depth}`, qubits.toLocaleString('en-US'), String(bond), time(seconds), each),
    };
  };
  const xxl = await add(53, 'real-amplitudes', 1);
  xxl.noisy('5 ms', xxl.seconds <= 5e-3);
  await add(212, 'real-amplitudes', 1);
  const tenfold = await add(530, 'real-amplitudes', 1);
  tenfold.noisy("XXL's time for each qubit, within a half", tenfold.seconds <= 15 * xxl.seconds);
  for (const depth of [0, 2, 3]) await add(53, 'real-amplitudes', depth);
  for (const ansatz of ['staircase', 'through-time', 'cyclic', 'efficient-su2']) await add(53, ansatz, 1);
}
