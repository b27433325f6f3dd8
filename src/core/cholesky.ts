import { dot } from './arrays.js';

/**
 * The Cholesky factor L of a symmetric matrix M = L Lᵀ that is given row by row. Unlike assembly/dense it needs no
 * kernel, so it also works while files are read, when a page has loaded none; and its last rows can be replaced.
 */
export class Cholesky {
  private readonly rows: Float64Array[] = [];

  /**
   * Adds row i of M, whose entries are `entry(0)` … `entry(i)`, and gives whether M is still positive definite. The square
   * of the new pivot is raised to at least `floor`, so with a positive one the factor stays usable either way.
   */
  append(entry: (column: number) => number, floor = 0): boolean {
    const last = this.rows.length;
    const row = new Float64Array(last + 1);
    this.rows.forEach((above, j) => (row[j] = (entry(j) - dot(above, row)) / above[j]));
    const square = entry(last) - dot(row, row);
    row[last] = Math.sqrt(Math.max(floor, square));
    this.rows.push(row);
    return square > 0;
  }

  /** Keeps only the first `size` rows and columns of M. */
  truncate(size: number): void {
    this.rows.length = size;
  }

  /** M⁻¹ b */
  solve(b: ArrayLike<number>): Float64Array {
    const { rows } = this;
    const x = new Float64Array(rows.length);
    rows.forEach((row, k) => (x[k] = (b[k] - dot(row, x)) / row[k]));
    for (let k = rows.length - 1; k >= 0; k--) {
      x[k] /= rows[k][k];
      for (let j = 0; j < k; j++) x[j] -= rows[k][j] * x[k];
    }
    return x;
  }
}
