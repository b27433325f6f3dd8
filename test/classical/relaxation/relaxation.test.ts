import fc from 'fast-check';
import { Matrix, solve as solveLinear } from 'ml-matrix';
import { expect, test } from 'vitest';
import { relaxation } from '../../../src/classical/relaxation/relaxation.js';
import { range } from '../../../src/core/arrays.js';
import { convert } from '../../../src/formats/convert.js';
import { parseProblem } from '../../../src/problems/parse.js';
import { runSolver } from '../../../src/solver/run-solver.js';
import { solveLp, withoutIntegrality } from '../../support/highs.js';
import { bruteForce, dynamic, dynamicSpec, frictions, smallProblems } from '../../support/problems.js';

const lpText = (problem) => [...convert(problem, 'lp')].join('');
const slack = (value) => 1e-9 * (1 + Math.abs(value));

test("the continuous optimum is Mugel's Eq. 16, with a stiff budget penalty", async () => {
  const [gamma, rho] = [3000, 1e9];
  const covariances = [
    [
      [4, 1, 0],
      [1, 3, 1],
      [0, 1, 5],
    ].map((row) => row.map((value) => value * 1e-4)),
  ];
  const spec = dynamicSpec({ periods: 1, bits: 4, budget: 15, riskAversion: gamma, covariances });
  const matrix = new Matrix(covariances[0]).mul(gamma / 2).add(rho);
  const weights = solveLinear(matrix, Matrix.columnVector(spec.returns[0].map((mu) => mu / 2 + rho))).to1DArray();
  const { details } = await runSolver(relaxation, parseProblem(spec));
  expect(Math.min(...weights)).toBeGreaterThan(0);
  expect(details.continuousHoldings[0]).toEqual(weights.map((w) => expect.closeTo(15 * w, 4)));
});

test('with trading costs, shorts and both limits, the continuous optimum is that of HiGHS', async () => {
  const problem = frictions({ assets: 5, periods: 4, maxUnits: 7, capital: 3, minNet: -2 });
  const { details, bound } = await runSolver(relaxation, problem);
  const { objective } = await solveLp(withoutIntegrality(lpText(problem)));
  expect(details.continuousObjective / objective).toBeCloseTo(1, 5);
  expect(bound).toBeGreaterThan(objective - 1e-5 * Math.abs(objective));
});

test('the bound holds however early the relaxation stops', () =>
  fc.assert(
    fc.asyncProperty(smallProblems, fc.constantFrom(1, 3, 20, 2000), async (problem, iterations) => {
      const optimum = bruteForce(problem);
      expect((await runSolver(relaxation, problem, { options: { iterations } })).bound).toBeLessThanOrEqual(
        optimum + slack(optimum),
      );
    }),
    { numRuns: 200 },
  ));

test('an indefinite matrix cannot make the bound wrong', async () => {
  const covariances = [
    [
      [1, 3, 0],
      [3, 1, -2],
      [0, -2, 1],
    ].map((row) => row.map((value) => value / 100)),
  ];
  for (const seed of range(10)) {
    const problem = dynamic({ seed, periods: 1, bits: 2, budget: 4, covariances });
    expect((await runSolver(relaxation, problem)).bound).toBeLessThanOrEqual(bruteForce(problem) + 1e-12);
  }
});
