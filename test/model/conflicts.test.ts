import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { casesRuleOut } from '../../src/model/conflicts/branching.js';
import { requirementsOf } from '../../src/model/conflicts/requirements.js';
import { dynamicConflict } from '../../src/problems/dynamic/constraints.js';
import { namedRules } from '../../src/problems/dynamic/named-rules.js';
import { parseProblem } from '../../src/problems/parse.js';
import { enumerated, mandateSpec } from '../support/mandate.js';
import { dynamicSpec } from '../support/problems.js';

const FINE = { periods: 1, bits: 14, budget: 10_000 };

/** Limits so tight that many of the problems have no plan. */
function tightSpec(seed) {
  const random = new Random(seed, 9);
  const groups = range(3).map((k) => ({
    name: `G${k}`,
    assets: random
      .shuffle(range(5))
      .slice(0, 2)
      .map((n) => `A${n}`),
    min: random.below(4) / 10,
    max: (4 + random.below(6)) / 10,
  }));
  return parseProblem(mandateSpec(seed, { periods: 1, groups })).spec;
}

test('splitting cases never rules out a problem that has a plan, and rules out nearly all that have none', () => {
  const outcomes = range(300).map((seed) => {
    const problem = parseProblem(tightSpec(seed));
    const isRuledOut = casesRuleOut(problem, requirementsOf(problem), { steps: 1e7 });
    return { isRuledOut, isEmpty: enumerated(problem.spec) === Infinity };
  });
  const empty = outcomes.filter(({ isEmpty }) => isEmpty);
  expect(outcomes.filter(({ isRuledOut, isEmpty }) => isRuledOut && !isEmpty)).toEqual([]);
  expect(empty.length).toBeGreaterThan(30);
  expect(empty.filter(({ isRuledOut }) => isRuledOut).length).toBeGreaterThan(0.95 * empty.length);
});

test('by enumeration, the limits that are named have no plan, and any fewer of them have one', () =>
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const spec = tightSpec(seed);
      const conflict = dynamicConflict(spec);
      expect(conflict !== undefined).toBe(enumerated(spec) === Infinity);
      if (!conflict) return;
      const isNamed = ({ name }) => conflict.limits.includes(name);
      const least = namedRules(spec).reduce((some, rule) => (isNamed(rule) ? some : rule.without(some)), spec);
      expect(enumerated(least)).toBe(Infinity);
      for (const rule of namedRules(spec).filter(isNamed))
        expect(enumerated(rule.without(least))).toBeLessThan(Infinity);
    }),
  ));

const sectors = (assets, count, limits) =>
  range(count).map((k) => ({
    name: `S${k}`,
    assets: range(assets).flatMap((n) => (n % count === k ? [`A${n}`] : [])),
    ...limits,
  }));

test.each([
  [
    { assets: 6, maxAssets: 2, groups: sectors(6, 3, { min: 0.1, max: 0.5 }) },
    ['number of assets', 'group S0', 'group S1', 'group S2'],
    'at most 2 assets; 10% to 50% in S0',
  ],
  [
    { assets: 200, maxAssets: 7, minWeight: 0.01, bands: { max: 0.4 }, groups: sectors(200, 8, { min: 0.02 }) },
    ['number of assets', ...range(8).map((k) => `group S${k}`)],
    'at least 2% in S7',
  ],
  [
    { assets: 5, minWeight: 0.4, bands: { max: 0.3 } },
    ['minimum weight', 'ceiling'],
    'the minimum weight of 40%; the ceiling of 30% for each asset',
  ],
  // Two assets hold too little, and three too much.
  [{ assets: 100, minWeight: 0.35, bands: { max: 0.45 } }, ['minimum weight', 'ceiling'], 'fully invested'],
  [
    {
      assets: 60,
      minWeight: 0.08,
      maxAssets: 20,
      groups: sectors(60, 4, { min: 0.01 }).with(0, { name: 'X', assets: ['A0', 'A4'], min: 0.02, max: 0.06 }),
    },
    ['minimum weight', 'group X'],
    '2% to 6% in X',
  ],
  [{ assets: 30, maxAssets: 15, tenFiveForty: true }, ['number of assets', 'weights over 5%'], '10-5-40'],
  [{ assets: 9, maxAssets: 8, bands: { min: 0.01 } }, ['number of assets', 'floor'], 'the floor of 1% for each asset'],
])('a conflict in basis points is named in the words of its limits: %#', (keys, limits, words) => {
  const { spec } = parseProblem(dynamicSpec({ ...FINE, ...keys }));
  expect(dynamicConflict(spec)).toEqual({ limits, reason: expect.stringContaining(words) });
});
