// What a researcher may bring to vqe: couplings, ancillas, angles, an optimiser and a loss. And what is caught on the way.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Circuit, compile, fromQasm, simulate, toQasm } from '../../src/circuit.js';
import { dot, range, sum } from '../../src/core/arrays.js';
import { ansatzCircuit, fromQubo, solve, toQubo } from '../../src/index.js';
import { energy } from '../../src/qubo/qubo.js';
import { resultDocument } from '../../src/report/documents/result.js';
import { bitsOf, dynamic } from '../support/problems.js';
import { scratchFolder } from '../support/scratch.js';

const problem = dynamic({ assets: 3, periods: 2, bits: 1, budget: 2 });
const wide = dynamic({ assets: 4, periods: 8, bits: 1, budget: 2 });
const vqe = (options, own = problem, settings = {}) =>
  solve(own, {
    solver: 'vqe',
    options: { ansatz: 'real-amplitudes', depth: 1, controls: false, ...options },
    ...settings,
  });

test("an ansatz sees the QUBO's terms", async () => {
  let seen;
  await ansatzCircuit(problem, { ansatz: (_, { qubo }) => void (seen = qubo) });
  for (const index of range(64))
    expect(energy(fromQubo(seen).qubo, bitsOf(index, 6))).toBeCloseTo(
      energy(toQubo(problem).qubo, bitsOf(index, 6)),
      12,
    );
});

test.each([
  ['a statevector', problem, { alpha: 1 }],
  ['a chain', wide, { iterations: 150, restarts: 1 }],
  ['shots under gate noise', problem, { depolarising: 0.001, iterations: 3, restarts: 1 }],
])('on %s, ancillas are simulated and then ignored', async (_, own, options) => {
  const ansatz = (circuit, { qubits }) => {
    for (const qubit of range(qubits)) circuit.ry(qubit, circuit.parameter());
    const ancilla = circuit.ancilla();
    circuit.h(ancilla).cry(ancilla, qubits - 1, circuit.parameter());
  };
  const { details, status } = await vqe({ ansatz, ...options }, own);
  const size = toQubo(own).qubo.size;
  expect([status, details.qubits, details.ancillas]).toEqual(['feasible', size + 1, 1]);
  expect(new Set(details.samples.map(({ bits }) => bits.join(''))).size).toBe(details.samples.length);
  expect(details.samples[0].bits).toHaveLength(size);
  if (options.depolarising) return;
  const circuit = await ansatzCircuit(own, { ansatz });
  expect(simulate(circuit, details.parameters).expectation(own)).toBeCloseTo(details.trained.energy, 10);
  const again = await vqe(
    { ansatz: { qasm: toQasm(circuit, { measure: true }) }, startAngles: details.parameters, iterations: 1 },
    own,
  );
  expect(again.details.trained.energy).toBeCloseTo(details.trained.energy, 10);
});

test.each([
  ['vqe', problem, { ansatz: 'real-amplitudes', alpha: 1 }],
  ['vqe', wide, { ansatz: 'staircase', depth: 1 }],
  ['qaoa', problem, { alpha: 1 }],
])('%s goes on from the angles of an earlier run', async (solver, own, options) => {
  const first = await solve(own, { solver, options: { ...options, iterations: 4, restarts: 1, controls: false } });
  const next = await solve(own, {
    solver,
    options: { ...options, startAngles: first.details.parameters, controls: false },
  });
  expect(next.steps[0].energy).toBeCloseTo(first.details.trained.energy, 10);
  expect(next.details.trained.energy).toBeLessThan(first.details.trained.energy);
  await expect(solve(own, { solver, options: { ...options, startAngles: [1] } })).rejects.toThrow(
    'startAngles: there are 1',
  );
});

test('a finished circuit is an ansatz, and is left as it was', async () => {
  const circuit = await fromQasm('qubit[6] q; ry(0.4) q; cx q[0], q[1];');
  const { details } = await vqe({ ansatz: circuit, trainFixedAngles: true, iterations: 2 });
  expect([details.parameterCount, circuit.parameters.length, circuit.gates[0].angle.isFixed]).toEqual([6, 0, true]);
  await expect(vqe({ ansatz: new Circuit(5) })).rejects.toThrow('the circuit has 5 qubits, but the problem needs 6');
});

