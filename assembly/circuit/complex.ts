// Complex arithmetic, with one number in each vector. Steps are counted in complex numbers.

function swapped(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

/** a · b, given re(a) · b and im(a) · b. Sums of products are joined in the same way. */
function joined(byReal: v128, byImaginary: v128): v128 {
  return f64x2.add(byReal, f64x2.mul(swapped(byImaginary), f64x2(-1, 1)));
}

function conjugate(z: v128): v128 {
  return f64x2.mul(z, f64x2(1, -1));
}

/** The number at an address, times z. */
function times(address: usize, z: v128): v128 {
  return joined(f64x2.mul(v128.load64_splat(address), z), f64x2.mul(v128.load64_splat(address, 8), z));
}

/** The conjugate of the number at an address, times z. */
export function conjugateTimes(address: usize, z: v128): v128 {
  return conjugate(times(address, conjugate(z)));
}

/** Row `row` of a 2 × 2 matrix, times the vector (zero, one). */
export function rowTimes(matrix: usize, row: i32, zero: v128, one: v128): v128 {
  const first = matrix + ((<usize>row) << 5);
  return f64x2.add(times(first, zero), times(first + 16, one));
}

export function sumOfLanes(z: v128): f64 {
  return f64x2.extract_lane(z, 0) + f64x2.extract_lane(z, 1);
}

/** target += factor · source, for a real factor. */
export function addScaled(target: usize, factor: f64, source: usize, count: i32): void {
  for (let k: usize = 0; k < (<usize>count) << 4; k += 16)
    v128.store(target + k, f64x2.add(v128.load(target + k), f64x2.mul(f64x2.splat(factor), v128.load(source + k))));
}

/** Σ_k a[k] · b[k], with b conjugated if asked. */
export function sumOfProducts(a: usize, aStep: i32, b: usize, bStep: i32, terms: i32, conjugated: bool): v128 {
  let byReal = f64x2.splat(0),
    byImaginary = byReal;
  for (; terms > 0; terms--, a += (<usize>aStep) << 4, b += (<usize>bStep) << 4) {
    const z = v128.load(b);
    byReal = f64x2.add(byReal, f64x2.mul(v128.load64_splat(a), z));
    byImaginary = f64x2.add(byImaginary, f64x2.mul(v128.load64_splat(a, 8), z));
  }
  return conjugated ? joined(conjugate(byReal), conjugate(byImaginary)) : joined(byReal, byImaginary);
}

/** out[i][j] = Σ_k a[i][k] · b[k][j]. The rows of `out` and `b` are contiguous. */
// prettier-ignore
export function multiply(
  out: usize, outStep: i32, a: usize, aStep: i32, aTermStep: i32, b: usize, bStep: i32,
  rows: i32, terms: i32, columns: i32,
): void {
  for (; rows > 0; rows--, out += (<usize>outStep) << 4, a += (<usize>aStep) << 4) {
    for (let j: usize = 0; j < (<usize>columns) << 4; j += 16)
      v128.store(out + j, sumOfProducts(a, aTermStep, b + j, bStep, terms, false));
  }
}

/** out[i][j] = (out[i][j] if `adding`) + Σ_k a[i][k] · conj(b[j][k]). The rows of `out` are contiguous. */
// prettier-ignore
export function multiplyByAdjoint(
  adding: bool, out: usize, outStep: i32, a: usize, aStep: i32, aTermStep: i32, b: usize, bStep: i32, bTermStep: i32,
  rows: i32, terms: i32, columns: i32,
): void {
  for (; rows > 0; rows--, out += (<usize>outStep) << 4, a += (<usize>aStep) << 4) {
    for (let j: usize = 0, row = b; j < (<usize>columns) << 4; j += 16, row += (<usize>bStep) << 4) {
      const total = sumOfProducts(a, aTermStep, row, bTermStep, terms, true);
      v128.store(out + j, adding ? f64x2.add(total, v128.load(out + j)) : total);
    }
  }
}
