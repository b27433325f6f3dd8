import { expect, test } from 'vitest';
import { Circuit } from '../../../src/circuit/circuit.js';
import { range } from '../../../src/core/arrays.js';
import { Random } from '../../../src/core/random.js';
import { energy } from '../../../src/qubo/qubo.js';
import { Trajectories } from '../../../src/simulator/shots/trajectories.js';
import { withUniformNoise } from '../../../src/simulator/shots/uniform-noise.js';
import { finish } from '../../../src/core/work.js';
import { ANSATZE } from '../../../src/vqe/circuits/ansatze.js';
import { buildCircuit } from '../../../src/vqe/circuits/choice.js';
import { deviations } from '../../support/aer-noise.js';
import { ALL_GATES, randomCircuit } from '../../support/circuits.js';
import { plainState } from '../../support/plain-statevector.js';
import { bitsOf, randomQubo } from '../../support/problems.js';

const open = (circuit, noise?, cost?) =>
  finish(Trajectories.opening(finish(withUniformNoise(circuit, cost, { depolarising: 0, readoutError: 0, ...noise }))));

test.each([1, 2, 4, 6, 8])(
  'without noise, the shots of a random circuit of %i qubits follow its statevector',
  (qubits) => {
    for (const gates of [8, 40]) {
      const [{ circuit, point }, { qubo }] = [randomCircuit(qubits, qubits, ALL_GATES, { gates }), randomQubo(qubits)];
      const { re, im } = plainState(circuit, point, (state) => energy(qubo, bitsOf(state, qubits)));
      const states = finish(open(circuit, {}, qubo).sampling(point, 10_001, new Random(gates))).states();
      expect(
        deviations(
          states,
          re.map((x, k) => x ** 2 + im[k] ** 2),
        ),
      ).toBeLessThan(4.5);
    }
  },
);

test('on 300 qubits each shot draws its own errors, at the rate of the closed form', () => {
  const circuit = new Circuit(300);
  for (let qubit = 0; qubit < 300; qubit += 2) circuit.x(qubit).cx(qubit, qubit + 1);
  const [chance, readoutError, count] = [0.06, 0.02, 20_000];
  const shots = finish(open(circuit, { depolarising: chance, readoutError }).sampling([], count, new Random(1)));
  // Two of three Paulis flip a qubit, and 8 of 15 on a pair do. Independent flips multiply the mean of Z.
  const one = (1 + (1 - (4 / 3) * (chance / 10)) * (1 - (16 / 15) * chance) * (1 - 2 * readoutError)) / 2;
  const scores = range(300).map((qubit) => (shots.shareOfOnes(qubit) - one) / Math.sqrt((one * (1 - one)) / count));
  expect(Math.max(...scores.map(Math.abs))).toBeLessThan(4.5);
  // Errors that were shared among shots would spread the means further than independent ones.
  expect(scores.reduce((total, score) => total + score ** 2, 0) / 300).toBeCloseTo(1, 0.3);
  expect(shots.shareOfOnes(0, 299)).toBeCloseTo(one ** 2, 2);
});

test.each([
  ['lines', 1, 3],
  ['lines', 2, 5],
  ['staircase', 1, 2],
  ['real-amplitudes', 3, 4],
  ['cyclic', 1, 3],
])('%s at depth %i keeps at most %i of 150 qubits alive', (ansatz, depth, most) => {
  expect(open(buildCircuit(randomQubo(150), ANSATZE[ansatz], depth)).width).toBeLessThanOrEqual(most);
});

test('a ladder that runs backwards is as narrow, and gates between all pairs are too entangled', () => {
  const [ladder, dense] = [new Circuit(100), new Circuit(20)];
  for (let qubit = 99; qubit > 0; qubit--) ladder.h(qubit).cx(qubit, qubit - 1);
  for (const i of range(20)) for (const j of range(i)) dense.h(i).cz(i, j);
  expect([open(ladder).width, open(dense)]).toEqual([2, undefined]);
});
