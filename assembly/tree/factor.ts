import { at, doubles, get, set } from '../shared/memory';

/** a · b over exactly `length` doubles. */
function dot(a: usize, b: usize, length: i32): f64 {
  let pair = f64x2.splat(0);
  for (const end = at(a, length & ~1); a < end; a += 16, b += 16)
    pair = f64x2.add(pair, f64x2.mul(v128.load(a), v128.load(b)));
  const total = f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
  return length & 1 ? total + load<f64>(a) * load<f64>(b) : total;
}

/**
 * The Cholesky factor L of a positive definite matrix M that gains and loses rows. An active set changes by one variable
 * at a time, which costs size² here, where assembly/dense would factorise the whole matrix again for size³.
 */
export class Factor {
  size: i32 = 0;
  private rows: usize;
  /** The reciprocals of L's diagonal. */
  private inverses: usize;

  constructor(public capacity: i32) {
    this.rows = doubles(capacity * capacity);
    this.inverses = doubles(capacity);
  }

  @inline row(i: i32): usize {
    return at(this.rows, i * this.capacity);
  }

  /** x ← L⁻¹ x, where x is zero before `first`. */
  @inline private forwards(x: usize, first: i32): void {
    for (let i = first; i < this.size; i++)
      set(x, i, (get(x, i) - dot(at(this.row(i), first), at(x, first), i - first)) * get(this.inverses, i));
  }

  /** Adds the row of M that the caller has written to row(size). A pivot that rounding has swallowed becomes `floor`. */
  append(floor: f64): void {
    const row = this.row(this.size);
    this.forwards(row, 0);
    const pivot = Math.sqrt(max(floor, get(row, this.size) - dot(row, row, this.size)));
    set(row, this.size, pivot);
    set(this.inverses, this.size++, 1 / pivot);
  }

  /** Drops a row and its column. The later rows move up, and Givens rotations make them triangular again. */
  remove(dropped: i32): void {
    const size = --this.size;
    for (let i = dropped; i < size; i++) {
      const row = this.row(i);
      const next = this.row(i + 1);
      for (let j = 0; j < i + 2; j++) set(row, j, get(next, j));
    }
    for (let i = dropped; i < size; i++) {
      const a = get(this.row(i), i);
      const b = get(this.row(i), i + 1);
      const inverse = 1 / Math.sqrt(a * a + b * b);
      const cos = a * inverse;
      const sin = b * inverse;
      set(this.inverses, i, inverse);
      for (let r = i; r < size; r++) {
        const pair = at(this.row(r), i);
        const left = get(pair, 0);
        const right = get(pair, 1);
        set(pair, 0, cos * left + sin * right);
        set(pair, 1, cos * right - sin * left);
      }
    }
  }

  /** x ← M⁻¹ x */
  solve(x: usize): void {
    this.forwards(x, 0);
    for (let i = this.size - 1; i >= 0; i--) {
      const value = get(x, i) * get(this.inverses, i);
      const row = this.row(i);
      set(x, i, value);
      for (let j = 0; j < i; j++) set(x, j, get(x, j) - value * get(row, j));
    }
  }

  /** 1 / (M⁻¹)_ii: the curvature along variable i when the others follow it. `scratch` has room for a row. */
  curvature(i: i32, scratch: usize): f64 {
    for (let j = i; j < this.size; j++) set(scratch, j, j == i ? 1 : 0);
    this.forwards(scratch, i);
    return 1 / dot(at(scratch, i), at(scratch, i), this.size - i);
  }
}
