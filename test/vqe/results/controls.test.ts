import { expect, test } from 'vitest';
import { energy } from '../../../src/qubo/qubo.js';
import { resultDocument } from '../../../src/report/documents/result.js';
import { solve } from '../../../src/catalogue/solve.js';
import { compareAnsatze } from '../../../src/study/ansatze/study.js';
import { bitsOf, dynamic, randomQubo } from '../../support/problems.js';

test.each([5, 40])('the control is the circuit without its entangling gates, on %i qubits', async (qubits) => {
  const problem = randomQubo(qubits);
  const options = { ansatz: (circuit) => circuit.x(0).cx(0, 2).rz(1, circuit.parameter()), iterations: 20 };
  const result = await solve(problem, { solver: 'vqe', options, bound: false });
  const { sampling, unentangled, uniform } = result.details;
  expect(sampling.objective).toBeCloseTo(energy(problem.qubo, bitsOf(0b101, qubits)), 12);
  expect(unentangled.objective).toBeCloseTo(energy(problem.qubo, bitsOf(0b001, qubits)), 12);
  expect([unentangled.shots, uniform.shots]).toEqual([sampling.shots, sampling.shots]);
  const [table] = resultDocument(problem, result).tables;
  expect(table.rows.map(([source]) => source)).toEqual(['trained', 'untrained', 'no entangling gates', 'uniform']);
});

test('a control never changes the answer, even where it does better', async () => {
  // The CNOTs undo the flips, so only the control can hold anything.
  const ansatz = (circuit) => circuit.x(0).x(1).x(3).x(4).cx(0, 1).cx(3, 4);
  const [on, off] = await Promise.all(
    [true, false].map((controls) => solve(dynamic(), { solver: 'vqe', options: { ansatz, controls } })),
  );
  expect(on.details.unentangled.feasibleShare).toBe(1);
  expect([on.status, on.holdings]).toEqual(['infeasible', off.holdings]);
  expect(off.details.unentangled).toBeUndefined();
});

test('training on shots alone is not said to use the exact state', async () => {
  const { notes } = await solve(dynamic(), { solver: 'vqe', options: { expectation: 'shots', iterations: 2 } });
  expect(notes.join()).not.toContain('exact');
});

test('a study of ansätze works past a statevector, and gives a reason for a circuit that is too deep', async () => {
  function tangled(circuit, { qubits }) {
    for (let a = 0; a < qubits; a++) for (let b = 0; b < a; b++) circuit.rxx(a, b, 1);
  }
  const problem = dynamic({ assets: 5, periods: 4, bits: 2, budget: 6 });
  const settings = { ansatze: ['through-time', tangled], depths: [1], seeds: 1, options: { restarts: 1 } };
  const { rows, notes } = await compareAnsatze(problem, settings);
  expect(rows[0]).toMatchObject({ engine: 'mps', bondDimension: 2, parameters: 80, twoQubitGates: 35 });
  expect(rows[0].gap).toBeLessThan(0.01);
  expect(rows[0].unentangledGap).toBeGreaterThanOrEqual(rows[0].gap);
  expect(rows[0].uniformGap ?? Infinity).toBeGreaterThan(0.1);
  expect(rows[1].reason).toMatch(/bond dimension 2\^400, for 400 rxx gates/);
  expect(notes.join()).toContain('classically easy');
});
