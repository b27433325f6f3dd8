import { expect, test } from 'vitest';
import { exhaustive } from '../../../src/classical/exact/exhaustive.js';
import { solve } from '../../../src/solve/solve.js';
import { runSolver } from '../../../src/solver/run-solver.js';
import { frictions, randomQubo } from '../../support/problems.js';

const QUBO_SOLVERS = ['annealing', 'digital-annealing', 'quantum-annealing', 'bulk-search'];

test.each(QUBO_SOLVERS)('%s finds the ground state of a 22-bit spin glass', async (solver) => {
  const problem = randomQubo(22, 9);
  expect((await solve(problem, { solver, bound: false })).objective).toBeCloseTo(
    (await runSolver(exhaustive, problem)).objective,
    10,
  );
});

test.each([...QUBO_SOLVERS, 'mps'])('%s gives a feasible plan through slack bits', async (solver) => {
  const result = await solve(frictions({ assets: 3, periods: 3 }), { solver });
  expect(result).toMatchObject({ status: 'feasible', violations: [], boundBy: { solver: 'exact', optimum: true } });
});

test('quantum annealing says that it is a simulation', async () => {
  expect((await solve(randomQubo(4), { solver: 'quantum-annealing' })).notes.join()).toContain('not quantum hardware');
});
