import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { exact } from '../../../src/classical/exact/exact.js';
import { range } from '../../../src/core/arrays.js';
import { readProblem } from '../../../src/node/read-problem.js';
import { runSolver } from '../../../src/solver/run-solver.js';
import { proofCase } from '../../support/proof-cases.js';
import { needSharedData, sharedData } from '../../support/shared.js';

const isIndefinite = ({ costs, assets }) =>
  costs.quadratic.some((flat) => {
    const { realEigenvalues } = new EigenvalueDecomposition(
      Matrix.from1DArray(assets.length, assets.length, [...flat]),
    );
    return Math.min(...realEigenvalues) < -1e-3 * Math.max(...realEigenvalues);
  });

test('on 800 seeded problems the trees prove what listing proves, and every bound on the way is valid', async () => {
  const indefinite = { frictions: 0, dynamic: 0 };
  for (const seed of range(800)) {
    const problem = proofCase(seed);
    const listed = await runSolver(exact, problem, { options: { method: 'list' } });
    const result = await runSolver(exact, problem, { options: { method: 'trees' } });
    const tolerance = 1e-10 * (1 + Math.abs(listed.objective));
    expect(result.status, `seed ${seed}`).toBe(listed.status);
    expect(Math.abs(result.objective - listed.objective), `seed ${seed}`).toBeLessThan(tolerance);
    for (const { bound } of result.steps) expect(bound, `seed ${seed}`).toBeLessThan(listed.objective + tolerance);
    indefinite[problem.spec.model] += Number(isIndefinite(problem));
  }
  expect(Math.min(...Object.values(indefinite))).toBeGreaterThan(30);
});

test("the trees prove QOBLIB's known optima at 10 assets, and its best values at 50", async (context) => {
  needSharedData(context);
  for (const [instance, risk, objective] of [
    ['po_a010_t10_orig', 1e-4, -69482],
    ['po_a050_t10_orig', 0, -501737],
    ['po_a050_t15_s01', 1e-6, -667210],
    ['po_a050_t10_s00', 5e-4, -234783],
  ]) {
    const problem = await readProblem(sharedData(`qoblib/${instance}`), { risk });
    expect(await runSolver(exact, problem, { options: { method: 'trees' } })).toMatchObject({
      status: 'optimal',
      objective,
    });
  }
});
