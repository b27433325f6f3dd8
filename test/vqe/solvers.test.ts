import { expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { solve } from '../../src/catalogue/solve.js';
import { declineReason } from '../../src/solver/run-solver.js';
import { OPTIMISERS } from '../../src/vqe/training/optimisers.js';
import { vqe } from '../../src/vqe/vqe.js';
import { dynamic, randomQubo } from '../support/problems.js';

test.each(Object.keys(OPTIMISERS))('%s finds the bottom of a tilted bowl', async (name) => {
  const value = async ([x, y, z]) => (x - 1) ** 2 + 3 * (y + x) ** 2 + 2 * (z - 0.5) ** 2;
  const slope = async ([x, y, z]) => ({
    value: await value([x, y, z]),
    gradient: Float64Array.of(2 * (x - 1) + 6 * (y + x), 6 * (y + x), 4 * (z - 0.5)),
  });
  const metric = async () => async (direction) => direction;
  let best = { value: Infinity, point: [] };
  for await (const reached of OPTIMISERS[name]({ value, slope, metric }, new Float64Array(3), {
    iterations: 600,
    learningRate: 0.1,
    population: 24,
    random: new Random(1),
  })) {
    if (reached.value < best.value) best = reached;
  }
  expect([...best.point]).toEqual([1, -1, 0.5].map((x) => expect.closeTo(x, 1)));
});

test('the answer is a shot: a circuit that cannot reach the optimum does not give it', async () => {
  const result = await solve(randomQubo(5), {
    solver: 'vqe',
    options: { ansatz: (circuit) => circuit.x(0).x(3).rz(1, circuit.parameter()) },
  });
  expect(result.bits).toEqual([1, 0, 0, 1, 0]);
  expect(result.gap).toBeGreaterThan(0);
  expect(result.details.sampling.bestProbability).toBeCloseTo(1, 12);
});

test.each([
  { ansatz: 'efficient-su2', optimiser: 'lbfgs' },
  { ansatz: 'strongly-entangling', alpha: 1 },
  { ansatz: 'real-amplitudes', expectation: 'shots', iterations: 150 },
  { optimiser: 'nelder-mead', iterations: 150 },
  { engine: 'tfjs', iterations: 15, restarts: 1, depth: 1 },
])('training makes the optimum far likelier than uniform sampling: %j', async (options) => {
  const { gap, details } = await solve(dynamic(), { solver: 'vqe', options });
  expect(gap).toBe(0);
  expect(details.uniform.shots).toBe(details.sampling.shots);
  expect(details.sampling.bestProbability).toBeGreaterThan(1.5 * details.uniform.bestProbability);
});

test('noise lets shots leave the budget', async () => {
  const share = async (options) =>
    (await solve(dynamic(), { solver: 'vqe', options: { iterations: 10, ansatz: 'budget-preserving', ...options } }))
      .details.sampling.feasibleShare;
  expect(await share({})).toBe(1);
  expect(await share({ depolarising: 0.02 })).toBeLessThan(0.9);
  // A period of 110 stays feasible with no flip, or with one flip each way.
  expect(await share({ readoutError: 0.1 })).toBeCloseTo((0.9 ** 3 + 2 * 0.1 ** 2 * 0.9) ** 2, 1);
});

test.each([
  [{ engine: 'statevector' }, "40 qubits are over a statevector's limit of 26"],
  [{ depolarising: 0.01, ansatz: 'cyclic', depth: 8 }, 'gate noise needs a statevector'],
  [{ ansatz: 'real-amplitudes', depth: 6 }, 'bond dimension 64, for 6 cx gates'],
  [{ ansatz: 'real-amplitudes', depth: 6, bondDimension: 4, optimiser: 'adam' }, 'adam needs exact gradients'],
  [{ ansatz: 'through-time' }, 'needs assets and periods'],
])('on 40 qubits, %j is declined with its reason', (options, reason) => {
  expect(declineReason(vqe, randomQubo(40))).toBeUndefined();
  expect(declineReason(vqe, randomQubo(40), options)).toContain(reason);
});

test('a circuit past the bond dimension is truncated, and trained without gradients', async () => {
  const options = { ansatz: 'real-amplitudes', depth: 6, bondDimension: 2, iterations: 3, restarts: 1 };
  const { details, notes } = await solve(randomQubo(30), { solver: 'vqe', options, bound: false });
  expect(details).toMatchObject({ engine: 'truncated mps', bondDimension: 2, training: 'spsa' });
  expect(details.discardedWeight).toBeGreaterThan(0.01);
  expect(notes.join()).toContain('truncated');
});

test('gradient optimisers refuse shots', () => {
  expect(() => declineReason(vqe, dynamic(), { optimiser: 'adam', anneal: false, readoutError: 0.1 })).toThrow(
    'vqe.optimiser: adam needs exact gradients',
  );
});
