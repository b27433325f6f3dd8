import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range, sum, toRows } from '../../../src/core/arrays.js';
import { syntheticMarket } from '../../../src/market/synthetic.js';
import { objective, termValues } from '../../../src/model/score.js';
import { trajectoryProblem } from '../../../src/model/trajectory.js';
import { parseProblem } from '../../../src/problems/parse.js';
import { prepare } from '../../../src/problems/prepare.js';
import { encode } from '../../../src/qubo/encode.js';
import { energy } from '../../../src/qubo/qubo.js';
import { solve } from '../../../src/catalogue/solve.js';
import { bitsOf, bruteForce, dynamic, dynamicSpec, isFeasible } from '../../support/problems.js';

/** The 10-5-40 rule needs 16 assets, too many to enumerate, so these have the same kind of limit in small numbers. */
const concentrated = (problem) =>
  trajectoryProblem({
    ...problem,
    limits: [...problem.limits, { name: 'large', kind: 'concentration', threshold: 1, min: 0, max: 2 }],
  });

const ruled = fc
  .record({
    seed: fc.nat(),
    periods: fc.integer({ min: 1, max: 2 }),
    initial: fc.constantFrom(undefined, [0, 0.5, 2.5]),
    marketImpact: fc.constantFrom(undefined, 0.3, [0.5, 0, 0.1]),
    tradeCost: fc.constantFrom({ quadratic: 0.02 }, { linear: 0.04 }, { linear: [0.1, 0, 0.02], quadratic: 0.01 }),
    bands: fc.constantFrom({ max: 0.7 }, { min: [0, 0.3, 0], max: [0.7, 0.7, 0.4] }),
    concentration: fc.boolean(),
  })
  .map(({ concentration, ...shape }) => {
    const problem = dynamic({ ...shape, assets: 3, bits: 2, budget: 3 });
    return concentration ? concentrated(problem) : problem;
  });

test.each([undefined, [1, 0.5, 2.5]])(
  'market impact and linear fees are their formulas, from initial holdings %j',
  (initial) => {
    const [rates, fees, plan] = [[0.5, 0.2, 0.1], [0.01, 0.02, 0.03], Int32Array.of(3, 1, 0, 0, 2, 2, 1, 3, 0)];
    const terms = termValues(
      dynamic({ periods: 3, bits: 2, budget: 4, initial, marketImpact: rates, tradeCost: { linear: fees } }),
      plan,
    );
    const rows = [...(initial ? [initial] : []), ...toRows(plan, 3)].map((row) => row.map((units) => units / 4));
    const overTrades = (cost) => sum(rows.slice(1).flatMap((row, t) => row.map((w, n) => cost(w - rows[t][n], w, n))));
    expect(terms.impact).toBeCloseTo(
      overTrades((change, w, n) => -change * rates[n] * w),
      12,
    );
    expect(terms.trading).toBeCloseTo(
      overTrades((change, _, n) => fees[n] * Math.abs(change)),
      12,
    );
  },
);

test("by enumeration, the QUBO's ground state is the optimum, and a feasible plan's own bits give its objective", () =>
  fc.assert(
    fc.property(ruled, (problem) => {
      const { qubo, decode, bitsOf: bitsOfPlan } = encode(problem);
      let ground = { value: Infinity, bits: [] };
      for (let state = 0; state < 2 ** qubo.size; state++) {
        const bits = bitsOf(state, qubo.size);
        const value = energy(qubo, bits);
        if (value < ground.value) ground = { value, bits };
      }
      const plan = decode(ground.bits);
      expect(isFeasible(problem, plan)).toBe(true);
      for (const value of [ground.value, objective(problem, plan), energy(qubo, bitsOfPlan(plan))])
        expect(value).toBeCloseTo(bruteForce(problem), 9);
    }),
    { numRuns: 40 },
  ));

test.each(['exact', 'pooled-search', 'branch-and-bound', 'mps'])('%s honours the rules', (solver) =>
  fc.assert(
    fc.asyncProperty(
      ruled.filter((problem) => solver !== 'mps' || problem.limits.length === 1),
      async (problem) => {
        expect(await solve(problem, { solver, bound: false })).toMatchObject({
          violations: [],
          objective: expect.closeTo(bruteForce(problem), 9),
        });
      },
    ),
    { numRuns: 40 },
  ),
);

test('a plan under the 10-5-40 rule keeps it, in weights', async () => {
  const problem = prepare(syntheticMarket({ assets: 24 }), {
    size: '1x4x3x40',
    clusters: 'all',
    tenFiveForty: true,
    linearFees: true,
  });
  const { holdings, gap } = await solve(problem);
  for (const weights of holdings.map((row) => row.map((units) => units / 40))) {
    expect(Math.max(...weights)).toBe(0.1);
    expect(sum(weights.filter((w) => w > 0.05))).toBeLessThanOrEqual(0.4 + 1e-12);
    expect(sum(weights)).toBeCloseTo(1, 12);
  }
  expect(gap).toBeGreaterThanOrEqual(0);
});

test.each([
  [{ assets: 15, bits: 2, budget: 20, tenFiveForty: true }, 'tenFiveForty: the assets can hold at most 95%'],
  [{ bits: 3, budget: 10, bands: { min: 0.4 } }, 'the floors take 120% of the wealth'],
  [
    { bits: 3, budget: 10, bands: { min: 0.31, max: 0.39 } },
    'A0 is above its ceiling: in whole units it must hold at least 40% and at most 30%',
  ],
  [{ bands: { max: range(2) } }, 'bands.max: has 2 entries'],
])('impossible rules are named: %j', (shape, message) => {
  expect(() => parseProblem(dynamicSpec(shape))).toThrow(message);
});
