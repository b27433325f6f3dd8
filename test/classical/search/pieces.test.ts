import { expect, test } from 'vitest';
import { piecesOf } from '../../../src/classical/search/pieces.js';
import { range } from '../../../src/core/arrays.js';
import { usage } from '../../../src/model/limits/usage.js';
import { dynamic } from '../../support/problems.js';

const GROUP = { groups: [{ name: 'some', assets: ['A0', 'A3'], max: 0.3 }] };

test.each([
  ['a group', GROUP, '0-1000'],
  ['a count', { maxAssets: 5 }, '0-0 1-1000'],
  ['a minimum weight', { minWeight: 0.03, ...GROUP }, '0-0 30-1000'],
  ['a minimum weight at the ceiling', { minWeight: 0.1, bands: { max: 0.1 } }, '0-0 100-100'],
  ['a floor under the minimum weight', { minWeight: 0.03, bands: { min: 0.01, max: 1 } }, '30-1000'],
  ['a fixed holding', { maxAssets: 20, bands: { min: 0.04, max: 0.04 } }, '40-40'],
  ['10-5-40 with all of those', { tenFiveForty: true, maxAssets: 20, minWeight: 0.02, ...GROUP }, '0-0 20-50 51-100'],
])('under %s, the pieces are the allowed holdings, and give every usage', (_, mandate, ranges) => {
  const problem = dynamic({ assets: 25, periods: 1, bits: 10, budget: 1000, bands: { max: 1 }, ...mandate });
  const [own] = piecesOf(problem).pieces;
  expect(own.map(({ low, high }) => `${low}-${high}`).join(' ')).toBe(ranges);
  for (const { low, high, offsets, slopes } of own) {
    const levels = range(high - low + 1).map((step) => low + step);
    problem.limits.forEach((limit, k) =>
      expect(levels.map((units) => offsets[k] + slopes[k] * units)).toEqual(
        levels.map((units) => usage(limit, 0, units)),
      ),
    );
  }
});
