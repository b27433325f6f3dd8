/** 0, 1, …, count − 1. */
export function range(count: number): number[] {
  const numbers = [];
  for (let i = 0; i < count; i++) numbers.push(i);
  return numbers;
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** Sample variance, with divisor n − 1. */
export function variance(values: ArrayLike<number>): number {
  const centre = mean(values);
  let total = 0;
  for (let i = 0; i < values.length; i++) total += (values[i] - centre) ** 2;
  return total / (values.length - 1);
}

/** The root of a variance that rounding may have left just below 0. */
export function deviation(squared: number): number {
  return Math.sqrt(Math.max(0, squared));
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** xᵀ M x, for a row-major square matrix M. */
export function quadraticForm(matrix: ArrayLike<number>, x: ArrayLike<number>): number {
  const size = x.length;
  let total = 0;
  for (let i = 0; i < size; i++) {
    if (x[i] === 0) continue;
    let row = 0;
    for (let j = 0; j < size; j++) row += matrix[i * size + j] * x[j];
    total += x[i] * row;
  }
  return total;
}

/** Index of the first smallest value. */
export function argmin(values: ArrayLike<number>): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) if (values[i] < values[best]) best = i;
  return best;
}

export function largestMagnitude(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

/** Linearly interpolated quantile, for a share in 0 … 1. */
export function quantile(values: ArrayLike<number>, share: number): number {
  const sorted = Float64Array.from(values).sort();
  const position = share * (sorted.length - 1);
  const below = Math.floor(position);
  return sorted[below] + (position - below) * (sorted[Math.ceil(position)] - sorted[below]);
}

/** Point `step` of `steps` on a geometric path from `first` to `last`. */
export function geometric(first: number, last: number, step: number, steps: number): number {
  return steps <= 1 ? last : first * (last / first) ** (step / (steps - 1));
}

/** A row-major array as plain rows. */
export function toRows(flat: ArrayLike<number>, width: number): number[][] {
  return range(flat.length / width).map((row) => range(width).map((column) => flat[row * width + column]));
}

export function flatten(rows: readonly ArrayLike<number>[]): Float64Array {
  const width = rows[0]?.length ?? 0;
  const flat = new Float64Array(rows.length * width);
  // `set` is ten times slower on rows that came from another thread.
  rows.forEach((row, i) => {
    for (let j = 0; j < width; j++) flat[i * width + j] = row[j];
  });
  return flat;
}

/** Positions of the `count` smallest values, smallest first. */
export function smallest(values: ArrayLike<number>, count: number): number[] {
  const kept: number[] = [];
  const trim = (): void => {
    kept.sort((a, b) => values[a] - values[b]).length = Math.min(count, kept.length);
  };
  for (let i = 0, bar = Infinity; i < values.length; i++) {
    if (values[i] >= bar || kept.push(i) < 2 * count) continue;
    trim();
    bar = values[kept[count - 1]];
  }
  trim();
  return kept;
}

/** Memory that goes to another thread without a copy. A page may share memory only when it is isolated from other origins. */
export function sharedBuffer(bytes: number): ArrayBufferLike {
  return new (globalThis.SharedArrayBuffer ?? ArrayBuffer)(bytes);
}
