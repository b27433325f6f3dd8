import { expect, test } from 'vitest';
import { exact } from '../../../src/classical/exact/exact.js';
import { myopic } from '../../../src/classical/search/myopic.js';
import { runSolver } from '../../../src/solver/run-solver.js';
import { dynamic } from '../../support/problems.js';

test('myopic is the optimum of the problem without trading costs', async () => {
  const shape = { assets: 4, periods: 6, bits: 2, budget: 5 };
  const result = await runSolver(myopic, dynamic({ ...shape, fee: 1 }));
  expect(result.holdings).toEqual((await runSolver(exact, dynamic({ ...shape, fee: 0 }))).holdings);
  expect(result.status).toBe('feasible');
});
