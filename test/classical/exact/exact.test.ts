import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exact } from '../../../src/classical/exact/exact.js';
import { exhaustive } from '../../../src/classical/exact/exhaustive.js';
import { range } from '../../../src/core/arrays.js';
import { linkCost } from '../../../src/model/costs.js';
import { PortfolioList } from '../../../src/model/portfolio-list.js';
import { readProblem } from '../../../src/node/read-problem.js';
import { parseProblem } from '../../../src/problems/parse.js';
import { energy } from '../../../src/qubo/qubo.js';
import { declineReason, runSolver } from '../../../src/solver/run-solver.js';
import { bitsOf, bruteForce, dynamic, randomQubo, smallDynamic } from '../../support/problems.js';
import { needSharedData, sharedData } from '../../support/shared.js';

test.each([
  ['exact', exact, {}],
  ['exhaustive', exhaustive, {}],
  ['exhaustive over bits', exhaustive, { over: 'bits' }],
])('%s proves what enumeration finds', (_, solver, options) =>
  fc.assert(
    fc.asyncProperty(smallDynamic(), async (spec) => {
      const problem = parseProblem(spec);
      expect(await runSolver(solver, problem, { options })).toMatchObject({
        status: 'optimal',
        objective: expect.closeTo(bruteForce(problem), 11),
      });
    }),
  ),
);

function unprunedRecursion(problem) {
  const list = new PortfolioList(problem);
  const all = range(list.count).map((s) => list.at(s));
  let reached = list.search(0).cost.map((cost, s) => cost + linkCost(problem.costs, 0, problem.initial, all[s]));
  for (let t = 1; t < problem.periods.length; t++) {
    reached = list
      .search(t)
      .cost.map(
        (cost, s) => cost + Math.min(...all.map((from, k) => reached[k] + linkCost(problem.costs, t, from, all[s]))),
      );
  }
  return Math.min(...reached);
}

test('pruning loses no optimum where trading is dear and the bounds leave a gap', async () => {
  let recursions = 0;
  for (const seed of range(12)) {
    const problem = dynamic({
      seed,
      assets: 6,
      periods: 14,
      bits: 2,
      budget: 6,
      fee: [0.2, 0.6, 3][seed % 3],
      riskAversion: 40,
    });
    const [result, optimum] = [await runSolver(exact, problem), unprunedRecursion(problem)];
    expect(result).toMatchObject({ status: 'optimal', objective: expect.closeTo(optimum, 11) });
    for (const { bound } of result.steps) expect(bound).toBeLessThan(optimum + 1e-11);
    recursions += Math.sign(result.details.survivors);
  }
  expect(recursions).toBeGreaterThan(0);
});

test('exact matches the nine reference optima', async (context) => {
  needSharedData(context);
  const rows = readFileSync(sharedData('dynamic/optima.csv'), 'utf8').trim().split('\n').slice(1);
  expect(rows).toHaveLength(9);
  for (const [file, , optimum] of rows.map((row) => row.split(','))) {
    const result = await runSolver(exact, await readProblem(sharedData(`dynamic/${file}`)));
    expect(result).toMatchObject({ status: 'optimal', objective: expect.closeTo(Number(optimum), 10) });
  }
});

test('the Gray code finds the lowest bit string past its inner block', async () => {
  const problem = randomQubo(16, 5);
  const lowest = range(2 ** 16).reduce(
    (best, index) => Math.min(best, energy(problem.qubo, bitsOf(index, 16))),
    Infinity,
  );
  expect((await runSolver(exhaustive, problem)).objective).toBeCloseTo(lowest, 11);
});

test('solvers decline with the count', () => {
  expect(declineReason(exhaustive, randomQubo(33))).toContain('8,589,934,592 bit strings');
  expect(declineReason(exhaustive, dynamic({ assets: 4, periods: 20, budget: 3 }))).toContain(
    '1,099,511,627,776 feasible trajectories',
  );
  expect(declineReason(exact, dynamic({ assets: 40, budget: 20 }), { method: 'list' })).toContain(
    '137,846,528,820 portfolios',
  );
  expect(declineReason(exact, dynamic({ assets: 40, budget: 20, maxTurnover: 0.5 }))).toMatch(
    /too many to list, and .*turnover/,
  );
  expect(declineReason(exact, randomQubo(3))).toContain('bare QUBO');
});
