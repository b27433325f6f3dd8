import { expect, test } from 'vitest';
import { exhaustive } from '../../../src/classical/exact/exhaustive.js';
import { range } from '../../../src/core/arrays.js';
import { Random } from '../../../src/core/random.js';
import { flatQubo } from '../../../src/qubo/qubo.js';
import { SparseBuilder } from '../../../src/qubo/sparse.js';
import { solve } from '../../../src/catalogue/solve.js';
import { runSolver } from '../../../src/solver/run-solver.js';
import { frictions, randomQubo } from '../../support/problems.js';

const QUBO_SOLVERS = ['annealing', 'digital-annealing', 'quantum-annealing', 'bulk-search'];

test.each([...QUBO_SOLVERS, 'simulated-bifurcation', 'iterated-annealing'])(
  '%s finds the ground state of a 22-bit spin glass',
  async (solver) => {
    const problem = randomQubo(22, 9);
    expect((await solve(problem, { solver, bound: false })).objective).toBeCloseTo(
      (await runSolver(exhaustive, problem)).objective,
      10,
    );
  },
);

test.each([...QUBO_SOLVERS, 'mps'])('%s gives a feasible plan through slack bits', async (solver) => {
  const result = await solve(frictions({ assets: 3, periods: 3 }), { solver });
  expect(result).toMatchObject({ status: 'feasible', violations: [], boundBy: { solver: 'exact', optimum: true } });
});

test('quantum annealing says that it is a simulation', async () => {
  expect((await solve(randomQubo(4), { solver: 'quantum-annealing' })).notes.join()).toContain('not quantum hardware');
});

test.each(['annealing', 'simulated-bifurcation'])(
  'the reads of %s give one answer at any thread count',
  async (solver) => {
    const [problem, options] = [randomQubo(2000, 4, 0.002), { reads: 5, sweeps: 10_100 }];
    const [one, three] = [
      await solve(problem, { solver, options }),
      await solve(problem, { solver, options, threads: 3 }),
    ];
    expect(three.bits).toEqual(one.bits);
    expect(three.details.flipAttempts).toBe(one.details.flipAttempts);
    expect((await solve(problem, { solver, options: { ...options, reads: 1 } })).bits).not.toEqual(one.bits);
  },
);

test('with equal sweeps, iterated annealing finds the ground state of a long chain, and one anneal does not', async () => {
  const [random, size, pairs] = [new Random(2), 1500, new SparseBuilder()];
  const linear = Float64Array.from({ length: size }, () => 0.3 * random.normal());
  const couplings = range(size - 1).map((i) => {
    const coupling = random.normal();
    pairs.add(i, i + 1, 2 * coupling);
    [linear[i], linear[i + 1]] = [linear[i] - coupling, linear[i + 1] - coupling];
    return 2 * coupling;
  });
  // The lowest energy of the chain so far, with its last bit 0 and 1.
  const ends = couplings.reduce(
    ([off, on], coupling, i) => [Math.min(off, on), linear[i + 1] + Math.min(off, on + coupling)],
    [0, linear[0]],
  );
  const problem = { kind: 'qubo', qubo: flatQubo(0, linear, pairs.build(size)) };
  const objectiveBy = async (solver) => (await solve(problem, { solver, options: { sweeps: 30_000 } })).objective;
  expect(await objectiveBy('iterated-annealing')).toBeCloseTo(Math.min(...ends), 8);
  expect(await objectiveBy('annealing')).toBeGreaterThan(Math.min(...ends) + 1e-6);
});
