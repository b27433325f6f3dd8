import { expect, test } from 'vitest';
import { ansatzCircuit } from '../../../src/vqe/circuits/choice.js';
import { plainState } from '../../support/plain-statevector.js';
import { dynamic, randomQubo } from '../../support/problems.js';

test.each([
  ['cyclic', '01 12 23 34 45 56 67 70'],
  ['through-time', '01 14 45 23 36 67'],
])('%s joins these qubits of two assets, two periods and two bits', async (ansatz, pairs) => {
  const { gates } = await ansatzCircuit(dynamic({ assets: 2, periods: 2, bits: 2 }), { ansatz, depth: 1 });
  expect(gates.flatMap(({ name, qubits }) => (name === 'cx' ? qubits.join('') : [])).join(' ')).toBe(pairs);
});

test('one layer of staircase gives any Markov chain of bits', async () => {
  // ones[q][before]: the chance that bit q is 1, given the bit before it.
  const ones = [
    [0.3, 0.3],
    [0.9, 0.2],
    [0.05, 0.6],
  ];
  const angles = ones.map((chances) => chances.map((chance) => 2 * Math.asin(Math.sqrt(chance))));
  // A qubit turns by a + b after a 0, and by π − a + b after a 1.
  const first = angles.map(([zero, one], q) => (q === 0 ? zero : (Math.PI + zero - one) / 2));
  const second = angles.map(([zero], q) => zero - first[q]).slice(1);
  const { re } = plainState(await ansatzCircuit(randomQubo(3), { ansatz: 'staircase', depth: 1 }), [
    ...first,
    ...second,
  ]);
  re.forEach((amplitude, state) => {
    const chances = ones.map((own, q) => Math.abs(1 - ((state >> q) & 1) - own[((2 * state) >> q) & 1]));
    expect(amplitude ** 2).toBeCloseTo(chances[0] * chances[1] * chances[2], 12);
  });
});
