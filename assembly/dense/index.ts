// Cholesky factors of symmetric matrices, in rows of `step` doubles, a multiple of four. Entries above the diagonal
// and in the padding are kept at zero, so that whole vectors can be taken.
import { at, get, set } from '../shared/memory';
import { addScaled, clear, dot } from '../shared/vectors';

export { allocate } from '../shared/memory';

/** factor ← the L with L Lᵀ = matrix + shift · 1, its diagonal moved to `pivots`. False if there is none. */
export function factorise(matrix: usize, size: i32, step: i32, shift: f64, factor: usize, pivots: usize): bool {
  for (let i = 0; i < size; i++) {
    const row = at(factor, i * step);
    clear(row, step);
    for (let j = 0; j < i; j++)
      set(row, j, (get(matrix, i * step + j) - dot(row, at(factor, j * step), j)) / get(pivots, j));
    const square = get(matrix, i * step + i) + shift - dot(row, row, i);
    if (!(square > 0)) return false;
    set(pivots, i, Math.sqrt(square));
  }
  return true;
}

/** x ← (L Lᵀ)⁻¹ x */
export function solve(factor: usize, pivots: usize, size: i32, step: i32, x: usize): void {
  for (let i = 0; i < size; i++) set(x, i, (get(x, i) - dot(at(factor, i * step), x, i)) / get(pivots, i));
  for (let i = size - 1; i >= 0; i--) {
    set(x, i, get(x, i) / get(pivots, i));
    addScaled(x, -get(x, i), at(factor, i * step), i);
  }
}

export function multiply(matrix: usize, size: i32, step: i32, x: usize, out: usize): void {
  for (let i = 0; i < size; i++) set(out, i, dot(at(matrix, i * step), x, size));
}
