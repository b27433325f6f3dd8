// Products of small matrices. Steps are in doubles, and a width or length is a multiple of four unless said otherwise.
import { at, get } from './memory';

function plusProduct(total: v128, a: v128, b: v128): v128 {
  return f64x2.add(total, f64x2.mul(a, b));
}

function addLanes(address: usize, lanes: v128): void {
  store<f64>(address, load<f64>(address) + f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1));
}

/** out[i] = (out[i] if `adding`) + Σ_k factors[i, k] · rows[k]. Two rows of `out` are kept in registers at a time. */
// prettier-ignore
function combine(
  adding: bool, out: usize, outStep: i32, count: i32, factors: usize, factorStep: i32, termStep: i32,
  rows: usize, rowStep: i32, terms: i32, width: i32,
): void {
  const nextFactor = (<usize>factorStep) << 3, nextTerm = (<usize>termStep) << 3;
  const nextRow = (<usize>rowStep) << 3, nextOut = (<usize>outStep) << 3, bytes = (<usize>width) << 3;
  const zero = f64x2.splat(0);
  for (; count >= 2; count -= 2, out += 2 * nextOut, factors += 2 * nextFactor) {
    let column: usize = 0;
    for (; column + 32 < bytes; column += 64) {
      const first = out + column, second = first + nextOut;
      let a0 = adding ? v128.load(first) : zero, a1 = adding ? v128.load(first, 16) : zero;
      let a2 = adding ? v128.load(first, 32) : zero, a3 = adding ? v128.load(first, 48) : zero;
      let b0 = adding ? v128.load(second) : zero, b1 = adding ? v128.load(second, 16) : zero;
      let b2 = adding ? v128.load(second, 32) : zero, b3 = adding ? v128.load(second, 48) : zero;
      for (let k = terms, row = rows + column, factor = factors; k > 0; k--, row += nextRow, factor += nextTerm) {
        const a = v128.load64_splat(factor), b = v128.load64_splat(factor + nextFactor);
        let x = v128.load(row);
        a0 = plusProduct(a0, a, x); b0 = plusProduct(b0, b, x);
        x = v128.load(row, 16);
        a1 = plusProduct(a1, a, x); b1 = plusProduct(b1, b, x);
        x = v128.load(row, 32);
        a2 = plusProduct(a2, a, x); b2 = plusProduct(b2, b, x);
        x = v128.load(row, 48);
        a3 = plusProduct(a3, a, x); b3 = plusProduct(b3, b, x);
      }
      v128.store(first, a0); v128.store(first, a1, 16); v128.store(first, a2, 32); v128.store(first, a3, 48);
      v128.store(second, b0); v128.store(second, b1, 16); v128.store(second, b2, 32); v128.store(second, b3, 48);
    }
    if (column >= bytes) continue;
    const first = out + column, second = first + nextOut;
    let a0 = adding ? v128.load(first) : zero, a1 = adding ? v128.load(first, 16) : zero;
    let b0 = adding ? v128.load(second) : zero, b1 = adding ? v128.load(second, 16) : zero;
    for (let k = terms, row = rows + column, factor = factors; k > 0; k--, row += nextRow, factor += nextTerm) {
      const a = v128.load64_splat(factor), b = v128.load64_splat(factor + nextFactor);
      const x0 = v128.load(row), x1 = v128.load(row, 16);
      a0 = plusProduct(a0, a, x0); a1 = plusProduct(a1, a, x1);
      b0 = plusProduct(b0, b, x0); b1 = plusProduct(b1, b, x1);
    }
    v128.store(first, a0); v128.store(first, a1, 16);
    v128.store(second, b0); v128.store(second, b1, 16);
  }
  if (count == 0) return;
  for (let column: usize = 0; column < bytes; column += 32) {
    let a0 = adding ? v128.load(out + column) : zero, a1 = adding ? v128.load(out + column, 16) : zero;
    for (let k = terms, row = rows + column, factor = factors; k > 0; k--, row += nextRow, factor += nextTerm) {
      const a = v128.load64_splat(factor);
      a0 = plusProduct(a0, a, v128.load(row)); a1 = plusProduct(a1, a, v128.load(row, 16));
    }
    v128.store(out + column, a0); v128.store(out + column, a1, 16);
  }
}

/** out[i] += Σ_k factors[i, k] · rows[k], for i < count and k < terms. The width is rounded up to a multiple of four. */
// prettier-ignore
export function addCombinations(
  out: usize, outStep: i32, count: i32, factors: usize, factorStep: i32, termStep: i32,
  rows: usize, rowStep: i32, terms: i32, width: i32,
): void {
  inline.always(combine(true, out, outStep, count, factors, factorStep, termStep, rows, rowStep, terms, width));
}

/** out[i] = Σ_k factors[i, k] · rows[k], with the arguments of `addCombinations`. */
// prettier-ignore
export function setCombinations(
  out: usize, outStep: i32, count: i32, factors: usize, factorStep: i32, termStep: i32,
  rows: usize, rowStep: i32, terms: i32, width: i32,
): void {
  inline.always(combine(false, out, outStep, count, factors, factorStep, termStep, rows, rowStep, terms, width));
}

