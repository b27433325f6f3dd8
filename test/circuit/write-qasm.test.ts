import { expect, test } from 'vitest';
import { Circuit } from '../../src/circuit/circuit.js';
import { readQasm } from '../../src/circuit/read-qasm.js';
import { toQasm } from '../../src/circuit/write-qasm.js';
import { plainState } from '../support/plain-statevector.js';
import { build, COST, costEnergy, expectSameRay, foreignState, GATE_NAMES, listing, trial } from './fixtures.js';

test('a program declares its inputs and defines the gates that stdgates.inc lacks', () => {
  const circuit = new Circuit(2);
  circuit.h(0).rzz(1, 0, circuit.parameter({ name: 'gamma' }).times(2));
  expect(toQasm(circuit, { measure: true })).toBe(`OPENQASM 3.0;
include "stdgates.inc";
gate rzz(theta) q0, q1 {
  cx q0, q1;
  rz(theta) q1;
  cx q0, q1;
}
input float[64] gamma;
qubit[2] q;
h q[0];
rzz(2*gamma) q[1], q[0];
bit[2] c;
c = measure q;
`);
});

test.each([...GATE_NAMES, 'cost' as const])('quantum-circuit gets the same state from an exported %s', (name) => {
  const circuit = trial(name);
  // A prefix makes it use our definitions, and not gates of its own with the same names.
  const qasm = toQasm(circuit, { parameters: [0.7], cost: COST }).replace(/\b(rxx|ryy|rzz|xy)\b/g, 'our$1');
  expectSameRay(foreignState(qasm), plainState(circuit, [0.7], costEnergy));
});

test.each(GATE_NAMES)('an exported %s is read back as the same gate', async (name) => {
  const circuit = trial(name);
  const back = build(await readQasm(toQasm(circuit, { measure: true })), 3);
  expect(listing(back)).toEqual(listing(circuit));
  expectSameRay(plainState(back, [0.7]), plainState(circuit, [0.7]));
});

test('an exported cost layer carries its energy with it', async () => {
  const back = build(await readQasm(toQasm(trial('cost'), { cost: COST })), 3);
  expectSameRay(plainState(back, [0.7]), plainState(trial('cost'), [0.7], costEnergy));
});

test('parameters are renamed where OpenQASM has another use for the name', async () => {
  const circuit = new Circuit(1);
  for (const name of ['q', 'q_', 'pi', 'angle', 'x', 'e']) circuit.ry(0, circuit.parameter({ name }).times(1e-7));
  const back = build(await readQasm(toQasm(circuit)), 1);
  expect(back.gates.map(({ angle }) => angle?.text.replace('1e-7*', ''))).toEqual([
    'q__',
    'q_',
    'pi_',
    'angle_',
    'x_',
    'e',
  ]);
});

test('wrong values and a missing cost are refused', () => {
  expect(() => toQasm(trial('ry'), { parameters: [1, 2] })).toThrow(/there are 2, but the circuit has 1/);
  expect(() => toQasm(trial('ry'), { parameters: [NaN] })).toThrow(/not finite/);
  expect(() => toQasm(trial('cost'))).toThrow(/has a cost layer/);
});
