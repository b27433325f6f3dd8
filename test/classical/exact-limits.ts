import { expect, test } from 'vitest';
import { solve } from '../../src/catalogue/solve.js';
import { parseProblem } from '../../src/problems/parse.js';
import { exactCash, exactMandate, misjudged } from '../support/exact-limits.js';

const PROVERS = ['auto', 'exact', 'exhaustive', 'branch-and-bound'];

const by = (searches) => (spec) =>
  Promise.all(
    Object.entries({ ...Object.fromEntries(PROVERS.map((name) => [name, {}])), ...searches }).map(
      async ([solver, options]) => ({
        ...(await solve(parseProblem(spec), { solver, options })),
        mustProve: PROVERS.includes(solver),
      }),
    ),
  );

export function testExactLimits(cashCases, mandateCases) {
  test('a plan that meets the cash limit to the cent is feasible, and no proof passes over it', async () => {
    const searches = { relaxation: {}, myopic: {}, 'discrete-annealing': { runs: 3 }, 'pooled-search': { rounds: 1 } };
    expect(await misjudged(exactCash, cashCases, by(searches))).toEqual([]);
  });

  test('a plan that stands exactly at the limits of a mandate is feasible, and no proof passes over it', async () => {
    const searches = { relaxation: {}, 'pooled-search': { rounds: 1 } };
    expect(await misjudged(exactMandate, mandateCases, by(searches))).toEqual([]);
  });
}