/** out += Σ_k rows[k] rows[k]ᵀ, on the lower triangle at least. The rows of `out` are padded to a multiple of four. */
export function addOuterProducts(out: usize, size: i32, rows: usize, rowStep: i32, count: i32): void {
  const step = (size + 3) & ~3;
  for (let first = 0; first < size; first += 8) {
    const end = min(size, first + 8);
    addCombinations(at(out, first * step), step, end - first, at(rows, first), 1, rowStep, rows, rowStep, count, end);
  }
}

/** out[i] += scale · Σ_k factors[i][k] · rows[k], on exactly `width` doubles: for blocks that lie inside longer rows. */
// prettier-ignore
export function addBlockProduct(
  out: usize, outStep: i32, count: i32, scale: f64, factors: usize, factorStep: i32,
  rows: usize, rowStep: i32, terms: i32, width: i32,
): void {
  const nextRow = (<usize>rowStep) << 3, scales = f64x2.splat(scale);
  for (; count > 0; count--, out = at(out, outStep), factors = at(factors, factorStep)) {
    const end = at(factors, terms);
    let column = 0;
    for (; column + 4 <= width; column += 4) {
      let a0 = f64x2.splat(0), a1 = a0;
      for (let factor = factors, row = at(rows, column); factor < end; factor += 8, row += nextRow) {
        const a = v128.load64_splat(factor);
        a0 = plusProduct(a0, a, v128.load(row)); a1 = plusProduct(a1, a, v128.load(row, 16));
      }
      const target = at(out, column);
      v128.store(target, plusProduct(v128.load(target), scales, a0));
      v128.store(target, plusProduct(v128.load(target, 16), scales, a1), 16);
    }
    if (column + 2 <= width) {
      let a0 = f64x2.splat(0);
      for (let factor = factors, row = at(rows, column); factor < end; factor += 8, row += nextRow)
        a0 = plusProduct(a0, v128.load64_splat(factor), v128.load(row));
      v128.store(at(out, column), plusProduct(v128.load(at(out, column)), scales, a0));
      column += 2;
    }
    if (column == width) continue;
    let total: f64 = 0;
    for (let factor = factors, row = at(rows, column); factor < end; factor += 8, row += nextRow)
      total += load<f64>(factor) * load<f64>(row);
    store<f64>(at(out, column), get(out, column) + scale * total);
  }
}

/** out[i] += scale · rows[i], on exactly `width` doubles. */
export function addRows(out: usize, outStep: i32, count: i32, scale: f64, rows: usize, rowStep: i32, width: i32): void {
  const scales = f64x2.splat(scale);
  for (; count > 0; count--, out = at(out, outStep), rows = at(rows, rowStep)) {
    let column = 0;
    for (; column + 2 <= width; column += 2)
      v128.store(at(out, column), plusProduct(v128.load(at(out, column)), scales, v128.load(at(rows, column))));
    if (column < width) store<f64>(at(out, column), get(out, column) + scale * get(rows, column));
  }
}

/** out[i][j] += left[i] · right[j], for i < lefts and j < rights. With `lower`, entries above the diagonal may be left out. */
// prettier-ignore
export function addDots(
  out: usize, outStep: i32, left: usize, leftStep: i32, lefts: i32,
  right: usize, rightStep: i32, rights: i32, length: i32, lower: bool = false,
): void {
  const bytes = (<usize>length) << 3, zero = f64x2.splat(0);
  for (let i = 0; i < lefts; i += 2) {
    const a = at(left, i * leftStep), b = at(a, leftStep), row = at(out, i * outStep);
    const count = lower ? min(rights, i + 2) : rights;
    for (let j = 0; j < count; j += 2) {
      const x = at(right, j * rightStep), y = at(x, rightStep);
      let ax = zero, ay = zero, bx = zero, by = zero;
      if (i + 1 < lefts && j + 1 < count) {
        for (let k: usize = 0; k < bytes; k += 32) {
          let ak = v128.load(a + k), bk = v128.load(b + k), xk = v128.load(x + k), yk = v128.load(y + k);
          ax = plusProduct(ax, ak, xk); ay = plusProduct(ay, ak, yk);
          bx = plusProduct(bx, bk, xk); by = plusProduct(by, bk, yk);
          ak = v128.load(a + k, 16); bk = v128.load(b + k, 16); xk = v128.load(x + k, 16); yk = v128.load(y + k, 16);
          ax = plusProduct(ax, ak, xk); ay = plusProduct(ay, ak, yk);
          bx = plusProduct(bx, bk, xk); by = plusProduct(by, bk, yk);
        }
        addLanes(at(row, j), ax); addLanes(at(row, j + 1), ay);
        addLanes(at(row, outStep + j), bx); addLanes(at(row, outStep + j + 1), by);
        continue;
      }
      // At an odd edge one row is shared by one or two others.
      const pairsLeft = i + 1 < lefts, isPair = pairsLeft || j + 1 < count;
      const shared = pairsLeft ? x : a, first = pairsLeft ? a : x, second = pairsLeft ? b : isPair ? y : x;
      for (let k: usize = 0; k < bytes; k += 32) {
        const low = v128.load(shared + k), high = v128.load(shared + k, 16);
        ax = plusProduct(ax, low, v128.load(first + k)); ay = plusProduct(ay, high, v128.load(first + k, 16));
        bx = plusProduct(bx, low, v128.load(second + k)); by = plusProduct(by, high, v128.load(second + k, 16));
      }
      addLanes(at(row, j), f64x2.add(ax, ay));
      if (isPair) addLanes(at(row, j + (pairsLeft ? outStep : 1)), f64x2.add(bx, by));
    }
  }
}
