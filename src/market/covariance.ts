import { dot, mean } from '../core/arrays.js';

/** Sample covariance (divisor n − 1) of entries `start` … `end` − 1 of each series. Row-major, exactly symmetric. */
export function covariance(series: Float64Array[], start: number, end: number): Float64Array {
  if (!(start >= 0 && end - start >= 2) || series.some((values) => values.length < end))
    throw new RangeError(`A covariance needs 2 or more entries within each series, not ${start} … ${end - 1}.`);
  const size = series.length;
  const centred = series.map((values) => {
    const window = values.subarray(start, end);
    const centre = mean(window);
    return window.map((value) => value - centre);
  });
  const matrix = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      matrix[i * size + j] = matrix[j * size + i] = dot(centred[i], centred[j]) / (end - start - 1);
    }
  }
  return matrix;
}
