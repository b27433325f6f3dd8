import { expect, test } from 'vitest';
import { toQubo } from '../../../src/problems/problem.js';
import { solve } from '../../../src/catalogue/solve.js';
import { ansatzCircuit } from '../../../src/vqe/circuits/choice.js';
import { plainState } from '../../support/plain-statevector.js';
import { bruteForce, dynamic, frictions, randomQubo } from '../../support/problems.js';

const trained = (problem, options = {}, settings = {}) =>
  solve(problem, { solver: 'vqe', options: { restarts: 1, controls: false, ...options }, ...settings });

const WIDE = { assets: 6, periods: 6, bits: 3, budget: 12 };

test.each([1, 2, 3])(
  'by default, 108 qubits end near the proven optimum, where plain Adam does not: seed %i',
  async (seed) => {
    const problem = dynamic({ ...WIDE, seed });
    const [annealed, plain] = [await trained(problem), await trained(problem, { anneal: false, iterations: 300 })];
    expect(annealed.boundBy.optimum).toBe(true);
    expect(annealed.details).toMatchObject({ ansatz: 'staircase', engine: 'mps', bondDimension: 2 });
    expect(annealed.gap).toBeLessThan(2e-3);
    expect(annealed.details.sampling.lastFeasibleShare).toBeGreaterThan(0.9);
    expect(plain.gap ?? Infinity).toBeGreaterThan(0.02);
    expect(annealed.notes.join()).toMatch(/exact gradients.*no device.*classically easy/);
  },
);

test('the parameters in the result give the answer its stated probability, on a plain statevector', async () => {
  const problem = dynamic({ assets: 3, periods: 2, bits: 2, budget: 4 });
  const { details, holdings, objective } = await trained(problem, { engine: 'mps' });
  const { re } = plainState(await ansatzCircuit(problem, { ansatz: 'staircase' }), details.parameters);
  const bits = toQubo(problem).bitsOf(Int32Array.from(holdings.flat()));
  expect(objective).toBeCloseTo(bruteForce(problem), 12);
  expect(details.sampling.bestProbability).toBeGreaterThan(0.9);
  expect(details.sampling.bestProbability).toBeCloseTo(re[parseInt(bits.reverse().join(''), 2)] ** 2, 10);
});

test('the answer is a shot: a wide circuit that can turn only one qubit stays infeasible', async () => {
  const result = await trained(dynamic(WIDE), { ansatz: (circuit) => circuit.ry(0, circuit.parameter()) });
  expect(result.status).toBe('infeasible');
  expect(result.holdings.flat().slice(1).some(Boolean)).toBe(false);
});

test.each([
  ['limits with slack bits', frictions({ assets: 3, periods: 3 })],
  ['a bare QUBO', randomQubo(22)],
])('it comes within 1% of the optimum for %s', async (_, problem) => {
  const { gap, details } = await trained(problem, { restarts: 3 });
  expect(details.training).toBe('annealed adam');
  expect(gap).toBeLessThan(0.01);
});

test('the entropy term keeps subspace circuits from freezing early', async () => {
  const problem = dynamic({ assets: 6, periods: 8, bits: 2, budget: 6 });
  const options = { ansatz: 'budget-preserving', iterations: 150 };
  const [warm, cold] = [await trained(problem, options), await trained(problem, { ...options, temperature: 0 })];
  expect(warm.details).toMatchObject({ engine: 'subspace', parts: 8, sampling: { feasibleShare: 1 } });
  expect(warm.gap).toBeLessThan(Math.min(cold.gap, 0.005));
});

test('an anneal too long for its time hurries, and still ends on a feasible plan', async () => {
  const result = await trained(dynamic(WIDE), { iterations: 1e8 }, { timeLimit: 2 });
  expect(result.stopped).toBe('time limit');
  expect(result.gap).toBeLessThan(0.05);
});

test('fixed angles are trained at any size when asked', async () => {
  const ansatz = (circuit, { qubits }) => [...Array(qubits).keys()].forEach((qubit) => circuit.ry(qubit, 1.5));
  expect((await trained(dynamic(WIDE), { ansatz, trainFixedAngles: true })).gap).toBeLessThan(0.02);
  const { notes } = await trained(dynamic(WIDE), { ansatz, iterations: 1 });
  expect(notes.join()).toContain('Nothing can be trained');
  expect(notes.join()).not.toContain('gradients');
});
