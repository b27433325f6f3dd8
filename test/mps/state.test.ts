// The solver's state, the order of its sites, and its control without entanglement.
import { expect, test } from 'vitest';
import { simulate } from '../../src/circuit.js';
import { range, sum } from '../../src/core/arrays.js';
import { solve, toQubo } from '../../src/index.js';
import { productSweep } from '../../src/mps/product-control.js';
import { qubitChain } from '../../src/mps/qubit-chain.js';
import { energy } from '../../src/qubo/qubo.js';
import { resultDocument } from '../../src/report/documents/result.js';
import { toCircuit } from '../../src/tensor.js';
import { dynamic, everyPlan, frictions, isFeasible, randomQubo } from '../support/problems.js';

const mps = (problem, options) => solve(problem, { solver: 'mps', options });
const small = dynamic({ assets: 3, periods: 2, bits: 2, budget: 4 });

test.each([
  ['a budget', small, undefined],
  ['another order', small, [2, 0, 1]],
  [
    'shorts and slack sites',
    frictions({ assets: 2, periods: 2, maxPerAsset: 2, maxUnits: 2, capital: 1, minNet: -1 }),
    [1, 0],
  ],
])('with %s, the state is over the feasible plans, and is the one that was sampled', async (_, problem, order) => {
  const { details, gap } = await mps(problem, { state: true, order });
  expect(gap).toBeLessThan(1e-12);
  const { state, marginals, alternatives } = details;
  const means = new Array(state.sites).fill(0);
  let feasible = 0;
  for (const plan of everyPlan(problem)) {
    const chance = state.probability(plan);
    if (isFeasible(problem, plan)) feasible += chance;
    plan.forEach((units, at) => (means[at] += chance * units));
  }
  expect(feasible).toBeCloseTo(1, 10);
  expect(marginals.flat()).toEqual(means.map((mean) => expect.closeTo(mean, 10)));
  expect(state.expectation([['N', [1], 1]])).toBeCloseTo(means[1], 10);
  for (const { holdings, probability } of alternatives)
    expect(state.probability(holdings.flat())).toBeCloseTo(probability, 8);
  for (const plan of state.sample(10)) expect(isFeasible(problem, plan)).toBe(true);
  expect(state.order.slice(0, problem.assets.length)).toEqual(order ?? [0, 1, 2]);
  expect(() => state.expectation([['X', [0], 1]])).toThrow(/holdings/);
  expect(() => toCircuit(state)).toThrow(/holdings/);
});

test('the state is given only on request, is left out of JSON, and has a table', async () => {
  expect((await mps(small)).details.state).toBeUndefined();
  const result = await mps(small, { state: 2 });
  const stored = JSON.parse(JSON.stringify(result));
  expect(stored.details).toMatchObject({ stateSweep: 2, marginals: result.details.marginals });
  expect(stored.details).not.toHaveProperty('state');
  expect(resultDocument(small, stored).tables.map(({ id }) => id)).toContain('marginals');
  expect((await mps(small, { state: 500 })).notes.join()).toMatch(/state.*ended after/);
});

test.each([
  ['a portfolio', small],
  ['a bare QUBO', randomQubo(12)],
])(
  'on the qubits of %s in another order, the state and its circuit keep the numbers of the bits',
  async (_, problem) => {
    const order = range(12).map((k) => (5 * k) % 12);
    const { details, steps } = await mps(problem, {
      form: 'qubit',
      order,
      state: 6,
      driver: [0.3],
      sweeps: 6,
      rampStart: 1,
    });
    const { state, samples, marginals } = details;
    const transverse = range(12).map((q) => ['X', [q], 1]);
    const { decode } = toQubo(problem);
    expect(state.expectation(problem) - 0.3 * qubitChain(problem).unit * state.expectation(transverse)).toBeCloseTo(
      steps[5].energy,
      8,
    );
    for (const { bits } of samples) expect(state.probability(bits)).toBeGreaterThan(1e-7);
    const first = sum(
      range(4096)
        .map((at) => range(12).map((q) => (at >> q) & 1))
        .map((bits) => state.probability(bits) * decode(bits)[0]),
    );
    expect(marginals[0][0]).toBeCloseTo(first, 10);
    const two = state.truncate({ bondDimension: 2 });
    const { circuit, angles } = toCircuit(two);
    expect(simulate(circuit, angles).marginals()).toEqual(two.marginals().map((mean) => expect.closeTo(mean, 8)));
    expect(() => state.entropy(6)).toThrow(/another order/);
  },
);

test('an order is by name too, and must list everything once', async () => {
  const [a, b, c] = small.assets;
  expect((await mps(small, { order: [c, b, a], state: true })).details.state.order).toEqual([2, 1, 0, 5, 4, 3]);
  for (const order of [`[${b}, ${c}, ${a}]`, '1,2,0'])
    expect((await mps(small, { order, state: true })).details.state.order).toEqual([1, 2, 0, 4, 5, 3]);
  await expect(mps(small, { order: [a, b] })).rejects.toThrow(/is missing/);
  await expect(mps(small, { order: [0, 1, 1] })).rejects.toThrow(/twice/);
  await expect(mps(small, { order: [a, b, 'nobody'] })).rejects.toThrow(/no asset/);
});

test('the control of bond dimension 1 moves far from the plan that it would be stuck on', async () => {
  const problem = dynamic({ assets: 6, periods: 8, bits: 2, budget: 5 });
  const { details, bound } = await mps(problem);
  const stuck = await mps(problem, { bondDimension: 1 });
  expect(details.anneals[0]).toMatchObject({ bondDimension: 1, form: 'qubit' });
  expect(details.anneals[0].objective - bound).toBeLessThan(0.3 * (stuck.objective - bound));
});

test('sweeps of a product state leave each qubit at its lowest energy, by a sum over all strings', () => {
  const problem = dynamic({ assets: 2, periods: 2, bits: 2, budget: 3, fee: 0.05 });
  const qubos = [toQubo(problem, { penaltyScale: 0 }).qubo, toQubo(problem).qubo];
  const [driver, ramp] = [0.05, 0.3];
  const meanEnergy = (chances) =>
    sum(
      range(2 ** 8).map((string) => {
        const bits = range(8).map((i) => (string >> i) & 1);
        const chance = bits.reduce((product, bit, i) => product * (bit ? chances[i] : 1 - chances[i]), 1);
        return chance * ((1 - ramp) * energy(qubos[0], bits) + ramp * energy(qubos[1], bits));
      }),
    ) -
    driver * sum(chances.map((p) => 2 * Math.sqrt(p * (1 - p))));
  const chances = Float64Array.from(range(8), (i) => (i + 1) / 9);
  for (const k of range(500)) productSweep(qubos, chances, { driver, ramp, isBackwards: k % 2 === 1 });
  for (const i of range(8)) {
    const step = 1e-3 * chances[i] * (1 - chances[i]);
    for (const moved of [chances[i] - step, chances[i] + step])
      expect(meanEnergy(chances.with(i, moved))).toBeGreaterThan(meanEnergy(chances));
  }
});
