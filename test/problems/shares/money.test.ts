// Money at the ends of the cash limit, against arithmetic in whole millionths.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range } from '../../../src/core/arrays.js';
import { fromPercent } from '../../../src/core/decimal.js';
import { parseProblem, score, solve } from '../../../src/index.js';
import { objective } from '../../../src/model/score.js';
import { header } from '../../support/problems.js';

const specOf = (prices: number[], rest: object) => ({
  ...header,
  model: 'shares',
  assets: prices.map((_, n) => `A${n}`),
  prices,
  returns: prices.map((_, n) => 0.9 - 0.1 * n),
  covariance: prices.map((_, i) => prices.map((_, j) => (i === j ? 0.001 : 0))),
  ...rest,
});

const SOLVERS = ['exact', 'branch-and-bound', 'discrete-annealing', 'pooled-search'];

test.each(SOLVERS)('%s buys ten shares at 10.06 with 100.60, and nine with the least bit less', async (solver) => {
  const best = (rest) => solve(parseProblem(specOf([10.06], rest)), { solver });
  for (const maxCash of [undefined, 1, 0])
    expect(await best({ cash: 100.6, maxCash })).toMatchObject({
      holdings: [[10]],
      violations: [],
      orders: [{ amount: 100.6 }],
      metrics: { cash: 0 },
    });
  expect((await best({ cash: 100.59999999999998 })).holdings).toEqual([[9]]);
  expect((await best({ cash: 100.59999999999998, maxCash: 1 })).status).toBe('infeasible');
});

test('a miss too small for floating point is still a miss', async () => {
  const problem = parseProblem(specOf([1e6, 1e-12], { cash: 1e6, lots: [1, 1e9], fee: [0, 0], fixedFee: 1e-14 }));
  expect((await score(problem, { holdings: [[1, 0]] }, { bound: false })).violations).toHaveLength(1);
});

test('a percentage is the decimal that it spells', () => {
  expect([0.07, 0.35, 1e-7].map(fromPercent)).toEqual([0.0007, 0.0035, 1e-9]);
});

const asset = fc.record({
  cents: fc.integer({ min: 900, max: 4000 }),
  basisPoints: fc.constantFrom(0, 7, 35),
  lot: fc.constantFrom(1, 1, 3),
  held: fc.nat(2),
  wanted: fc.nat(3),
});

/** Cases whose cash is what some portfolio takes, or a millionth beside that. */
const boundaries = fc.record({
  assets: fc.array(asset, { minLength: 1, maxLength: 3 }),
  fixedCents: fc.constantFrom(0, 99),
  scale: fc.constantFrom(1n, 1n, 100_003n),
  spare: fc.constantFrom(0n, 1_010_000n),
  off: fc.constantFrom(-1n, 0n, 0n, 1n),
});

test('what is feasible, the optimum and the cash left are those of integer arithmetic', () =>
  fc.assert(
    fc.asyncProperty(boundaries, async ({ assets, fixedCents, scale, spare, off }) => {
      const outlay = (units: number[]): bigint =>
        assets.reduce((total, { cents, basisPoints, lot, held }, n) => {
          const amount = BigInt((units[n] - held) * lot * cents) * scale;
          const fee = (amount < 0n ? -amount : amount) * BigInt(basisPoints) + BigInt(10_000 * fixedCents);
          return amount === 0n ? total : total + 10_000n * amount + fee;
        }, 0n);
      const cash = outlay(assets.map(({ wanted }) => wanted)) + spare + off;
      fc.pre(cash > 0n);
      const money = (millionths: bigint): number => Number(`${millionths}e-6`);
      const problem = parseProblem(
        specOf(
          assets.map(({ cents }) => money(10_000n * BigInt(cents) * scale)),
          {
            cash: money(cash),
            maxCash: money(spare),
            fee: assets.map(({ basisPoints }) => Number(`${basisPoints}e-4`)),
            fixedFee: fixedCents / 100,
            lots: assets.map(({ lot }) => lot),
            initial: assets.map(({ held, lot }) => held * lot),
          },
        ),
      );
      const feasible = [...problem.upper]
        .reduce((heads, most) => heads.flatMap((head) => range(most + 2).map((units) => [...head, units])), [[]])
        .filter((units) => outlay(units) <= cash && outlay(units) >= cash - spare);
      const optimum = Math.min(...feasible.map((units) => objective(problem, Int32Array.from(units))));

      const wanted = assets.map(({ wanted }) => wanted);
      const { violations } = await score(problem, { holdings: [wanted] }, { bound: false });
      expect(violations.length === 0).toBe(feasible.some((units) => `${units}` === `${wanted}`));
      for (const solver of ['exact', 'branch-and-bound']) {
        const result = await solve(problem, { solver, bound: false });
        expect(result.status, solver).toBe(feasible.length > 0 ? 'optimal' : 'infeasible');
        if (feasible.length === 0) continue;
        expect(result.objective, solver).toBeCloseTo(optimum, 9);
        expect(result.metrics.cash).toBe(money(cash - outlay(result.holdings[0])));
      }
    }),
    { numRuns: 150 },
  ));
