// Four layers of RY rotations with CNOT ladders between them, on real amplitudes and one thread unless the row says
// otherwise. Each figure is the least of several runs.
import { Statevector } from '../dist/simulator/statevector.js';
import { ANSATZE } from '../dist/vqe/circuits/ansatze.js';
import { buildCircuit } from '../dist/vqe/circuits/choice.js';
import { randomQubo } from '../test/support/problems.js';
import { table, time, times } from './print.js';
import { fastest } from './run.js';

/** The baseline: RY and CNOT on real amplitudes, one gate at a time. */
function plainLoop(circuit, point: number[]): Float64Array {
  const state = new Float64Array(2 ** circuit.qubits);
  state[0] = 1;
  for (const { name, qubits, angle } of circuit.gates) {
    if (name === 'ry')
      rotate(state, 1 << qubits[0], Math.cos(angle.value(point) / 2), Math.sin(angle.value(point) / 2));
    else controlledNot(state, 1 << qubits[0], 1 << qubits[1]);
  }
  return state;
}

function rotate(state: Float64Array, bit: number, cos: number, sin: number): void {
  for (let block = 0; block < state.length; block += 2 * bit) {
    for (let i = block; i < block + bit; i++) {
      const x = state[i];
      const y = state[i + bit];
      state[i] = cos * x - sin * y;
      state[i + bit] = sin * x + cos * y;
    }
  }
}

function controlledNot(state: Float64Array, control: number, target: number): void {
  const held = control | target;
  for (let i = 0; i < state.length; i = ((i | held) + 1) & ~held) {
    const x = state[i | control];
    state[i | control] = state[i | held];
    state[i | held] = x;
  }
}

/** Four layers of rotations with CNOT ladders between. */
function setUp(qubits: number, ansatz = 'real-amplitudes', threads = 1, complex?: boolean) {
  const problem = randomQubo(qubits);
  const circuit = buildCircuit(problem, ANSATZE[ansatz], 3);
  const point = circuit.parameters.map((_, k) => Math.sin(k + 1));
  const engine = new Statevector(circuit, threads, complex);
  engine.setCost(problem.qubo);
  return {
    circuit,
    point,
    engine,
    forward: () => engine.prepare(point),
    gradient: () => (engine.prepare(point), engine.gradient(1)),
  };
}

export default async function run(): Promise<void> {
  const row = table();
  const real = setUp(20);
  const [kernel, plain] = [
    await fastest(real.forward, 20),
    await fastest(() => plainLoop(real.circuit, real.point), 8),
  ];
  const agrees = Math.abs(plainLoop(real.circuit, real.point)[12345] - real.engine.amplitude(12345)[0]) < 1e-12;
  row('20 qubits', time(kernel), `a plain TypeScript loop: ${time(plain)}, ${times(plain / kernel)} as long`)
    .target('the same amplitudes', agrees)
    .noisy('5×', plain / kernel >= 5);
  const gradient = await fastest(real.gradient, 20);
  row('20 qubits, a full gradient', `${time(gradient)}, or ${(gradient / kernel).toFixed(1)} forward passes`).noisy(
    'a gradient in 4 forward passes',
    gradient / kernel <= 4,
  );
  row('20 qubits, on complex amplitudes', time(await fastest(setUp(20, undefined, 1, true).forward)));
  const su2 = setUp(20, 'efficient-su2');
  // With one complex pass for each gate, this circuit takes at least 5 times as long as the real one.
  const [complex, complexGradient] = [await fastest(su2.forward, 20), await fastest(su2.gradient)];
  row(
    '20 qubits, with RZ after each RY',
    `${time(complex)}; its gradient ${time(complexGradient)}`,
    `${times(complex / kernel)} as long as with RY alone; the plain loop, with RY alone, takes ${times(plain / complex)} as long`,
  ).noisy('at most 2.5× as long as with RY alone', complex / kernel <= 2.5);

  const timings = [];
  for (const [qubits, threads] of [
    [24, 1],
    [24, 2],
    [26, 2],
  ]) {
    const { engine, forward } = setUp(qubits, undefined, threads);
    timings.push(await fastest(forward, 3));
    engine.close();
  }
  row(
    '24 qubits, two threads',
    time(timings[1]),
    `one thread: ${time(timings[0])}, ${times(timings[0] / timings[1])} as long`,
  );
  row('26 qubits, two threads', time(timings[2]));
}
