import { expect, test } from 'vitest';
import { Circuit } from '../../src/circuit/circuit.js';
import { Random } from '../../src/core/random.js';
import { Statevector } from '../../src/simulator/statevector.js';
import { finish } from '../../src/simulator/work.js';
import { findingGradientVariance } from '../../src/vqe/trial.js';
import { randomQubo } from '../support/problems.js';

test('the gradient of E = h · sin²(θ/2) has variance h² / 8', () => {
  const circuit = new Circuit(1);
  const { qubo } = randomQubo(1);
  const engine = new Statevector(circuit.ry(0, circuit.parameter()));
  engine.setCost(qubo);
  expect(finish(findingGradientVariance(engine, 1, new Random(1), 4000)) / qubo.linear[0] ** 2).toBeCloseTo(1 / 8, 2);
});
