import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { gradient, simulate } from '../../src/circuit.js';
import { GATES } from '../../src/circuit/gates.js';
import { range } from '../../src/core/arrays.js';
import { engineCase } from '../support/circuits.js';
import { peerPath } from '../support/peers.js';
import { bitsOf } from '../support/problems.js';

const PATH = peerPath('qiskit-aer');

test("on 200 random circuits, every exact engine gives Qiskit's amplitudes, means and gradients to 1e-10", ({
  skip,
}) => {
  if (!PATH) skip('Qiskit is absent: run .ci/install-peers qiskit-aer');
  const cases = range(200).map(engineCase);
  const lines = cases.map(({ circuit: { qubits, gates }, angles, terms }) =>
    JSON.stringify({
      ...{ qubits, terms, parameters: angles.length },
      gates: gates.map(({ name, qubits: own, angle }) => ({
        name,
        qubits: own,
        angle: angle?.value(angles),
        slopes: angle?.derivatives(angles),
      })),
    }),
  );
  const env = { ...process.env, PATH, OMP_NUM_THREADS: '1' };
  const printed = execFileSync('python3', ['test/support/qiskit-states.py'], {
    input: lines.join('\n'),
    encoding: 'utf8',
    env,
    maxBuffer: 2 ** 28,
  });
  const theirs = printed
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const gatesOn = { statevector: new Set(), subspace: new Set(), mps: new Set() };
  let worst = 0;
  cases.forEach(({ circuit, angles, terms, engines }, k) => {
    const { re, im, mean, gradient: slopes } = theirs[k];
    for (const options of engines) {
      const state = simulate(circuit, angles, options);
      if (state.engine.includes('truncated')) continue;
      for (const { name } of circuit.gates) gatesOn[state.engine]?.add(name);
      const misses = [
        ...re.map((real, index) => {
          const ours = state.amplitude(bitsOf(index, circuit.qubits));
          return Math.hypot(ours.re - real, ours.im - im[index]);
        }),
        Math.abs(state.expectation(terms) - mean),
        ...gradient(circuit, angles, terms, options).map((slope, j) => Math.abs(slope - slopes[j])),
      ];
      worst = Math.max(worst, ...misses);
    }
  });
  expect(worst).toBeLessThan(1e-10);
  for (const engine of ['statevector', 'mps']) expect([...gatesOn[engine]].sort()).toEqual(Object.keys(GATES).sort());
  expect([...gatesOn.subspace]).toEqual(expect.arrayContaining(['swap', 'xy', 'givens', 'carry', 'cgivens', 'rzz']));
});
