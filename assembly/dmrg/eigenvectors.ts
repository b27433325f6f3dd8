import { at, get, set } from '../shared/memory';
import { addScaled, clear, dot, rotate, scale } from '../shared/vectors';
import { addCombinations } from '../shared/products';

/**
 * Pivoted Cholesky: matrix ≈ Σ_k rows[k] rows[k]ᵀ, until no pivot is above `floor`. Gives the rank. A density matrix is
 * singular, so assembly/dense, which does not pivot, would fail on it or do the work of full rank.
 */
export function factorise(matrix: usize, size: i32, step: i32, floor: f64, rows: usize, remaining: usize): i32 {
  for (let i = 0; i < size; i++) set(remaining, i, get(matrix, i * step + i));
  for (let rank = 0; rank < size; rank++) {
    let pivot = 0;
    for (let i = 1; i < size; i++) if (get(remaining, i) > get(remaining, pivot)) pivot = i;
    const top = get(remaining, pivot);
    if (top <= floor) return rank;
    const row = at(rows, rank * step);
    clear(row, step);
    addCombinations(row, 0, 1, at(rows, pivot), 0, step, rows, step, rank, size);
    addScaled(row, -1, at(matrix, pivot * step), size);
    scale(row, -1 / Math.sqrt(top), size);
    for (let i = 0; i < size; i++) set(remaining, i, get(remaining, i) - get(row, i) * get(row, i));
    set(remaining, pivot, 0);
  }
  return size;
}

/**
 * Eigenvectors (into `rows`) and eigenvalues (into `values`, unsorted) of a positive semidefinite matrix, leaving out
 * what lies below `floor`. Gives their number. One-sided Jacobi on the Cholesky factor, after Veselić and Hari: it
 * costs only what the rank needs, and small eigenvalues keep their relative accuracy.
 */
export function eigenvectors(matrix: usize, size: i32, step: i32, floor: f64, rows: usize, values: usize): i32 {
  return orthogonalise(rows, factorise(matrix, size, step, floor, rows, values), size, step, values);
}

/** Turns the `rank` rows of a Cholesky factor into eigenvectors, and gives `rank`. */
export function orthogonalise(rows: usize, rank: i32, size: i32, step: i32, values: usize): i32 {
  for (let sweep = 0, unsettled = true; unsettled && sweep < 30; sweep++) {
    unsettled = false;
    for (let i = 0; i < rank; i++) set(values, i, dot(at(rows, i * step), at(rows, i * step), size));
    for (let i = 0; i < rank; i++) {
      for (let j = i + 1; j < rank; j++) {
        const a = get(values, i);
        const b = get(values, j);
        const overlap = dot(at(rows, i * step), at(rows, j * step), size);
        if (overlap * overlap <= 1e-26 * a * b) continue;
        // Convergence is quadratic, so a sweep of tiny rotations is the last.
        if (overlap * overlap > 1e-12 * a * b) unsettled = true;
        const half = (b - a) / 2;
        const tangent = overlap / (half + copysign(Math.sqrt(half * half + overlap * overlap), half));
        const cosine = 1 / Math.sqrt(1 + tangent * tangent);
        rotate(at(rows, i * step), at(rows, j * step), cosine, cosine * tangent, size);
        set(values, i, a - tangent * overlap);
        set(values, j, b + tangent * overlap);
      }
    }
  }
  for (let i = 0; i < rank; i++) {
    const row = at(rows, i * step);
    set(values, i, dot(row, row, size));
    scale(row, 1 / Math.sqrt(get(values, i)), size);
  }
  return rank;
}
