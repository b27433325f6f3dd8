import { expect, test } from 'vitest';
import { exhaustive } from '../../src/classical/exact/exhaustive.js';
import { answerLength } from '../../src/problems/problem.js';
import { findSolver, SOLVERS } from '../../src/catalogue/solvers.js';
import { checkSolver } from '../../src/solver/conformance.js';
import { runSolver } from '../../src/solver/run-solver.js';
import { dynamic, randomQubo } from '../support/problems.js';

const named = (checks, outcome) => checks.filter((check) => check.outcome === outcome);

const VARIANTS = [
  ['mps', { form: 'qubit' }],
  ['vqe', { ansatz: 'real-amplitudes' }],
  ['qaoa', { mixer: 'x' }],
  ['exhaustive', { over: 'bits' }],
  ['exact', { method: 'trees' }],
];

test.each([...SOLVERS.filter(({ name }) => name !== 'dwave').map(({ name }) => [name, {}]), ...VARIANTS])(
  '%s %j conforms',
  async (name, options) => {
    const checks = await checkSolver(findSolver(name), options);
    expect(named(checks, 'failed')).toEqual([]);
    expect(named(checks, 'passed').length).toBeGreaterThanOrEqual(
      { 'discrete-annealing': 9, 'iterated-annealing': 7 }[name] ?? 11,
    );
  },
);

const failures = async (solve) => named(await checkSolver({ ...exhaustive, solve }), 'failed').map(({ name }) => name);

test('the suite catches reversed answers', async () => {
  const reversed = await failures(async (problem, run) => {
    const { bits, holdings } = await runSolver(exhaustive, problem, { signal: run.signal });
    run.offer((bits ?? holdings.flat()).reverse());
  });
  expect(reversed).toEqual(
    expect.arrayContaining([
      'QUBO: bit order',
      'portfolio: bit order',
      'portfolio: asset and period order',
      'time limit',
    ]),
  );
});

test('the suite catches a false bound, and a solver that ignores its seed', async () => {
  let calls = 0;
  const failed = await failures(async (problem, run) => {
    if (answerLength(problem) > 20) return void run.offer(new Array(answerLength(problem)).fill(calls++ % 2));
    run.offer(new Array(answerLength(problem)).fill(0));
    run.prove(1e9);
  });
  expect(failed).toEqual(
    expect.arrayContaining(['QUBO: scaled by 1e-6', 'same seed, same answer at any thread count']),
  );
});

test('an abort from a timer reaches a solver in mid-run', async () => {
  const result = await runSolver(exhaustive, randomQubo(32), { signal: AbortSignal.timeout(5) });
  expect(result).toMatchObject({ status: 'feasible', stopped: 'aborted', bound: null });
});

test('the model, not the solver, decides what is feasible', async () => {
  const liar = {
    name: 'liar',
    summary: '',
    solve: async (_, run) => (run.offer([1, 1, 1, 0, 0, 0]), { proven: true }),
  };
  const result = await runSolver(liar, dynamic());
  expect(result).toMatchObject({ status: 'infeasible', bound: null, gap: null });
  expect(result.violations).toHaveLength(2);
});
