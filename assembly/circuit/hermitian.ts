// The method of dmrg/eigenvectors.ts, for complex matrices. The two are kept apart because their inner loops differ: a SIMD
// vector holds two real entries there, in padded rows, and one complex entry here, where each rotation also needs a phase.
// One routine would double DMRG's memory and quadruple its products. This one also settles for looser overlaps, as it only
// chooses what a truncation keeps. Exact zeros stay exact, so a conserved budget survives truncation.
import { get, set } from '../shared/memory';
import { entry } from './chain';
import { sumOfProducts } from './complex';

function squaredNorm(row: usize, size: i32): f64 {
  return f64x2.extract_lane(sumOfProducts(row, 1, row, 1, size, true), 0);
}

/** Pivoted Cholesky: matrix ≈ Σ_k rows[k] rows[k]†, until no pivot is above `floor`. Gives the rank. */
function factorise(matrix: usize, size: i32, floor: f64, rows: usize, remaining: usize): i32 {
  for (let i = 0; i < size; i++) set(remaining, i, load<f64>(entry(matrix, i * size + i)));
  for (let rank = 0; rank < size; rank++) {
    let pivot = 0;
    for (let i = 1; i < size; i++) if (get(remaining, i) > get(remaining, pivot)) pivot = i;
    if (get(remaining, pivot) <= floor) return rank;
    const scale = f64x2.splat(1 / Math.sqrt(get(remaining, pivot)));
    for (let i = 0; i < size; i++) {
      const known = sumOfProducts(entry(rows, i), size, entry(rows, pivot), size, rank, true);
      const target = entry(rows, rank * size + i);
      v128.store(target, f64x2.mul(scale, f64x2.sub(v128.load(entry(matrix, i * size + pivot)), known)));
      set(remaining, i, get(remaining, i) - squaredNorm(target, 1));
    }
    set(remaining, pivot, 0);
  }
  return size;
}

/** Multiplies b by the phase (real, imaginary), and then turns a and b into each other. */
function rotate(a: usize, b: usize, size: i32, real: f64, imaginary: f64, cosine: f64, sine: f64): void {
  const c = f64x2.splat(cosine),
    s = f64x2.splat(sine),
    straight = f64x2.splat(real),
    crossed = f64x2(-imaginary, imaginary);
  for (const end = entry(a, size); a < end; a += 16, b += 16) {
    const x = v128.load(a),
      z = v128.load(b);
    const y = f64x2.add(f64x2.mul(straight, z), f64x2.mul(crossed, v128.shuffle<f64>(z, z, 1, 0)));
    v128.store(a, f64x2.sub(f64x2.mul(c, x), f64x2.mul(s, y)));
    v128.store(b, f64x2.add(f64x2.mul(s, x), f64x2.mul(c, y)));
  }
}

/**
 * Eigenvectors (into `rows`) and eigenvalues (into `values`, unsorted) of a positive semidefinite matrix, leaving out
 * what lies below `floor`. Gives their number. It is one-sided Jacobi on the Cholesky factor.
 */
export function eigenvectors(matrix: usize, size: i32, floor: f64, rows: usize, values: usize): i32 {
  const rank = factorise(matrix, size, floor, rows, values);
  for (let sweep = 0, unsettled = true; unsettled && sweep < 30; sweep++) {
    unsettled = false;
    for (let i = 0; i < rank; i++) set(values, i, squaredNorm(entry(rows, i * size), size));
    for (let i = 0; i < rank; i++) {
      for (let j = i + 1; j < rank; j++) {
        const first = entry(rows, i * size),
          second = entry(rows, j * size),
          a = get(values, i),
          b = get(values, j);
        const product = sumOfProducts(first, 1, second, 1, size, true);
        const real = f64x2.extract_lane(product, 0),
          imaginary = f64x2.extract_lane(product, 1);
        const squared = real * real + imaginary * imaginary;
        if (squared <= 1e-22 * a * b) continue;
        // Convergence is quadratic, so a sweep of tiny rotations is the last.
        if (squared > 1e-10 * a * b) unsettled = true;
        const overlap = Math.sqrt(squared),
          gap = (b - a) / 2;
        const tangent = overlap / (gap + copysign(Math.sqrt(gap * gap + squared), gap));
        const cosine = 1 / Math.sqrt(1 + tangent * tangent);
        rotate(first, second, size, real / overlap, imaginary / overlap, cosine, cosine * tangent);
        set(values, i, a - tangent * overlap);
        set(values, j, b + tangent * overlap);
      }
    }
  }
  for (let i = 0; i < rank; i++) {
    const row = entry(rows, i * size);
    set(values, i, squaredNorm(row, size));
    const scale = f64x2.splat(1 / Math.sqrt(get(values, i)));
    for (let k = 0; k < size; k++) v128.store(entry(row, k), f64x2.mul(scale, v128.load(entry(row, k))));
  }
  return rank;
}
