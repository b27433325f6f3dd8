import { test } from 'vitest';
import { Statevector } from '../../src/simulator/statevector.js';
import { ALL_GATES, layeredCircuit, randomCircuit, REAL_GATES } from '../support/circuits.js';
import { expectAgreement } from './checks.js';

test.each([
  ['real', 16, REAL_GATES],
  ['complex', 15, ALL_GATES],
])('%s, %i qubits in several blocks: amplitudes, mean, CVaR and gradients', (_, qubits, names) => {
  const trial = randomCircuit(0, qubits, names, { opening: [], gates: 120 });
  expectAgreement(new Statevector(trial.circuit), trial, 0);
});

test('whole layers of one-qubit gates on 17 qubits, in several blocks', () => {
  const trial = layeredCircuit(0, 17);
  expectAgreement(new Statevector(trial.circuit), trial, 0);
});
