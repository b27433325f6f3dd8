import { covariance as reference, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { range } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { covariance } from '../../src/market/covariance.js';

test('agrees with ml-matrix over a window, and is exactly symmetric', () => {
  const random = new Random(1);
  const series = range(4).map(() => Float64Array.from(range(30), () => random.normal()));
  const expected = reference(new Matrix(series.map((values) => [...values.subarray(5, 25)])).transpose());
  const matrix = covariance(series, 5, 25);
  expect([...matrix]).toEqual(expected.to1DArray().map((value) => expect.closeTo(value, 12)));
  for (const i of range(4)) for (const j of range(4)) expect(matrix[4 * i + j]).toBe(matrix[4 * j + i]);
});

test('a large mean costs no accuracy', () => {
  expect(covariance([Float64Array.of(1e9 + 1, 1e9 + 2, 1e9 + 3)], 0, 3)).toEqual(Float64Array.of(1));
});

test.each([
  [0, 1],
  [-1, 2],
  [1, 4],
])('refuses the window %d to %d of three entries', (start, end) => {
  expect(() => covariance([Float64Array.of(1, 2, 3)], start, end)).toThrow(RangeError);
});
