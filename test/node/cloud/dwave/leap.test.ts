import { expect, test } from 'vitest';
import { leastSeconds } from '../../../../src/node/cloud/dwave/leap.js';

test('the least time is interpolated', () => {
  expect(
    [500, 2560, 7048, 1e5].map((size) =>
      leastSeconds(
        [
          [1, 3],
          [1024, 3],
          [4096, 10],
          [10000, 40],
        ],
        size,
      ),
    ),
  ).toEqual([3, 6.5, 25, 40]);
});
