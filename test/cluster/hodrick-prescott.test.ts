import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { hodrickPrescott } from '../../src/cluster/hodrick-prescott.js';
import { range } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { needPython, runPython } from '../support/python.js';

function walk(length: number): Float64Array {
  const random = new Random(length);
  let level = 0;
  return Float64Array.from(range(length), () => (level += 0.01 * random.normal()));
}

const near = (values: ArrayLike<number>) => Array.from(values, (value) => expect.closeTo(value, 8));

test.each([
  [3, 1],
  [4, 0.1],
  [5, 1600],
  [80, 1e5],
])('%d points with λ = %d solve (I + λDᵀD) τ = y', (length, smoothing) => {
  const series = walk(length);
  const difference = new Matrix(range(length - 2).map((row) => range(length).map((t) => [1, -2, 1][t - row] ?? 0)));
  const system = difference.transpose().mmul(difference).mul(smoothing).add(Matrix.eye(length));
  expect([...hodrickPrescott(series, smoothing)]).toEqual(
    near(solve(system, Matrix.columnVector([...series])).to1DArray()),
  );
});

test('lines, short series and λ = 0 are left alone', () => {
  const line = Float64Array.from(range(50), (t) => 3 - t / 4);
  expect(hodrickPrescott(line, 1e5)).toEqual(line);
  for (const length of [0, 1, 2]) expect(hodrickPrescott(walk(length), 1e5)).toEqual(walk(length));
  expect(hodrickPrescott(walk(9), 0)).toEqual(walk(9));
});

test('a huge λ gives the least-squares line', () => {
  // The line nearest to t² on 0 … 4 is 4t − 2.
  expect([...hodrickPrescott(Float64Array.of(0, 1, 4, 9, 16), 1e30)]).toEqual(near([-2, 2, 6, 10, 14]));
});

test('agrees with statsmodels', (context) => {
  needPython(context, 'statsmodels');
  const series = walk(2000);
  const script = 'from statsmodels.tsa.filters.hp_filter import hpfilter\nresult = hpfilter(data, 1e5)[1]';
  expect([...hodrickPrescott(series, 1e5)]).toEqual(near(runPython<number[]>(script, series)));
});
