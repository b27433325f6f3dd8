import { expect, test } from 'vitest';
import { mean, range } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { periodProblem } from '../../src/model/trajectory.js';
import { toQubo } from '../../src/problems/problem.js';
import { objective } from '../../src/model/score.js';
import { solve } from '../../src/catalogue/solve.js';
import { finish } from '../../src/core/work.js';
import { betweenNeighbours } from '../../src/vqe/periods/neighbours.js';
import { drawingUniform, openingUniformSource } from '../../src/vqe/periods/uniform-portfolios.js';
import { dynamic, everyPlan, frictions, isFeasible } from '../support/problems.js';

const solver = 'vqe-constrained';

const drawUniform = (problem, shots) =>
  finish(drawingUniform(problem, finish(openingUniformSource(problem)), shots, new Random(1)));

test('it gives the same plan and controls on one thread and on two', async () => {
  const problem = dynamic({ assets: 8, periods: 8, bits: 2, budget: 10 });
  const [one, two] = await Promise.all([1, 2].map((threads) => solve(problem, { solver, threads })));
  expect(two.holdings).toEqual(one.holdings);
  expect(two.details).toEqual(one.details);
  expect(one.gap).toBeLessThan(0.001);
  expect(one.objective).toBeLessThan(one.details.uniform.objective);
  expect([one.details.uniform.shots, one.details.unentangled.shots]).toEqual(Array(2).fill(one.details.sampling.shots));
});

test('where trading is dear, later rounds mend what the first cannot see', async () => {
  const problem = dynamic({ assets: 8, periods: 5, bits: 3, budget: 15, fee: 0.2 });
  const [first, all] = await Promise.all(
    [1, 4].map((rounds) => solve(problem, { solver, options: { rounds, controls: false } })),
  );
  expect(all.gap).toBeLessThan(first.gap / 4);
  expect(all.objective).toBeLessThan(all.details.uniform.objective);
});

test('it keeps a cap on turnover that the best portfolios of the periods break', async () => {
  const problem = dynamic({ assets: 8, periods: 6, bits: 2, budget: 10, maxTurnover: 0.2 });
  const result = await solve(problem, { solver, options: { rounds: 1, controls: false }, bound: false });
  expect(result.status).toBe('feasible');
});

test.each([0, 1, 2])('period %i between its neighbours ranks portfolios as the whole plan does', (period) => {
  const problem = dynamic({ assets: 3, periods: 3, bits: 2, budget: 4, initial: [1, 0.5, 2.5] });
  const plan = Int32Array.of(3, 1, 0, 0, 2, 2, 1, 0, 3);
  const alone = betweenNeighbours(problem, period, plan);
  const offsets = Array.from(everyPlan(alone), (portfolio) => {
    const changed = plan.slice();
    changed.set(portfolio, 3 * period);
    return objective(problem, changed) - objective(alone, portfolio);
  });
  expect(offsets).toEqual(offsets.map(() => expect.closeTo(offsets[0], 12)));
});

test('the uniform control draws every feasible portfolio equally often, within five deviations', () => {
  const problem = dynamic({ assets: 4, periods: 1, bits: 2, budget: 7 });
  const feasible = Array.from(everyPlan(problem), (plan) => (isFeasible(problem, plan) ? plan.join() : [])).flat();
  const { portfolios, sampling } = drawUniform(problem, 400 * feasible.length);
  const counts = range(feasible.length).fill(0);
  for (const portfolio of portfolios) counts[feasible.indexOf(portfolio.join())]++;
  expect(sampling).toMatchObject({ feasibleShare: 1, bestProbability: 1 / feasible.length });
  expect(Math.max(...counts.map((count) => Math.abs(count - 400)))).toBeLessThan(5 * 20);
});

test('the uniform control favours no asset where the portfolios are too many for a double', () => {
  // Some 10^350 portfolios. Each asset holds 3.5 units on average, with a deviation of 2.3.
  const problem = dynamic({ assets: 390, periods: 1, bits: 3, budget: 1365 });
  const { portfolios, sampling } = drawUniform(problem, 100);
  expect(sampling.feasibleShare).toBe(1);
  const early = mean(portfolios.map((portfolio) => mean(portfolio.subarray(0, 20))));
  expect(Math.abs(early - 3.5)).toBeLessThan((5 * 2.3) / Math.sqrt(2000));
});

test("under other limits, the uniform control reads random bits as a period's QUBO does", () => {
  const problem = frictions({ assets: 3, periods: 1 });
  const [{ qubo, decode }, random] = [toQubo(periodProblem(problem, 0)), new Random(1)];
  const expected = range(20).map(() => decode(range(qubo.size).map(() => random.below(2))));
  expect(drawUniform(problem, 20).portfolios).toEqual(expected);
});