test("a user's optimiser gets exact gradients, and its last angles are the result", async () => {
  let last;
  const optimiser = async ({ start, loss, gradient }) => {
    const [slopes, above, below] = await Promise.all([
      gradient(start),
      loss(start.with(0, start[0] + 1e-5)),
      loss(start.with(0, start[0] - 1e-5)),
    ]);
    expect(slopes[0]).toBeCloseTo((above - below) / 2e-5, 6);
    return (last = start.map((angle, k) => angle + slopes[k]));
  };
  const { details, steps } = await vqe({ optimiser, alpha: 1, restarts: 1 });
  expect([details.training, details.parameters, steps.length]).toEqual(['own', last, 4]);
});

test("a user's optimiser is stopped by the clock, and told of what it cannot have", async () => {
  const endless = async ({ start, loss }) => {
    for (;;) await loss(start);
  };
  expect((await vqe({ optimiser: endless }, problem, { timeLimit: 0.05 })).stopped).toBe('time limit');
  await expect(vqe({ optimiser: ({ start, gradient }) => gradient(start), expectation: 'shots' })).rejects.toThrow(
    'neither shots',
  );
  await expect(vqe({ optimiser: async () => [NaN] })).rejects.toThrow("the optimiser's angles: there are 1");
});

test("a user's loss on plain arrays trains as the mean does when it is the mean, with slopes or without", async () => {
  const options = { ansatz: 'efficient-su2', iterations: 5, restarts: 1, shots: 1 };
  const { details: wanted } = await vqe({ ...options, alpha: 1, optimiser: 'lbfgs' });
  const losses = [
    ({ probabilities, energies }) => dot(probabilities, energies),
    ({ probabilities, energies }) => ({ value: dot(probabilities, energies), slopes: energies }),
  ];
  for (const loss of losses) {
    const { details } = await vqe({ ...options, loss, optimiser: 'lbfgs' });
    expect(details.loss).toBe('own');
    details.parameters.forEach((angle, k) => expect(angle).toBeCloseTo(wanted.parameters[k], 5));
  }
});

test("on a wide circuit a user's loss sees the shots, and a faulty one is refused", async () => {
  const loss = ({ probabilities, energies }) => {
    expect([energies.length, sum(probabilities)]).toEqual([32, 1]);
    return energies[0];
  };
  expect((await vqe({ loss, iterations: 2 }, wide)).details.loss).toBe('own of shots');
  await expect(vqe({ loss: () => NaN })).rejects.toThrow('loss: it gave NaN');
  await expect(vqe({ loss: ({ tf }) => tf.scalar(1) })).rejects.toThrow('Set engine to tfjs');
});

test.each([
  [problem, 'real-amplitudes'],
  [problem, 'budget-preserving'],
  [wide, 'staircase'],
])('natural-gradient never lets the energy rise, and ends in a minimum: case %#', async (own, ansatz) => {
  const { steps, details } = await vqe(
    { ansatz, optimiser: 'natural-gradient', alpha: 1, restarts: 1, iterations: 60 },
    own,
  );
  steps.slice(1).forEach(({ loss }, k) => expect(loss).toBeLessThanOrEqual(steps[k].loss));
  const compiled = compile(await ansatzCircuit(own, { ansatz, depth: 1 }), own);
  const steepness = (angles) => Math.hypot(...compiled.gradient(angles));
  expect(steepness(details.parameters)).toBeLessThan(
    0.02 * steepness(details.parameters.map((angle, k) => angle + Math.sin(k + 1))),
  );
});

test('natural-gradient takes the same path however an angle is scaled, which adam does not', async () => {
  const scaled = (factor) => (circuit) =>
    range(6).forEach((qubit) =>
      circuit.ry(qubit, circuit.parameter({ start: 1 / (qubit ? 3 : factor) }).times(qubit ? 3 : factor)),
    );
  const apart = async (optimiser) => {
    const [a, b] = await Promise.all(
      [3, 9].map((factor) => vqe({ ansatz: scaled(factor), optimiser, alpha: 1, restarts: 1, iterations: 2 })),
    );
    return Math.abs((a.steps[1].loss - b.steps[1].loss) / (a.steps[1].loss - a.steps[0].loss));
  };
  expect(await apart('natural-gradient')).toBeLessThan(0.01);
  expect(await apart('adam')).toBeGreaterThan(0.05);
});

test.each([
  [2, 1],
  [4, 3],
  [5, 2],
  [6, 3],
  [7, 5],
  [3, 3],
])('dicke starts evenly on the plans of %d assets and %d units', async (assets, budget) => {
  const own = dynamic({ assets, periods: 2, bits: 1, budget });
  const circuit = await ansatzCircuit(own, { ansatz: 'dicke' });
  const state = simulate(
    circuit,
    circuit.parameters.map(({ start }) => start),
  );
  const periods = range(2 ** assets)
    .map((index) => bitsOf(index, assets))
    .filter((bits) => sum(bits) === budget);
  expect(state.engine).toBe('subspace');
  for (const first of periods)
    for (const second of periods) expect(state.amplitude([...first, ...second]).re).toBeCloseTo(1 / periods.length, 12);
});

