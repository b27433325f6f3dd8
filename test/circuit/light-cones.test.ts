import { expect, test } from 'vitest';
import { lightCones } from '../../src/circuit/light-cones.js';
import { range } from '../../src/core/arrays.js';
import { ANSATZE } from '../../src/vqe/circuits/ansatze.js';
import { buildCircuit } from '../../src/vqe/circuits/choice.js';
import { ALL_GATES, randomCircuit } from '../support/circuits.js';
import { plainState } from '../support/plain-statevector.js';
import { randomQubo } from '../support/problems.js';

test('no angle changes the mean of a qubit outside its cone', () => {
  let outside = 0;
  for (const seed of range(30)) {
    const { circuit, point } = randomCircuit(
      seed,
      6,
      ALL_GATES.filter((name) => name !== 'cost'),
      { gates: 14 },
    );
    const means = (angles) => {
      const { re, im } = plainState(circuit, angles);
      return range(6).map((q) => re.reduce((total, x, k) => total + ((k >> q) & 1) * (x ** 2 + im[k] ** 2), 0));
    };
    lightCones(circuit, 6).forEach((cone, k) => {
      const [before, after] = [means(point), means(point.with(k, point[k] + 1))];
      const others = range(6).filter((qubit) => !cone.includes(qubit));
      for (const qubit of others) expect(after[qubit]).toBeCloseTo(before[qubit], 12);
      outside += others.length;
    });
  }
  expect(outside).toBeGreaterThan(100);
});

test('along lines a first angle reaches three qubits, and a last one only its own; a long cone keeps its nearest', () => {
  const conesOf = (ansatz) => lightCones(buildCircuit(randomQubo(40), ANSATZE[ansatz], 1), 4);
  expect([conesOf('lines')[7].toSorted(), conesOf('lines')[47]]).toEqual([[6, 7, 8], [7]]);
  expect(conesOf('staircase')[3]).toEqual([3, 4, 5, 6]);
});
