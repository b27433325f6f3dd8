import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { fromQasm, toQasm } from '../../src/circuit.js';
import { range } from '../../src/core/arrays.js';
import { ansatzCircuit } from '../../src/index.js';
import { ANSATZE } from '../../src/vqe/circuits/ansatze.js';
import { ALL_GATES, randomCircuit } from '../support/circuits.js';
import { peerPath } from '../support/peers.js';
import { dynamic } from '../support/problems.js';
import { columnsOf, likeness } from '../support/unitaries.js';

const PATH = peerPath('qiskit-aer');
const ABSENT = 'Qiskit is absent: run .ci/install-peers qiskit-aer';

const qiskit = (task, input = []) =>
  JSON.parse(
    execFileSync('python3', ['test/support/qiskit-qasm.py', task], {
      input: JSON.stringify(input),
      encoding: 'utf8',
      env: { PATH },
      maxBuffer: 2 ** 28,
    }),
  );

test('every standard gate and some random circuits, as Qiskit writes them, come in with the same unitary', async ({
  skip,
}) => {
  if (!PATH) skip(ABSENT);
  const [cases, wrong] = [qiskit('write'), []];
  for (const { qasm, angles, columns } of cases) {
    const found = await fromQasm(qasm).then(
      (circuit) =>
        likeness(
          columnsOf(
            circuit,
            circuit.parameters.map(({ name }) => angles[name]),
          ),
          columns,
        ),
      (error) => error.message,
    );
    if (!(Math.abs(found - 1) < 1e-10)) wrong.push([found, qasm.slice(-150)]);
  }
  expect(wrong).toEqual([]);
  expect(cases.length).toBeGreaterThan(150);
});

test('every built-in ansatz and some random circuits go out to Qiskit with the same unitary', async ({ skip }) => {
  if (!PATH) skip(ABSENT);
  const problem = dynamic({ assets: 3, periods: 2, bits: 1, budget: 2 });
  const circuits = [
    ...(await Promise.all(Object.keys(ANSATZE).map((ansatz) => ansatzCircuit(problem, { ansatz })))),
    ...range(10).map(
      (seed) =>
        randomCircuit(
          seed,
          4,
          ALL_GATES.filter((name) => name !== 'cost'),
          { gates: 30 },
        ).circuit,
    ),
  ];
  const pointOf = ({ parameters }) => parameters.map((_, k) => Math.sin(k + 1));
  const theirs = qiskit(
    'read',
    circuits.map((circuit) => toQasm(circuit, { measure: true, parameters: pointOf(circuit) })),
  );
  circuits.forEach((circuit, k) =>
    expect(likeness(columnsOf(circuit, pointOf(circuit)), theirs[k].columns)).toBeCloseTo(1, 10),
  );
});
