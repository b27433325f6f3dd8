import { expect, test } from 'vitest';
import { solve } from '../../src/catalogue/solve.js';
import { dynamic, frictions, randomQubo } from '../support/problems.js';

test('beyond listing, auto searches and then proves, with one answer at any thread count', async () => {
  const problem = frictions({ assets: 30, periods: 4, maxUnits: 12 });
  const [one, two] = [await solve(problem), await solve(problem, { threads: 2 })];
  expect(two.holdings).toEqual(one.holdings);
  expect(two).toMatchObject({ status: 'optimal', notes: expect.arrayContaining(['auto chose pooled-search.']) });
  expect((await solve(problem, { solver: 'exact' })).objective).toBeCloseTo(two.objective, 7);
  expect((await solve(problem, { solver: 'myopic', bound: false })).objective).toBeGreaterThan(two.objective);
});

test('where the trees cannot follow a limit, auto claims no proof, and lies above its bound', async () => {
  const result = await solve(
    dynamic({ assets: 30, periods: 2, bits: 4, budget: 40, maxTurnover: 0.5, riskAversion: 50 }),
  );
  expect(result).toMatchObject({ status: 'feasible', boundBy: { solver: 'relaxation' } });
  expect(result.gap).toBeGreaterThan(0);
});

test('on a bare QUBO, auto names the solver whose answer it gives, and ends within a time limit', async () => {
  const problem = randomQubo(60, 3);
  const { objective } = await solve(problem, { solver: 'bulk-search' });
  for (const timeLimit of [undefined, 0.3]) {
    const result = await solve(problem, { timeLimit });
    expect(result.objective).toBeCloseTo(objective, 9);
    expect(result.notes).toContain(`The answer is that of ${result.details.chosen}.`);
    expect(result.trace.at(-1).objective).toBe(result.objective);
  }
});
