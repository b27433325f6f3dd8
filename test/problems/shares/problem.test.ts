import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dot, range, sum } from '../../../src/core/arrays.js';
import { Random } from '../../../src/core/random.js';
import { syntheticMarket } from '../../../src/market/synthetic.js';
import { objective } from '../../../src/model/score.js';
import { parseProblem } from '../../../src/problems/parse.js';
import { prepare } from '../../../src/problems/prepare.js';
import { solve } from '../../../src/catalogue/solve.js';
import { repeatedSeconds, timeToTarget } from '../../../src/study/time-to-target.js';
import { tensorfolio } from '../../support/cli.js';
import { greedyRounding } from '../../support/greedy-rounding.js';
import { bruteForce, header, randomCovariance } from '../../support/problems.js';
import { scratchFolder } from '../../support/scratch.js';

function sharesSpec({ seed = 1, assets = 3, ...rest }: Record<string, unknown>) {
  const random = new Random(seed);
  const each = (draw) => range(assets).map(draw);
  const figures = {
    prices: each(() => 20 + random.below(9000) / 100),
    returns: each(() => 0.08 + 0.1 * random.normal()),
    covariance: randomCovariance(random, assets, 0.04),
  };
  return { ...header, model: 'shares', assets: each((n) => `A${n}`), cash: 400, ...figures, ...rest };
}

const small = fc
  .record({
    seed: fc.nat(),
    assets: fc.integer({ min: 1, max: 4 }),
    riskAversion: fc.constantFrom(0, 3, 50),
    fee: fc.constantFrom(0, 0.01),
    fixedFee: fc.constantFrom(0, 4),
    held: fc.boolean(),
  })
  .map(({ held, ...shape }) =>
    parseProblem(
      sharesSpec({
        ...shape,
        ...(held && { cash: 100, initial: range(shape.assets).map((n) => (shape.seed + n) % 4) }),
      }),
    ),
  );

test('the objective, the orders and the cash are those of the formulas, with lots and odd shares', async () => {
  const spec = sharesSpec({
    cash: 3000,
    lots: [5, 1, 10],
    initial: [12, 3.5, 0],
    fee: 0.01,
    fixedFee: 2,
    riskAversion: 4,
  });
  const result = await solve(parseProblem(spec));
  const shares = spec.assets.map(
    (asset, n) => spec.initial[n] + (result.orders.find((order) => order.asset === asset)?.shares ?? 0),
  );
  const wealth = 3000 + dot(spec.initial, spec.prices);
  const w = shares.map((count, n) => (count * spec.prices[n]) / wealth);
  const fees = sum(result.orders.map(({ amount }) => 2 + 0.01 * Math.abs(amount)));
  expect(result.objective).toBeCloseTo(
    -dot(spec.returns, w) +
      2 *
        dot(
          w,
          spec.covariance.map((row) => dot(row, w)),
        ) +
      fees / wealth,
    12,
  );
  expect(result.metrics.cash).toBeCloseTo(wealth - dot(shares, spec.prices) - fees, 9);
  expect(result.metrics.cash).toBeGreaterThanOrEqual(0);
  expect(shares.map((count, n) => count % spec.lots[n])).toEqual([2, 0.5, 0]);
});

test.each(['discrete-annealing', 'exact', 'branch-and-bound'])(
  '%s equals enumeration on small cases, above a valid bound',
  (solver) =>
    fc.assert(
      fc.asyncProperty(small, async (problem) => {
        const [result, optimum] = [await solve(problem, { solver, bound: false }), bruteForce(problem)];
        expect(result).toMatchObject({ violations: [], objective: expect.closeTo(optimum, 10) });
        expect(result.bound).toBeLessThanOrEqual(optimum + 1e-10);
      }),
      { numRuns: 60 },
    ),
);

test.each([1e4, 1e6, 1e8])(
  'at a budget of %d it is no worse than greedy rounding, and never overspends',
  async (cash) => {
    const problem = prepare(syntheticMarket({ years: 2 }), { model: 'shares', cash });
    const [result, relaxed] = [await solve(problem), await solve(problem, { solver: 'relaxation' })];
    expect(result.details.chosen).toBe('discrete-annealing');
    expect(result.objective).toBeLessThanOrEqual(
      objective(problem, greedyRounding(problem, relaxed.details.continuousHoldings[0])),
    );
    expect(sum(result.orders.map(({ amount }) => amount))).toBeLessThanOrEqual(cash);
  },
);

test('a uniform start gets close to the warm one', async () => {
  const problem = prepare(syntheticMarket({ assets: 15, years: 2 }), { model: 'shares', cash: 1e4 });
  const [warm, uniform] = await Promise.all(
    ['warm', 'uniform'].map((start) => solve(problem, { solver: 'discrete-annealing', options: { start } })),
  );
  expect(uniform.objective).toBeCloseTo(warm.objective, 3);
});

test('QUBO solvers decline a cash limit', async () => {
  await expect(solve(parseProblem(sharesSpec({})), { solver: 'annealing' })).rejects.toThrow('no exact QUBO form');
});

test('time to target repeats a trial until it succeeds with 99% confidence', async () => {
  expect([0, 0.9, 1].map((success) => repeatedSeconds(3, success))).toEqual([null, expect.closeTo(6, 12), 3]);
  const problem = parseProblem(sharesSpec({ assets: 4, cash: 900 }));
  const { points, chosen, seconds } = await timeToTarget(problem, {
    solver: 'discrete-annealing',
    options: { start: 'uniform', steps: 10 },
    grid: { runs: [1, 300] },
    trials: 10,
  });
  expect(points[0].success).toBeLessThan(points[1].success);
  const quickest = points.toSorted((a, b) => (a.seconds ?? Infinity) - (b.seconds ?? Infinity))[0];
  expect(chosen.options).toEqual(quickest.options);
  expect(seconds).toBe(repeatedSeconds(chosen.trialSeconds, chosen.success));
});

test('from a file of holdings to a list of orders, on the command line', async () => {
  const cwd = scratchFolder({ 'held.csv': 'Symbol,Quantity\nEQUITY-01,120\nBOND-02,40\n' });
  await tensorfolio(
    [
      'prepare',
      '--model',
      'shares',
      '--holdings',
      'held.csv',
      '--cash',
      '500',
      '--fixed-fee',
      '5',
      '--estimator',
      'ledoit-wolf',
      '--output',
      'p.json',
    ],
    { cwd },
  );
  expect((await tensorfolio(['solve', join(cwd, 'p.json')])).stdout).toMatch(
    /Orders at[^]*sell +EQUITY-01[^]*buy[^]*Synthetic/,
  );
});
