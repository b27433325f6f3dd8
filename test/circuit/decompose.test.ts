import { expect, test } from 'vitest';
import { Circuit } from '../../src/circuit/circuit.js';
import { decompose, twoQubitGateCount } from '../../src/circuit/decompose.js';
import { GATES } from '../../src/circuit/gates.js';
import { COST, costEnergy, expectSameRay, GATE_NAMES, scrambled, trial } from './fixtures.js';
import { plainState } from '../support/plain-statevector.js';

test.each([...GATE_NAMES, 'cost' as const])('%s keeps its action in one-qubit gates and cx', (name) => {
  const circuit = trial(name);
  const plain = decompose(circuit, COST);
  expect(plain.parameters).toEqual(circuit.parameters);
  expect(plain.gates.filter((gate) => gate.qubits.length !== 1 && gate.name !== 'cx')).toEqual([]);
  for (const theta of [0.7, -2.9]) expectSameRay(plainState(plain, [theta]), plainState(circuit, [theta], costEnergy));
});

test('each gate takes its usual number of cx', () => {
  const counts: Record<string, number> = { cx: 1, cy: 1, cz: 1, swap: 3, carry: 7, cgivens: 6 };
  const before = twoQubitGateCount(scrambled());
  for (const name of GATE_NAMES) {
    expect(twoQubitGateCount(trial(name)) - before, name).toBe(counts[name] ?? 2 * (GATES[name].qubits - 1));
  }
});

test('a cost layer takes two cx for each coupling that is not zero', () => {
  expect(twoQubitGateCount(new Circuit(3).cost(1), COST)).toBe(4);
});

test('a cost layer needs a cost of the right size', () => {
  expect(() => decompose(new Circuit(3).cost(1))).toThrow(/has a cost layer/);
  expect(() => decompose(new Circuit(2).cost(1), COST)).toThrow(/3 spins, but the circuit has 2 qubits/);
});
