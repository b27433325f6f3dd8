import { at, doubles, get, set } from '../shared/memory';
import { addScaled, clear, dot } from '../shared/vectors';

/** The inverse of a symmetric matrix that gains and loses one row and column at a time, each in size² steps. */
export class Inverse {
  size: i32 = 0;
  private stride: i32;
  /** Up to the next multiple of four, entries past the size are zero. */
  private entries: usize;
  private scratch: usize;

  constructor(largest: i32) {
    const stride = (largest + 7) & ~3;
    this.stride = stride;
    this.entries = doubles(stride * stride);
    this.scratch = doubles(stride);
  }

  @inline private row(i: i32): usize {
    return at(this.entries, i * this.stride);
  }

  /** product = inverse · vector */
  times(vector: usize, product: usize): void {
    for (let i = 0; i < this.size; i++) set(product, i, dot(this.row(i), vector, this.size));
  }

  /** Borders the matrix with a column and its diagonal entry. Rounding may not take the pivot past `leastPivot` towards 0. */
  append(column: usize, diagonal: f64, leastPivot: f64): void {
    const size = this.size;
    const z = this.scratch;
    clear(z, size + 1);
    this.times(column, z);
    const exact = diagonal - dot(column, z, size);
    const pivot = leastPivot > 0 ? max(exact, leastPivot) : min(exact, leastPivot);
    set(z, size, -1);
    clear(this.row(size), size + 1);
    for (let i = 0; i <= size; i++) {
      if ((size & 3) == 0) clear(at(this.row(i), size), 4);
      addScaled(this.row(i), get(z, i) / pivot, z, size + 1);
    }
    this.size++;
  }

  /** Strikes out row and column k. The last ones take their place. */
  remove(k: i32): void {
    const size = this.size;
    const last = size - 1;
    const z = this.scratch;
    clear(z, size);
    addScaled(z, 1, this.row(k), size);
    const factor = get(z, k) == 0 ? 0 : -1 / get(z, k);
    for (let i = 0; i < size; i++) {
      if (i == k) continue;
      const row = this.row(i);
      addScaled(row, factor * get(z, i), z, size);
      set(row, k, get(row, last));
      set(row, last, 0);
    }
    if (k != last) this.copyRow(k, this.row(last), size);
    this.size = last;
  }

  copyFrom(other: Inverse): void {
    this.size = other.size;
    for (let i = 0; i < other.size; i++) this.copyRow(i, other.row(i), other.size);
  }

  @inline private copyRow(i: i32, from: usize, length: i32): void {
    const row = this.row(i);
    for (let j: usize = 0, end = (<usize>((length + 3) & ~3)) << 3; j < end; j += 16)
      v128.store(row + j, v128.load(from + j));
  }
}
