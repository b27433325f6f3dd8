import { expect, test } from 'vitest';
import { fold, unfold } from '../../src/cluster/fold.js';

test("a cluster's series is its members' mean", () => {
  const series = [Float64Array.of(1, 2), Float64Array.of(7, 9), Float64Array.of(3, 6), Float64Array.of(99, 99)];
  expect(fold(series, [[0, 2], [1]])).toEqual([Float64Array.of(2, 4), Float64Array.of(7, 9)]);
});

test("a cluster's weight is split equally", () => {
  expect(
    unfold(
      [
        [0.5, 0.5],
        [0, 1],
      ],
      [['A', 'C'], ['B']],
    ),
  ).toEqual({
    assets: ['A', 'C', 'B'],
    weights: [
      [0.25, 0.25, 0.5],
      [0, 0, 1],
    ],
  });
});
