import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Flips } from '../../../src/classical/annealing/flips.js';
import { exact } from '../../../src/classical/exact/exact.js';
import { exhaustive } from '../../../src/classical/exact/exhaustive.js';
import { pooledSearch } from '../../../src/classical/search/pooled-search.js';
import { range, sum } from '../../../src/core/arrays.js';
import { Random } from '../../../src/core/random.js';
import { parseProblem } from '../../../src/problems/parse.js';
import { toQubo } from '../../../src/problems/problem.js';
import { energy } from '../../../src/qubo/qubo.js';
import { solve } from '../../../src/solve/solve.js';
import { runSolver } from '../../../src/solver/run-solver.js';
import {
  bitsOf,
  bruteForce,
  dynamic,
  frictions,
  randomQubo,
  smallDynamic,
  smallFrictions,
} from '../../support/problems.js';

const QUBO_SOLVERS = ['annealing', 'digital-annealing', 'quantum-annealing', 'bulk-search'];

test('the pooled search finds what enumeration finds', () =>
  fc.assert(
    fc.asyncProperty(
      fc.oneof(
        smallDynamic().map((spec) => parseProblem(spec)),
        smallFrictions,
      ),
      async (problem) => {
        expect((await runSolver(pooledSearch, problem)).objective).toBeCloseTo(bruteForce(problem), 7);
      },
    ),
  ));

test.each([
  ['dear trades', () => dynamic({ assets: 7, periods: 15, bits: 2, budget: 8, fee: 0.2, riskAversion: 50 })],
  ['frictions', () => frictions({ assets: 9, periods: 8, maxUnits: 5 })],
])('the pooled search reaches the proven optimum: %s', async (_, make) => {
  const problem = make();
  expect((await runSolver(pooledSearch, problem)).objective).toBeCloseTo(
    (await runSolver(exact, problem)).objective,
    7,
  );
});

test('past the reach of exact, auto says that it searched, with one answer at any thread count, above its bound', async () => {
  const problem = frictions({ assets: 40, periods: 7, maxUnits: 12 });
  const [one, two] = [await solve(problem, { bound: false }), await solve(problem, { threads: 2 })];
  expect(two.holdings).toEqual(one.holdings);
  expect(two).toMatchObject({
    status: 'feasible',
    notes: expect.arrayContaining(['auto chose pooled-search.']),
    boundBy: { solver: 'relaxation' },
  });
  expect(two.gap).toBeGreaterThanOrEqual(0);
  expect((await solve(problem, { solver: 'myopic', bound: false })).objective).toBeGreaterThanOrEqual(two.objective);
});

test("the kernel's running energy is the QUBO's, through every kind of move", () => {
  for (const { qubo } of [
    toQubo(frictions({ assets: 3, periods: 3 })),
    toQubo(dynamic({ bits: 3, budget: 9 })),
    randomQubo(13),
  ]) {
    const flips = new Flips(qubo, 3, new Random(1));
    const warm = Math.abs(flips.energy(0)) / 10;
    const check = (bits, claimed) => expect(claimed / energy(qubo, bits)).toBeCloseTo(1, 7);
    flips.call.annealDigitally(warm, 300, warm / 10);
    flips.call.anneal(warm, 20);
    flips.call.annealSlices(warm, warm / 3, 20);
    for (const replica of range(3)) check(flips.bits(replica), flips.energy(replica));
    for (const { bits, energy: claimed } of range(5).map((search) =>
      flips.batch(new Uint8Array(qubo.size), search, 5, 40),
    ))
      check(bits, claimed);
  }
});

test('Metropolis sweeps visit states with their Boltzmann weights', () => {
  const { qubo } = randomQubo(3, 2, 1);
  const flips = new Flips(qubo, 1, new Random(1));
  const weights = range(8).map((state) => Math.exp(-energy(qubo, bitsOf(state, 3))));
  const visits = new Array(8).fill(0);
  for (let draw = 0; draw < 20_000; draw++) {
    flips.call.anneal(1, 7);
    visits[sum([...flips.bits(0)].map((bit, i) => bit << i))]++;
  }
  // Five standard deviations of a share of 20,000 draws are at most 0.018.
  visits.forEach((count, state) =>
    expect(Math.abs(count / 20_000 - weights[state] / sum(weights))).toBeLessThan(0.018),
  );
});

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
