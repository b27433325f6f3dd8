import { expect, test } from 'vitest';
import { Circuit } from '../../src/circuit/circuit.js';
import { mean, range } from '../../src/core/arrays.js';
import { energy } from '../../src/qubo/qubo.js';
import { solve } from '../../src/catalogue/solve.js';
import { plainState } from '../support/plain-statevector.js';
import { bitsOf, dynamic, randomQubo } from '../support/problems.js';

test.each(['builtin', 'mps'])('a linear ramp on the %s engine is the textbook circuit, untrained', async (engine) => {
  const problem = randomQubo(6);
  const options = { angles: 'linear-ramp', depth: 4, rampHeight: 0.8, engine, bondDimension: 8 };
  const { bits, gap, details, notes } = await solve(problem, { solver: 'qaoa', options });

  const circuit = new Circuit(6);
  range(6).forEach(circuit.h);
  for (const gamma of [0.1, 0.3, 0.5, 0.7]) {
    circuit.cost(gamma);
    range(6).forEach((qubit) => circuit.rx(qubit, -2 * (0.8 - gamma)));
  }
  const energies = range(64).map((state) => energy(problem.qubo, bitsOf(state, 6)));
  const scale = Math.sqrt(mean(energies.map((value) => (value - mean(energies)) ** 2)) / 6);
  const { re, im } = plainState(circuit, [], (state) => energies[state] / scale);
  const best = parseInt(bits.toReversed().join(''), 2);
  expect([gap, details.training]).toEqual([0, 'none']);
  expect(details.sampling.bestProbability).toBeCloseTo(re[best] ** 2 + im[best] ** 2, 7);
  expect(details.sampling.bestProbability).toBeGreaterThan(5 / 64);
  expect(notes.join()).not.toContain('Training');
});

test('a warm start is named, and shown beside the same circuit without its cost layer', async () => {
  const problem = dynamic({ assets: 4, periods: 5, bits: 2, budget: 5 });
  const options = { warmStart: 'exact', warmStartDoubt: 0.02 };
  const { objective, gap, details, notes } = await solve(problem, { solver: 'qaoa', options });
  expect(details).toMatchObject({ engine: 'truncated mps', warmStart: 'exact', warmStartObjective: objective });
  expect(gap).toBe(0);
  // The mixer leaves its own starting state alone, so each of the 40 bits is right with a chance of 0.98.
  expect(details.withoutCostLayer.bestProbability).toBeCloseTo(0.98 ** 40, 10);
  expect(details.sampling.bestProbability).toBeGreaterThan(0.98 ** 40);
  expect(notes.join()).toContain('Warm start');
});

test("a warm start's answer is not offered in place of a shot", async () => {
  const options = { warmStart: 'exact', warmStartDoubt: 0.5, shots: 4 };
  const result = await solve(dynamic({ assets: 4, periods: 8, bits: 2, budget: 2 }), { solver: 'qaoa', options });
  expect(result.details.warmStartObjective).not.toBeNull();
  expect(result.status).toBe('infeasible');
});
