// Small dense algebra on padded rows.
import { at, get, set } from '../shared/memory';
import { addScaled, clear, dot, scale } from '../shared/vectors';

/**
 * out[i] += Σ_k factors[i, k] · rows[k], for i < count and k < terms, on rows of `width` doubles.
 * Steps are in doubles. Two rows of `out` are kept in registers at a time.
 */
export function addCombinations(
  out: usize,
  outStep: i32,
  count: i32,
  factors: usize,
  factorStep: i32,
  termStep: i32,
  rows: usize,
  rowStep: i32,
  terms: i32,
  width: i32,
): void {
  const nextFactor = (<usize>factorStep) << 3;
  const nextTerm = (<usize>termStep) << 3;
  const nextRow = (<usize>rowStep) << 3;
  const nextOut = (<usize>outStep) << 3;
  const bytes = (<usize>width) << 3;
  for (; count >= 2; count -= 2, out += 2 * nextOut, factors += 2 * nextFactor) {
    for (let column: usize = 0; column < bytes; column += 32) {
      const first = out + column;
      const second = first + nextOut;
      let a0 = v128.load(first);
      let a1 = v128.load(first, 16);
      let b0 = v128.load(second);
      let b1 = v128.load(second, 16);
      for (let k = terms, row = rows + column, factor = factors; k > 0; k--, row += nextRow, factor += nextTerm) {
        const x0 = v128.load(row);
        const x1 = v128.load(row, 16);
        const a = v128.load64_splat(factor);
        const b = v128.load64_splat(factor + nextFactor);
        a0 = f64x2.add(a0, f64x2.mul(a, x0));
        a1 = f64x2.add(a1, f64x2.mul(a, x1));
        b0 = f64x2.add(b0, f64x2.mul(b, x0));
        b1 = f64x2.add(b1, f64x2.mul(b, x1));
      }
      v128.store(first, a0);
      v128.store(first, a1, 16);
      v128.store(second, b0);
      v128.store(second, b1, 16);
    }
  }
  if (count == 0) return;
  for (let column: usize = 0; column < bytes; column += 32) {
    let a0 = v128.load(out + column);
    let a1 = v128.load(out + column, 16);
    for (let k = terms, row = rows + column, factor = factors; k > 0; k--, row += nextRow, factor += nextTerm) {
      const a = v128.load64_splat(factor);
      a0 = f64x2.add(a0, f64x2.mul(a, v128.load(row)));
      a1 = f64x2.add(a1, f64x2.mul(a, v128.load(row, 16)));
    }
    v128.store(out + column, a0);
    v128.store(out + column, a1, 16);
  }
}

/** Pivoted Cholesky, in place: matrix ≈ Σ_k rows[k] rows[k]ᵀ, until no pivot is above `floor`. Gives the rank. */
function factorise(matrix: usize, size: i32, step: i32, floor: f64, rows: usize, remaining: usize): i32 {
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

function rotate(a: usize, b: usize, cosine: f64, sine: f64, length: i32): void {
  const c = f64x2.splat(cosine);
  const s = f64x2.splat(sine);
  for (const end = at(a, length); a < end; a += 16, b += 16) {
    const x = v128.load(a);
    const y = v128.load(b);
    v128.store(a, f64x2.sub(f64x2.mul(c, x), f64x2.mul(s, y)));
    v128.store(b, f64x2.add(f64x2.mul(s, x), f64x2.mul(c, y)));
  }
}

/**
 * Eigenvectors (into `rows`) and eigenvalues (into `values`, unsorted) of a positive semidefinite matrix, leaving out
 * what lies below `floor`. Gives their number. One-sided Jacobi on the Cholesky factor, after Veselić and Hari: it
 * costs only what the rank needs, and small eigenvalues keep their relative accuracy.
 */
export function eigenvectors(matrix: usize, size: i32, step: i32, floor: f64, rows: usize, values: usize): i32 {
  const rank = factorise(matrix, size, step, floor, rows, values);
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
