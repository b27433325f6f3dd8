// Eigenvectors of a symmetric matrix by Householder's reflections and implicit QL steps. At full rank and 128 rows this
// is four times as quick as Jacobi's method in eigenvectors.ts, but its error is absolute: a share of the largest value.
import { at, copy, doubles, get, set } from '../shared/memory';
import { addCombinations } from '../shared/products';
import { addScaled, clear, dot, normalise, rotate } from '../shared/vectors';

const MOST_STEPS = 60;

export class Tridiagonal {
  /** The entry between rows i and i + 1. */
  private beside: usize;
  /** Two rows, v and w, and then −2w and −2v. */
  private work: usize;

  constructor(width: i32) {
    this.beside = doubles(width);
    this.work = doubles(4 * width);
  }

  /**
   * Puts the `most` heaviest eigenvectors above `floor` into `rows`, and their values into `values`, unsorted. Gives
   * their number, which ties may raise. `matrix` is overwritten.
   */
  eigenvectors(matrix: usize, size: i32, step: i32, floor: f64, most: i32, rows: usize, values: usize): i32 {
    this.reduce(matrix, size, step, values);
    clear(rows, size * step);
    for (let i = 0; i < size; i++) set(rows, i * step + i, 1);
    for (let first = 0; first < size; first++) this.settle(first, size, step, floor, rows, values);
    let count = 0;
    const all = this.work;
    copy(all, values, size);
    for (let i = 0; i < size; i++) {
      let heavier = 0;
      for (let j = 0; j < size; j++) heavier += i32(get(all, j) > get(all, i));
      if (heavier >= most || get(all, i) <= floor) continue;
      const row = at(rows, count * step);
      copy(row, at(rows, i * step), step);
      set(values, count++, get(values, i));
      for (let k = size - 2; k >= 0; k--) {
        const from = (k + 1) & ~3;
        const v = at(matrix, k * step + from);
        addScaled(at(row, from), -2 * dot(v, at(row, from), step - from), v, step - from);
      }
    }
    return count;
  }

  /** Reflects row k onto its first entry past the diagonal, by 1 − 2 v vᵀ, for each k in turn. Row k then keeps its v. */
  private reduce(matrix: usize, size: i32, step: i32, diagonal: usize): void {
    const v = this.work;
    const w = at(v, step);
    const update = at(v, 2 * step);
    for (let k = 0; k < size; k++) {
      const row = at(matrix, k * step);
      const rest = size - k - 1;
      // Vectors are worked on from a multiple of four.
      const from = (k + 1) & ~3;
      const width = step - from;
      set(diagonal, k, get(row, k));
      set(this.beside, k, 0);
      if (rest == 0) break;
      for (let j = 0; j <= k; j++) set(row, j, 0);
      const length = copysign(Math.sqrt(dot(row, row, step)), get(row, k + 1));
      set(this.beside, k, -length);
      set(row, k + 1, get(row, k + 1) + length);
      normalise(row, step);
      copy(v, row, step);
      // With w = A v − (vᵀ A v) v, the reflected matrix is A − 2 (v wᵀ + w vᵀ).
      const below = at(row, step + from);
      clear(w, 3 * step);
      addCombinations(at(w, from), 0, 1, at(v, k + 1), 0, 1, below, step, rest, width);
      for (let j = from; j <= k; j++) set(w, j, 0);
      addScaled(w, -dot(v, w, step), v, step);
      addScaled(update, -2, w, step);
      addScaled(at(update, step), -2, v, step);
      addCombinations(below, step, rest, at(v, k + 1), 1, step, at(update, from), step, 2, width);
    }
  }

  /** QL steps with Wilkinson's shift, until the entry beside row `first` is under `floor`. */
  private settle(first: i32, size: i32, step: i32, floor: f64, rows: usize, diagonal: usize): void {
    const beside = this.beside;
    for (let steps = 0; steps < MOST_STEPS; steps++) {
      let last = first;
      while (last < size - 1 && Math.abs(get(beside, last)) > floor) last++;
      if (last == first) return;
      const half = (get(diagonal, first + 1) - get(diagonal, first)) / (2 * get(beside, first));
      const shift = get(diagonal, first) - get(beside, first) / (half + copysign(Math.sqrt(half * half + 1), half));
      // Each rotation moves the entry outside the band, the bulge, up by one row.
      let kept = get(diagonal, last) - shift;
      let sine: f64 = 1;
      let cosine: f64 = 1;
      let moved: f64 = 0;
      for (let i = last - 1; i >= first; i--) {
        const bulge = sine * get(beside, i);
        const inBand = cosine * get(beside, i);
        const length = Math.sqrt(bulge * bulge + kept * kept);
        set(beside, i + 1, length);
        sine = length > 0 ? bulge / length : 0;
        cosine = length > 0 ? kept / length : 1;
        const lower = get(diagonal, i + 1) - moved;
        const mixed = (get(diagonal, i) - lower) * sine + 2 * cosine * inBand;
        moved = sine * mixed;
        set(diagonal, i + 1, lower + moved);
        kept = cosine * mixed - inBand;
        rotate(at(rows, i * step), at(rows, (i + 1) * step), cosine, sine, step);
      }
      set(diagonal, first, get(diagonal, first) - moved);
      set(beside, first, kept);
      set(beside, last, 0);
    }
  }
}
