import { expect, test } from 'vitest';
import { gradient } from '../../../src/circuit.js';
import { lightCones } from '../../../src/circuit/light-cones.js';
import { dot, range } from '../../../src/core/arrays.js';
import { Random } from '../../../src/core/random.js';
import { coupling, energy } from '../../../src/qubo/qubo.js';
import { toQubo } from '../../../src/problems/problem.js';
import { Trajectories } from '../../../src/simulator/shots/trajectories.js';
import { withUniformNoise } from '../../../src/simulator/shots/uniform-noise.js';
import { finish } from '../../../src/core/work.js';
import { ANSATZE } from '../../../src/vqe/circuits/ansatze.js';
import { buildCircuit } from '../../../src/vqe/circuits/choice.js';
import { calibratedReadout, perfectReadout } from '../../../src/vqe/counts/readout.js';
import { Terms } from '../../../src/vqe/counts/slopes.js';
import { Shots } from '../../../src/circuit/shots.js';
import { dynamic, randomQubo } from '../../support/problems.js';

test('one round gives the exact gradient of 60 qubits nearly, and plain SPSA on the same shots does not', async () => {
  const [qubits, random, step] = [60, new Random(1), 0.1];
  const circuit = buildCircuit(randomQubo(qubits), ANSATZE.lines, 1);
  const [point, weights] = [circuit.parameters, range(qubits)].map((each) =>
    Float64Array.from(each, () => random.normal()),
  );
  const exact = await gradient(
    circuit,
    point,
    range(qubits).map((q) => ['N', [q], weights[q]]),
  );
  const noisy = finish(withUniformNoise(circuit, undefined, { depolarising: 0, readoutError: 0 }));
  const trajectories = finish(Trajectories.opening(noisy));
  const [local, plain] = [true, false].map((isLocal) => {
    const terms = new Terms(lightCones(circuit, 64), qubits, isLocal);
    const patterns = terms.patterns(16, random);
    const changes = patterns.map((signs) => {
      const [up, down] = [step, -step].map((by) => {
        const shots = finish(
          trajectories.sampling(
            point.map((x, k) => x + by * signs[k]),
            4000,
            random,
          ),
        );
        return terms.measured(shots, perfectReadout(qubits));
      });
      return up.map((value, k) => ((weights[k] ?? 0) * (value - down[k])) / (2 * step));
    });
    const error = terms.credit(patterns, changes).map((slope, k) => slope - exact[k]);
    return Math.sqrt(dot(error, error) / dot(exact, exact));
  });
  expect(local).toBeLessThan(0.15);
  expect(plain).toBeGreaterThan(1.5);
});

test('a lopsided readout is undone in the means and in a covariance', () => {
  const random = new Random(2);
  const read = (bit, q) =>
    bit ^
    Number(
      random.uniform() <
        [
          [0.05, 0.2],
          [0.1, 0.02],
        ][q][bit],
    );
  const shotsOf = (draw) =>
    Shots.of(
      range(40_000)
        .map(draw)
        .map((bit) => BigInt(read(bit, 0) + 2 * read(bit, 1))),
      2,
    );
  const readout = calibratedReadout([shotsOf(() => 0), shotsOf(() => 1)], 2);
  const values = new Terms([[0, 1]], 2, true).measured(
    shotsOf(() => Number(random.uniform() < 0.3)),
    readout,
  );
  expect([...values]).toEqual([0.3, 0.3, 0.21].map((value) => expect.closeTo(value, 1.6)));
});

test("a QUBO's coupling is the second difference of its energy", () => {
  const { qubo } = toQubo(dynamic({ assets: 2, periods: 2, bits: 2, budget: 3 }));
  const at = (...ones) =>
    energy(
      qubo,
      range(qubo.size).map((bit) => Number(ones.includes(bit))),
    );
  for (const j of range(qubo.size))
    for (const i of range(j)) expect(coupling(qubo, i, j)).toBeCloseTo(at(i, j) - at(i) - at(j) + at(), 10);
});
