// Vector arithmetic, four doubles a step. Lengths are rounded up to a multiple of four, so rows need that padding.

export function dot(a: usize, b: usize, length: i32): f64 {
  let low = f64x2.splat(0);
  let high = f64x2.splat(0);
  for (const end = a + ((<usize>length) << 3); a < end; a += 32, b += 32) {
    low = f64x2.add(low, f64x2.mul(v128.load(a), v128.load(b)));
    high = f64x2.add(high, f64x2.mul(v128.load(a, 16), v128.load(b, 16)));
  }
  low = f64x2.add(low, high);
  return f64x2.extract_lane(low, 0) + f64x2.extract_lane(low, 1);
}

/** Sets x to zero. On short rows this beats memory.fill, which calls out of the compiled code. */
export function clear(x: usize, length: i32): void {
  for (const end = x + ((<usize>length) << 3); x < end; x += 32) {
    v128.store(x, f64x2.splat(0));
    v128.store(x, f64x2.splat(0), 16);
  }
}

/** y += factor · x */
export function addScaled(y: usize, factor: f64, x: usize, length: i32): void {
  const f = f64x2.splat(factor);
  for (const end = y + ((<usize>length) << 3); y < end; y += 32, x += 32) {
    v128.store(y, f64x2.add(v128.load(y), f64x2.mul(f, v128.load(x))));
    v128.store(y, f64x2.add(v128.load(y, 16), f64x2.mul(f, v128.load(x, 16))), 16);
  }
}

export function scale(x: usize, factor: f64, length: i32): void {
  const f = f64x2.splat(factor);
  for (const end = x + ((<usize>length) << 3); x < end; x += 32) {
    v128.store(x, f64x2.mul(f, v128.load(x)));
    v128.store(x, f64x2.mul(f, v128.load(x, 16)), 16);
  }
}

/** Scales x to length 1, unless it is 0, and gives its old length. */
export function normalise(x: usize, length: i32): f64 {
  const norm = Math.sqrt(dot(x, x, length));
  if (norm > 0) scale(x, 1 / norm, length);
  return norm;
}

/** (a, b) ← (cosine · a − sine · b, sine · a + cosine · b) */
export function rotate(a: usize, b: usize, cosine: f64, sine: f64, length: i32): void {
  const c = f64x2.splat(cosine);
  const s = f64x2.splat(sine);
  for (const end = a + ((<usize>length) << 3); a < end; a += 16, b += 16) {
    const x = v128.load(a);
    const y = v128.load(b);
    v128.store(a, f64x2.sub(f64x2.mul(c, x), f64x2.mul(s, y)));
    v128.store(b, f64x2.add(f64x2.mul(s, x), f64x2.mul(c, y)));
  }
}
