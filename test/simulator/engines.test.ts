import { describe, expect, test } from 'vitest';
import { Circuit } from '../../src/circuit/circuit.js';
import { range } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { toQubo } from '../../src/problems/problem.js';
import { depolarising } from '../../src/simulator/noise.js';
import { Statevector } from '../../src/simulator/statevector.js';
import { staysInSubspace, Subspace } from '../../src/simulator/subspace.js';
import { tfjsEngine } from '../../src/simulator/tfjs/engine.js';
import { finish } from '../../src/core/work.js';
import { ANSATZE } from '../../src/vqe/circuits/ansatze.js';
import { buildCircuit } from '../../src/vqe/circuits/choice.js';
import { ALL_GATES, layeredCircuit, randomCircuit, REAL_GATES } from '../support/circuits.js';
import { plainState } from '../support/plain-statevector.js';
import { bitsOf, dynamic, isFeasible, randomQubo } from '../support/problems.js';
import { close, expectAgreement, valueAt } from './checks.js';

const full = (circuit) => new Statevector(circuit);
const subspace = (circuit) => finish(Subspace.opening(circuit));

describe.each([
  ['real', full, REAL_GATES, [1, 2, 3, 6], []],
  ['complex', full, ALL_GATES, [1, 2, 3, 6], []],
  ['real subspace', subspace, ['givens', 'carry', 'swap', 'z', 'cz'], [4, 8], [0, 3]],
  ['complex subspace', subspace, ['xy', 'givens', 'carry', 'rz', 'cp', 'rzz', 'cost', 's'], [4, 8], [1, 2]],
])('%s', (_, open, names, sizes, opening) => {
  const cases = sizes.flatMap((qubits) => range(5).map((seed) => [qubits, seed]));

  test.each(cases)('%i qubits, seed %i: amplitudes, mean, CVaR and gradients', (qubits, seed) => {
    const trial = randomCircuit(seed, qubits, names, { opening, gates: 40 });
    expectAgreement(open(trial.circuit), trial, seed);
  });
});

test.each(['real-amplitudes', 'efficient-su2', 'strongly-entangling'])(
  '%s: the adjoint gradient is the parameter-shift one',
  (name) => {
    const problem = randomQubo(7);
    const circuit = buildCircuit(problem, ANSATZE[name], 2);
    const random = new Random(1);
    const point = circuit.parameters.map(() => random.normal());
    const engine = full(circuit);
    engine.setCost(problem.qubo);
    const shifted = (k, by) => valueAt(engine, point.with(k, point[k] + by));
    const expected = point.map((_, k) => (shifted(k, Math.PI / 2) - shifted(k, -Math.PI / 2)) / 2);
    engine.prepare(point);
    expect([...engine.gradient(1).gradient]).toEqual(close(expected, 11));
  },
);

test.each([
  [11, 1],
  [12, 2],
  [12, 3],
])('whole layers of one-qubit gates on %i qubits, seed %i: amplitudes, mean, CVaR and gradients', (qubits, seed) => {
  const trial = layeredCircuit(seed, qubits);
  expectAgreement(full(trial.circuit), trial, seed);
});

test.each(['real-amplitudes', 'efficient-su2'])('%s: threads change no digit', async (name) => {
  const problem = randomQubo(19);
  const circuit = buildCircuit(problem, ANSATZE[name], 1);
  const point = circuit.parameters.map((_, k) => Math.sin(k));
  const [alone, shared] = [1, 3].map((threads) => {
    const engine = new Statevector(circuit, threads);
    engine.setCost(problem.qubo);
    // Enough passes for the helping threads to have started.
    const outcomes = range(threads === 1 ? 1 : 25).map(() => (engine.prepare(point), engine.gradient(1)));
    engine.close();
    return outcomes;
  });
  for (const outcome of shared) expect(outcome).toEqual(alone[0]);
});

test('the TensorFlow.js engine agrees with the built-in one to float32 accuracy', async () => {
  const { circuit, point } = randomCircuit(4, 5, ALL_GATES);
  const [builtin, tfjs] = [full, await tfjsEngine()].map((open) => {
    const engine = open(circuit);
    engine.setCost(randomQubo(5).qubo);
    engine.prepare(point);
    const { value, gradient } = engine.gradient(1);
    engine.close();
    return [value, ...gradient];
  });
  expect(tfjs).toEqual(close(builtin, 4));
});

test('shots follow the probabilities, within five standard deviations', () => {
  const { circuit, point } = randomCircuit(
    2,
    4,
    ALL_GATES.filter((name) => name !== 'cost'),
  );
  const { re, im } = plainState(circuit, point);
  const engine = full(circuit);
  engine.prepare(point);
  const shots = engine.sample(20_000, new Random(1));
  for (const state of range(16)) {
    const p = re[state] ** 2 + im[state] ** 2;
    expect(Math.abs(shots.filter((shot) => shot === BigInt(state)).length - 20_000 * p)).toBeLessThanOrEqual(
      5 * Math.sqrt(20_000 * p * (1 - p)) + 1e-6,
    );
  }
});

test('the budget-preserving ansatz reaches all 143,088 feasible portfolios of an XXL period, and nothing else', () => {
  const problem = dynamic({ assets: 8, periods: 1, bits: 3, budget: 15 });
  const circuit = buildCircuit(problem, ANSATZE['budget-preserving'], 4);
  const engine = subspace(circuit);
  const { decode } = toQubo(problem);
  expect(staysInSubspace(circuit)).toBe(true);
  expect(engine.dimension).toBe(143_088);
  expect(range(143_088).filter((k) => !isFeasible(problem, decode(bitsOf(engine.basisState(k), 24))))).toEqual([]);
});

test('after one noisy CNOT, 12 of the 15 Pauli errors change the bits', () => {
  const circuit = new Circuit(2).cx(0, 1);
  const [engine, random] = [new Statevector(circuit, 1, true), new Random(1)];
  const [sampling, shots] = [finish(depolarising(engine, circuit, randomQubo(2).qubo, 0.5)), []];
  range(100).forEach(() => finish(sampling(new Float64Array(), 32, random, shots)));
  expect(Math.abs(shots.filter(Boolean).length / 3200 - 0.4)).toBeLessThan(5 * Math.sqrt((0.4 * 0.6) / 3200));
});
