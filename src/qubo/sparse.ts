import { finish, inSlices, type Work } from '../core/work.js';

/** A symmetric matrix with an empty diagonal, by rows. Each pair (i, j) is stored in both rows, columns ascending. */
export interface Sparse {
  /** Row i is entries start[i] … start[i + 1] − 1. */
  start: Int32Array;
  column: Int32Array;
  value: Float64Array;
}

/** Roughly what it takes to put one entry in its row, or to sort and merge it there. */
const ENTRY_NANOSECONDS = 20;

/** Collects off-diagonal entries in any order; repeated pairs add up. */
export class SparseBuilder {
  private ends = new Int32Array(128);
  private values = new Float64Array(64);
  private count = 0;

  add(i: number, j: number, value: number): void {
    if (value === 0) return;
    if (this.count === this.values.length) {
      const [ends, values] = [new Int32Array(4 * this.count), new Float64Array(2 * this.count)];
      ends.set(this.ends);
      values.set(this.values);
      [this.ends, this.values] = [ends, values];
    }
    this.ends[2 * this.count] = i;
    this.ends[2 * this.count + 1] = j;
    this.values[this.count++] = value;
  }

  build(size: number): Sparse {
    return finish(this.building(size));
  }

  *building(size: number): Work<Sparse> {
    const { ends, values, count } = this;
    const start = new Int32Array(size + 1);
    for (let k = 0; k < 2 * count; k++) start[ends[k] + 1]++;
    for (let i = 0; i < size; i++) start[i + 1] += start[i];
    const column = new Int32Array(2 * count);
    const value = new Float64Array(2 * count);
    const filled = start.slice();
    yield* inSlices(2 * count, ENTRY_NANOSECONDS, (first, end) => {
      for (let k = first; k < end; k++) {
        column[filled[ends[k]]] = ends[k ^ 1];
        value[filled[ends[k]]++] = values[k >> 1];
      }
    });

    // Sort and merge each row in place; the rows only shrink.
    const row = new Float64Array(size);
    let kept = 0;
    const merge = (i: number): void => {
      const [from, to] = [start[i], start[i + 1]];
      start[i] = kept;
      let isSorted = true;
      for (let k = from; k < to; k++) {
        row[column[k]] += value[k];
        if (k > from && column[k] < column[k - 1]) isSorted = false;
      }
      if (!isSorted) column.subarray(from, to).sort();
      for (let k = from; k < to; k++) {
        const j = column[k];
        if (row[j] === 0) continue;
        column[kept] = j;
        value[kept++] = row[j];
        row[j] = 0;
      }
    };
    yield* inSlices(size, ENTRY_NANOSECONDS * (1 + (2 * count) / size), (first, end) => {
      for (let i = first; i < end; i++) merge(i);
    });
    start[size] = kept;
    return { start, column: column.slice(0, kept), value: value.slice(0, kept) };
  }
}

export function entryOf({ start, column, value }: Sparse, row: number, other: number): number {
  const place = column.subarray(start[row], start[row + 1]).indexOf(other);
  return place < 0 ? 0 : value[start[row] + place];
}

/** Visits each pair once, with i < j, in row order. */
export function forEachPair(
  { start, column, value }: Sparse,
  visit: (i: number, j: number, value: number) => void,
): void {
  for (let i = 0; i + 1 < start.length; i++) {
    for (let k = start[i]; k < start[i + 1]; k++) if (column[k] > i) visit(i, column[k], value[k]);
  }
}

/** Σ_{i<j} M_ij x_i x_j */
export function pairSum({ start, column, value }: Sparse, x: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < x.length; i++) {
    if (x[i] === 0) continue;
    let row = 0;
    for (let k = start[i]; k < start[i + 1] && column[k] < i; k++) row += value[k] * x[column[k]];
    total += x[i] * row;
  }
  return total;
}

/** One row of the matrix, times a vector. */
export function rowSum({ start, column, value }: Sparse, row: number, x: Float64Array): number {
  let total = 0;
  for (let k = start[row]; k < start[row + 1]; k++) total += value[k] * x[column[k]];
  return total;
}
