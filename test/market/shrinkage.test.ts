import { expect, test } from 'vitest';
import { shrunkMeans } from '../../src/market/shrinkage.js';

// The two means differ by 0.4, and in one year their difference has the variance 0.05 + 0.05 − 2 · 0.01 = 0.08.
const moments = { returns: Float64Array.of(0.3, -0.1), covariance: Float64Array.of(0.05, 0.01, 0.01, 0.05) };

test.each([
  [1, undefined, [0.2, 0]],
  [5, undefined, [0.28, -0.08]],
  [0.1, undefined, [0.1, 0.1]],
  [1, 0, [0.3, -0.1]],
])('after %d years, with a share of %s, the means become %j', (years, share, means) => {
  expect(shrunkMeans(moments, years, share)).toEqual(means.map((value) => expect.closeTo(value, 12)));
});
