// A layer of one-qubit gates on a complex state, in the factors of src/simulator/layer-factors.ts.
import { mulAdd, offsetOfIteration, Operation, splat, swapLanes } from './operation';

function minus(x: v128, tangent: v128, y: v128): v128 {
  return f64x2.sub(x, f64x2.mul(tangent, y));
}

function plus(x: v128, tangent: v128, y: v128): v128 {
  return f64x2.add(x, f64x2.mul(tangent, y));
}

/**
 * Applies [[1, −t], [t, 1]] to each of the qubits at `first`, `second` and `third`, and then X to those whose offsets
 * are set in `flips`.
 */
export function tripleTurn(op: Operation, from: usize, to: usize): void {
  const ta = splat(op, 0),
    tb = splat(op, 1),
    tc = splat(op, 2);
  const base = op.state,
    a = op.first,
    b = op.second,
    c = op.third,
    flips = op.flips,
    mask = op.fixedBits;
  // A flipped qubit is written from its far end, by a negative step.
  const outA = flips & a ? 0 - a : a,
    outB = flips & b ? 0 - b : b,
    outC = flips & c ? 0 - c : c;
  for (let i = offsetOfIteration(from, mask); from < to; from++, i = ((i | mask) + 1) & ~mask) {
    const p = base + i,
      q = p + c;
    const x0 = v128.load(p),
      x1 = v128.load(p + a),
      x2 = v128.load(p + b),
      x3 = v128.load(p + b + a);
    const y0 = minus(x0, ta, x1),
      y1 = plus(x1, ta, x0),
      y2 = minus(x2, ta, x3),
      y3 = plus(x3, ta, x2);
    const z0 = minus(y0, tb, y2),
      z2 = plus(y2, tb, y0),
      z1 = minus(y1, tb, y3),
      z3 = plus(y3, tb, y1);
    const x4 = v128.load(q),
      x5 = v128.load(q + a),
      x6 = v128.load(q + b),
      x7 = v128.load(q + b + a);
    const y4 = minus(x4, ta, x5),
      y5 = plus(x5, ta, x4),
      y6 = minus(x6, ta, x7),
      y7 = plus(x7, ta, x6);
    const z4 = minus(y4, tb, y6),
      z6 = plus(y6, tb, y4),
      z5 = minus(y5, tb, y7),
      z7 = plus(y7, tb, y5);
    const r = p + flips,
      s = r + outC;
    v128.store(r, minus(z0, tc, z4));
    v128.store(s, plus(z4, tc, z0));
    v128.store(r + outA, minus(z1, tc, z5));
    v128.store(s + outA, plus(z5, tc, z1));
    v128.store(r + outB, minus(z2, tc, z6));
    v128.store(s + outB, plus(z6, tc, z2));
    v128.store(r + outB + outA, minus(z3, tc, z7));
    v128.store(s + outB + outA, plus(z7, tc, z3));
  }
}

/**
 * Applies a diagonal gate to every qubit: state[row][j] *= high[row] · low[j], one row an iteration. `low` and `high`
 * are tables of complex numbers, at `first` and `second`.
 */
export function productDiagonal(op: Operation, from: usize, to: usize): void {
  const low = op.first,
    rowBytes = op.rowLength << 4,
    signs = f64x2(-1, 1);
  for (let p = op.state + from * rowBytes; from < to; from++) {
    const high = op.second + (from << 4);
    const real = v128.load64_splat(high),
      imaginary = f64x2.mul(v128.load64_splat(high, 8), signs);
    for (let j = low; j < low + rowBytes; j += 16, p += 16) {
      const x = v128.load(p);
      const y = mulAdd(real, x, imaginary, swapLanes(x));
      v128.store(p, mulAdd(v128.load64_splat(j), y, f64x2.mul(v128.load64_splat(j, 8), signs), swapLanes(y)));
    }
  }
}
