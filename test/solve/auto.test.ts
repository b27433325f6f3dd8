import { expect, test } from 'vitest';
import { solve } from '../../src/solve/solve.js';
import { frictions } from '../support/problems.js';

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
