import { expect, test } from 'vitest';
import { Circuit } from '../../src/circuit/circuit.js';
import { freeFixedAngles } from '../../src/circuit/parameters.js';
import { parseProblemText } from '../../src/formats/problem-text.js';
import { solve } from '../../src/catalogue/solve.js';
import { plainState } from '../support/plain-statevector.js';

test('freed angles start where they were fixed, and parameters stay as they are', () => {
  const circuit = new Circuit(2).ry(0, 0.3).h(1);
  circuit.rx(1, circuit.parameter({ start: 2 }).plus(1)).rzz(0, 1, -0.7);
  const before = plainState(circuit, [2]);
  freeFixedAngles(circuit);
  const starts = circuit.parameters.map(({ start }) => start);
  expect(starts).toEqual([2, 0.3, -0.7]);
  expect(plainState(circuit, starts)).toEqual(before);
});

test('vqe says that a circuit of numbers is not trained, and trains it on request', async () => {
  const ansatz = { qasm: 'OPENQASM 2.0; qreg q[2]; ry(0.3) q[0]; ry(0.7) q[1]; cx q[0], q[1];' };
  const run = (options?) =>
    solve(parseProblemText('0 0 1\n1 1 -2', 'q'), { solver: 'vqe', options: { ansatz, alpha: 1, ...options } });
  const [fixed, freed] = [await run(), await run({ trainFixedAngles: true })];
  expect(fixed.notes.join()).toMatch(/Nothing can be trained.*trainFixedAngles=true/);
  expect(fixed.details.sampling.bestProbability).toBeCloseTo((Math.cos(0.15) * Math.sin(0.35)) ** 2, 12);
  expect(freed.notes.join()).not.toContain('Nothing can be trained');
  expect(freed.details.parameterCount).toBe(2);
  expect(freed.details.sampling.bestProbability).toBeGreaterThan(0.95);
});
