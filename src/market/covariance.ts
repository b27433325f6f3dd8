// Covariances of series of returns, each row-major and exactly symmetric.
import { dot, mean, range, sum } from '../core/arrays.js';
import { Cholesky } from '../core/cholesky.js';

function centred(values: Float64Array): Float64Array {
  const centre = mean(values);
  return values.map((value) => value - centre);
}

function gram(rows: Float64Array[], divisor: number): Float64Array {
  const size = rows.length;
  const matrix = new Float64Array(size * size);
  for (let i = 0; i < size; i++)
    for (let j = 0; j <= i; j++) matrix[i * size + j] = matrix[j * size + i] = dot(rows[i], rows[j]) / divisor;
  return matrix;
}

/** Sample covariance (divisor n − 1) of entries `start` … `end` − 1 of each series. */
export function covariance(series: Float64Array[], start: number, end: number): Float64Array {
  if (!(start >= 0 && end - start >= 2) || series.some((values) => values.length < end))
    throw new RangeError(`A covariance needs 2 or more entries within each series, not ${start} … ${end - 1}.`);
  return gram(
    series.map((values) => centred(values.subarray(start, end))),
    end - start - 1,
  );
}

/** The unbiased weighted covariance about the weighted mean. `weights` has one entry a day, and adds up to 1. */
export function weightedCovariance(windows: Float64Array[], weights: Float64Array): Float64Array {
  const rows = windows.map((returns) => {
    const centre = dot(weights, returns);
    return returns.map((value, day) => (value - centre) * Math.sqrt(weights[day]));
  });
  return gram(rows, 1 - dot(weights, weights));
}

/** Ledoit and Wolf (2004): the covariance with divisor n, shrunk towards its mean variance times the identity. */
export function ledoitWolf(windows: Float64Array[]): Float64Array {
  const [size, days] = [windows.length, windows[0].length];
  const rows = windows.map(centred);
  const sample = gram(rows, days);
  const target = mean(range(size).map((i) => sample[i * size + i]));
  const distance = dot(sample, sample) - size * target ** 2;
  const noise =
    (mean(range(days).map((day) => sum(rows.map((row) => row[day] ** 2)) ** 2)) - dot(sample, sample)) / days;
  const shrinkage = distance > 0 ? Math.max(0, Math.min(1, noise / distance)) : 0;
  return sample.map((value, k) => (1 - shrinkage) * value + (k % (size + 1) === 0 ? shrinkage * target : 0));
}

/** The first entry that differs from its mirror image by more than the rounding of printed numbers. */
export function firstAsymmetry(rows: readonly number[][]): [row: number, column: number] | undefined {
  for (let i = 0; i < rows.length; i++) {
    for (let j = 0; j < i; j++)
      if (Math.abs(rows[i][j] - rows[j][i]) > 1e-6 * Math.sqrt(Math.abs(rows[i][i] * rows[j][j]))) return [i, j];
  }
  return undefined;
}

/**
 * Tests by Cholesky factorisation, with a thousandth of the mean variance on the diagonal to allow for rounded entries.
 */
export function isSemidefinite(matrix: Float64Array): boolean {
  const size = Math.sqrt(matrix.length);
  const allowance = 1e-3 * mean(range(size).map((n) => Math.abs(matrix[n * size + n]))) || 1e-300;
  const factor = new Cholesky();
  return range(size).every((i) => factor.append((j) => matrix[i * size + j] + (i === j ? allowance : 0)));
}
