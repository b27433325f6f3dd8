// Cholesky factorisation of symmetric matrices, stored by rows `stride` doubles apart, a multiple of four. The factor's
// upper triangle and padding stay zero, so that loops can read four doubles at a time.
// It serves the relaxation, which solves with one factor thousands of times. src/core/cholesky.ts needs no kernel, and
// serves where one may not be loaded.
import { at, get, set } from '../shared/memory';
import { addScaled, clear, dot } from '../shared/vectors';

export { allocate } from '../shared/memory';

/** factor ← L, where L Lᵀ = matrix + shift · I. L's diagonal goes to `pivots`. False if not positive definite. */
export function factorise(matrix: usize, size: i32, stride: i32, shift: f64, factor: usize, pivots: usize): bool {
  for (let i = 0; i < size; i++) {
    const row = at(factor, i * stride);
    clear(row, stride);
    for (let j = 0; j < i; j++)
      set(row, j, (get(matrix, i * stride + j) - dot(row, at(factor, j * stride), j)) / get(pivots, j));
    const square = get(matrix, i * stride + i) + shift - dot(row, row, i);
    if (!(square > 0)) return false;
    set(pivots, i, Math.sqrt(square));
  }
  return true;
}

/** x ← (L Lᵀ)⁻¹ x */
export function solve(factor: usize, pivots: usize, size: i32, stride: i32, x: usize): void {
  for (let i = 0; i < size; i++) set(x, i, (get(x, i) - dot(at(factor, i * stride), x, i)) / get(pivots, i));
  for (let i = size - 1; i >= 0; i--) {
    set(x, i, get(x, i) / get(pivots, i));
    addScaled(x, -get(x, i), at(factor, i * stride), i);
  }
}

export function multiply(matrix: usize, size: i32, stride: i32, x: usize, out: usize): void {
  for (let i = 0; i < size; i++) set(out, i, dot(at(matrix, i * stride), x, size));
}
