import { expect, test } from 'vitest';
import { pareto } from '../../src/study/pareto.js';
import { bruteForce, dynamic, frictions, randomQubo } from '../support/problems.js';

const shape = { assets: 2, periods: 2 };

test.each([
  ['riskWeight', frictions, [1e-2, 0, 1e-3, 1e-4]],
  ['riskAversion', dynamic, [1000, 0, 30]],
])('each point of a sweep over %s is optimal, and none is dominated', async (key, build, risks) => {
  const sized = { ...shape, ...(build === dynamic && { bits: 2, budget: 3 }) };
  const { points } = await pareto(build(sized), { risks, solver: 'exact' });
  expect(points.map(({ risk }) => risk)).toEqual(risks.toSorted((a, b) => a - b));
  for (const { risk, dominated, result } of points) {
    expect(result.objective).toBeCloseTo(bruteForce(build({ ...sized, [key]: risk })), 7);
    const { profit, volatility } = result.metrics;
    expect(result.objective).toBeCloseTo((key === 'riskWeight' ? risk : risk / 2) * volatility ** 2 - profit, 7);
    expect(dominated).toBe(false);
  }
  expect(points[0].result.metrics.volatility).toBeGreaterThan(points.at(-1).result.metrics.volatility);
});

test('a plan with more risk and less profit is marked, and an infeasible one marks nothing', async () => {
  const prices = [
    [100, 100],
    [110, 100],
    [121, 100],
  ];
  const plans = [
    [-1, 0, -1, 0],
    [0, 0, 0, 0],
    [1, 0, 1, 0],
    [3, 3, 3, 3],
  ];
  const solver = { name: 'scripted', summary: '', solve: async (_, run) => void run.offer(plans.shift()) };
  const { points } = await pareto(frictions({ ...shape, prices }), { risks: [0, 1, 2, 3], solver, bound: false });
  expect(points.map(({ dominated }) => dominated)).toEqual([true, false, false, false]);
  expect(points[3].result.status).toBe('infeasible');
});

test('an abort keeps the points so far', async () => {
  const controller = new AbortController();
  const onProgress = (done) => done === 1 && controller.abort();
  const { points } = await pareto(frictions(shape), { solver: 'exact', signal: controller.signal, onProgress });
  expect(points.map(({ risk }) => risk)).toEqual([0, 1e-6]);
});

test('a bare QUBO and a negative weight are refused', async () => {
  await expect(pareto(randomQubo(3))).rejects.toThrow('no risk weight');
  await expect(pareto(frictions(), { risks: [0, -1] })).rejects.toThrow('risks[1]');
});