test('dicke declines holdings of several bits', async () => {
  await expect(vqe({ ansatz: 'dicke' }, dynamic({ assets: 3, periods: 2, bits: 2, budget: 3 }))).rejects.toThrow(
    'holdings of one bit',
  );
});

test("adapt's first gate has the steepest slope of its pool, and its circuit can be exported", async () => {
  const qubo = fromQubo({
    linear: [-3, -3.2, 0.4, -0.1],
    quadratic: [
      [0, 1, 6],
      [1, 2, 0.5],
      [2, 3, -1],
    ],
  });
  const circuit = await ansatzCircuit(qubo, { ansatz: 'adapt' });
  const slopeOf = (qubits) => {
    const tried = new Circuit(4);
    range(4).forEach(tried.h);
    if (qubits.length === 1) tried.ry(qubits[0], tried.parameter());
    else
      tried
        .cx(...qubits)
        .ry(qubits[1], tried.parameter())
        .cx(...qubits);
    return Math.abs(compile(tried, qubo).gradient([0])[0]);
  };
  const pool = range(4).flatMap((a) => range(4).map((b) => (a === b ? [a] : [a, b])));
  expect(slopeOf(circuit.gates[4].qubits)).toBeCloseTo(Math.max(...pool.map(slopeOf)), 12);
  const { details, bound } = await vqe({ ansatz: 'adapt', depth: 2, alpha: 1 }, qubo);
  const exported = await fromQasm(toQasm(circuit, { parameters: details.parameters }));
  expect(simulate(exported).expectation(qubo)).toBeCloseTo(bound, 4);
  expect(details.trained.optimum).toBeGreaterThan(0.99);
});

test.each([
  ['c.ry(0, c.parameter().plus(Math.pi))', '.plus was given undefined'],
  ['c.ry(0, c.parameter().times(undefined))', '.times was given undefined'],
  ['c.ry(0, c.parameter().times(0 / 0))', '.times was given NaN'],
  ['c.ry(0, c.parameter().times(c.parameter()))', '.times was given another angle'],
  ["c.ry(0, c.parameter().plus('1'))", '.plus was given "1"'],
  ['c.ry(0, c.parameter() * 2)', 'Use .times and .plus'],
  ['c.ry(0, c.parameter() + 1)', 'Use .times and .plus'],
  ['c.ry(0, Math.sin(c.parameter()))', 'Use .times and .plus'],
  ['c.ry(0, c.parameter)', 'ry has a function for its angle'],
  ['c.ry(0, c.parameter({ start: NaN }))', 'NaN for its start'],
  ['c.ry(0, c.parameter(0.5))', 'parameter({ start: 0.5 })'],
  ['c.h(0, c.parameter())', 'h takes 1 qubit and no angle, but was given 2 arguments'],
  ['c.cx(0, 1, 2)', 'cx takes 2 qubits and no angle'],
  ['c.ry(0, 1, c.parameter())', 'ry takes 1 qubit and an angle, but was given 3'],
  ['c.carry(0, 1, 2, 0.5, 1)', 'carry takes 3 qubits'],
])('%s is refused with its line', async (line, message) => {
  const file = join(
    scratchFolder({ 'mine.mjs': `export default (c) => {\n  [0, 1].forEach(c.x);\n  ${line};\n};\n` }),
    'mine.mjs',
  );
  const error = await vqe({ ansatz: file }).catch((thrown) => thrown);
  expect(error.message).toContain('mine.mjs:3: ');
  expect(error.message).toContain(message);
});

test.each([
  [(c) => range(6).forEach(c.h), 'Nothing can be trained, because the circuit has no parameter'],
  [
    (c) => c.ry(0, c.parameter()).ry(3, c.parameter()),
    'No gate touches 4 qubits, whose bits are always 0: 1, 2, 4, 5.',
  ],
  [(c) => range(6).forEach((q) => c.ry(q, [c.parameter(), c.parameter()][q % 2])), 'No gate uses 6 parameters'],
])('a result says first what is amiss with circuit %#', async (ansatz, warning) => {
  const result = await vqe({ ansatz, iterations: 1 });
  expect(result.notes[0]).toContain(warning);
  expect(resultDocument(problem, result).summary[0]).toContain(warning);
});
