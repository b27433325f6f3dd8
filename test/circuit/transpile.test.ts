import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { transpile } from '../../src/circuit/transpile.js';
import { range } from '../../src/core/arrays.js';
import { toIsing } from '../../src/qubo/ising.js';
import { energy } from '../../src/qubo/qubo.js';
import { ANSATZE } from '../../src/vqe/ansatze.js';
import { buildCircuit } from '../../src/vqe/circuits.js';
import { ALL_GATES, randomCircuit } from '../support/circuits.js';
import { SMALL_DEVICES } from '../support/ibm-stand-in.js';
import { runNative } from '../support/native-simulator.js';
import { plainState } from '../support/plain-statevector.js';
import { bitsOf, randomQubo } from '../support/problems.js';
import { needSharedData, sharedData } from '../support/shared.js';

function deviceOf({ basis_gates: [entangler], coupling_map: pairs, broken = [] }) {
  const working = pairs.filter((pair) => !broken.some((other) => other.join() === pair.join()));
  return { entangler, couplers: working.map(([from, to]) => ({ from, to, error: 0.01 + ((from * to) % 7) / 1000 })) };
}

/** Random circuits end in gates of every kind, so a wrong phase anywhere shows in the probabilities. */
function expectSameShots(configuration) {
  for (const [seed, qubits] of [1, 2, 3, 3, 5, 7, 8].entries()) {
    const { circuit, point } = randomCircuit(seed, qubits, ALL_GATES, { gates: 60 });
    const { qubo } = randomQubo(qubits, seed);
    const { re, im } = plainState(circuit, point, (state) => energy(qubo, bitsOf(state, qubits)));
    const { qasm } = transpile({ circuit, parameters: point, cost: toIsing(qubo) }, deviceOf(configuration));
    expect([...runNative(qasm, configuration)]).toEqual(
      range(2 ** qubits).map((state) => expect.closeTo(re[state] ** 2 + im[state] ** 2, 9)),
    );
  }
}

test.each(['heron', 'eagle'])('the native program measures what the circuit does: small %s', (name) =>
  expectSameShots(SMALL_DEVICES[name]),
);

test.for(['heron', 'eagle'])('the same on the real %s map, where a ladder needs no swap', (name, context) => {
  needSharedData(context);
  const configuration = JSON.parse(readFileSync(sharedData(`ibm/${name}.json`), 'utf8'));
  expectSameShots(configuration);
  const problem = randomQubo(20);
  const circuit = buildCircuit(problem, ANSATZE['real-amplitudes'], 2);
  expect(
    transpile(
      { circuit, parameters: circuit.parameters.map(() => 1), cost: toIsing(problem.qubo) },
      deviceOf(configuration),
    ).twoQubitGates,
  ).toBe(38);
});

test('a circuit wider than the device is refused', () => {
  const { circuit, point } = randomCircuit(1, 13, ['ry']);
  expect(() => transpile({ circuit, parameters: point }, deviceOf(SMALL_DEVICES.eagle))).toThrow(
    'no 13 connected working qubits',
  );
});
