import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../src/core/errors.js';
import { parseJson } from '../../../src/core/json.js';
import { periodCost } from '../../../src/model/costs.js';
import { PortfolioList } from '../../../src/model/portfolio-list.js';
import { countPortfolios } from '../../../src/model/portfolios.js';
import { objective, violations } from '../../../src/model/score.js';
import { parseProblem } from '../../../src/problems/parse.js';
import { reportPlan } from '../../../src/solver/result.js';
import { dynamic, dynamicSpec, everyPlan, header, isFeasible, smallDynamic } from '../../support/problems.js';

const byHand = {
  ...header,
  model: 'dynamic',
  assets: ['a', 'b'],
  periods: ['one', 'two'],
  members: [['x'], ['y', 'z']],
  budget: 4,
  bits: 2,
  riskAversion: 10,
  tradeCost: { quadratic: 0.02 },
  returns: [
    [0.08, 0.04],
    [-0.04, 0.12],
  ],
  covariances: [
    [
      [0.04, 0.01],
      [0.01, 0.02],
    ],
    [
      [0.01, 0],
      [0, 0.03],
    ],
  ],
};

test('terms, Sharpe, profit and unfolding, worked by hand', () => {
  // Weights (¾, ¼) then (½, ½): returns 0.07 and 0.04, variances 0.0275 and 0.01, |Δw|² = ⅛.
  const report = reportPlan(parseProblem(byHand), Int32Array.of(3, 1, 2, 2));
  expect(report.terms).toEqual({
    return: expect.closeTo(-0.11, 12),
    risk: expect.closeTo(5 * 0.0375, 12),
    trading: expect.closeTo(0.0025, 12),
  });
  expect(report.metrics).toEqual({
    sharpe: expect.closeTo(0.11 / Math.sqrt(0.0375), 12),
    sharpeAfterFees: expect.closeTo(0.1075 / Math.sqrt(0.0375), 12),
    profit: expect.closeTo(0.1075, 12),
    volatility: expect.closeTo(Math.sqrt(0.0375), 12),
    fees: expect.closeTo(0.0025, 12),
  });
  expect(report.unfolded).toEqual({
    assets: ['x', 'y', 'z'],
    weights: [
      [0.75, 0.125, 0.125],
      [0.5, 0.25, 0.25],
    ],
  });
});

test('initial holdings make the first period pay for its trades', () => {
  const plan = Int32Array.of(3, 1, 2, 2);
  const extra = objective(parseProblem({ ...byHand, initial: [0, 4] }), plan) - objective(parseProblem(byHand), plan);
  expect(extra).toBeCloseTo(0.02 * 2 * 0.75 ** 2, 12);
});

test('violations name the period and the limit', () => {
  expect(violations(parseProblem(byHand), Int32Array.of(4, 0, 1, 2))).toEqual([
    { period: 'one', limit: 'units of a', value: 4, min: 0, max: 3 },
    { period: 'two', limit: 'budget', value: 3, min: 4, max: 4 },
  ]);
});

test('the list of portfolios holds exactly the feasible ones, with their costs', () =>
  fc.assert(
    fc.property(
      smallDynamic().filter((spec) => spec.periods.length === 1),
      (spec) => {
        const problem = parseProblem(spec);
        const feasible = [];
        for (const plan of everyPlan(problem)) if (isFeasible(problem, plan)) feasible.push(plan.join());
        const list = new PortfolioList(problem);
        expect(countPortfolios(problem)).toBe(feasible.length);
        expect(feasible.map((_, s) => list.at(s).join()).sort()).toEqual(feasible.sort());
        list
          .search(0)
          .cost.forEach((cost, s) => expect(cost).toBeCloseTo(periodCost(problem.costs, 0, list.at(s)), 12));
      },
    ),
  ));

test('XXL has 143,088 portfolios a period: C(22, 7) − 8 · C(14, 7)', () => {
  expect(countPortfolios(dynamic({ assets: 8, bits: 3, budget: 15 }))).toBe(170544 - 8 * 3432);
});

test.each([
  [{ riskAversoin: 1 }, 'p.json: riskAversoin: this key is unknown. Write "riskAversion"'],
  [{ tradeCost: { quadratc: 1 } }, 'tradeCost.quadratc: this key is unknown. Write "quadratic"'],
  [{ returns: [[0, 0], [0]] }, 'returns[1]: has 1 entries, but there are 2 assets'],
  [
    {
      returns: [
        [0, NaN],
        [0, 0],
      ],
    },
    'returns[0][1]: found NaN',
  ],
  [
    {
      covariances: [
        [
          [1, 0.5],
          [0.2, 1],
        ],
        [
          [1, 0],
          [0, 1],
        ],
      ],
    },
    'covariances[0][1][0]: is 0.2, but its mirror image',
  ],
  [{ budget: 7 }, 'budget: 2 assets of 2 bits can hold at most 6 units'],
  [{ budget: undefined }, 'budget: this is missing'],
  [{ assets: ['a', 'a'] }, 'assets[1]: "a" appears twice'],
  [{ version: 2 }, 'version: this release reads version 1 only. Upgrade'],
  [{ model: 'dinamic' }, 'Write "dynamic"'],
])('a faulty file is refused by its path: %j', (change, message) => {
  expect(() => parseProblem({ ...byHand, ...change }, 'p.json')).toThrow(message);
});

test("Python's NaN is named by its path, and broken JSON by its line", () => {
  const text = JSON.stringify(byHand).replace('0.12', 'NaN');
  expect(() => parseProblem(parseJson(text))).toThrow('returns[1][1]: found NaN');
  expect(() => parseJson('{\n"a": 1\n"b": 2}', 'p.json')).toThrow('p.json:3: this is not valid JSON');
});

test('any value under any key gives a problem or an input error', () =>
  fc.assert(
    fc.property(
      fc.constantFrom(...Object.keys(dynamicSpec()), 'initial', 'members', 'data'),
      fc.jsonValue(),
      (key, value) => {
        try {
          expect(parseProblem({ ...dynamicSpec(), [key]: value }).kind).toBe('trajectory');
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      },
    ),
    { numRuns: 1000 },
  ));
