// Gates on a full statevector. A "pair" operation mixes two amplitudes, and a "quad" four.
import { mulAdd, offsetOfIteration, Operation, splat, swapLanes, value } from './operation';

/** Applies a real 2 × 2 matrix to the amplitudes of two basis patterns, two doubles at a time. */
export function realPair(op: Operation, from: usize, to: usize): void {
  const m00 = splat(op, 0),
    m01 = splat(op, 1),
    m10 = splat(op, 2),
    m11 = splat(op, 3);
  const a = op.state + op.first,
    b = op.state + op.second,
    mask = op.fixedBits;
  for (let i = offsetOfIteration(from, mask); from < to; from++, i = ((i | mask) + 1) & ~mask) {
    const x = v128.load(a + i),
      y = v128.load(b + i);
    v128.store(a + i, mulAdd(m00, x, m01, y));
    v128.store(b + i, mulAdd(m10, x, m11, y));
  }
}

/** Applies a real 2 × 2 matrix one double at a time. On qubit 0 of a real state, both patterns lie in one vector. */
export function realScalarPair(op: Operation, from: usize, to: usize): void {
  const m00 = value(op, 0),
    m01 = value(op, 1),
    m10 = value(op, 2),
    m11 = value(op, 3);
  const a = op.state + op.first,
    b = op.state + op.second,
    mask = op.fixedBits;
  for (let i = offsetOfIteration(from, mask); from < to; from++, i = ((i | mask) + 1) & ~mask) {
    const x = load<f64>(a + i),
      y = load<f64>(b + i);
    store<f64>(a + i, m00 * x + m01 * y);
    store<f64>(b + i, m10 * x + m11 * y);
  }
}

/** Applies two real one-qubit gates in one pass: m to the qubit at `first`, and n to the qubit at `second`. */
export function realQuad(op: Operation, from: usize, to: usize): void {
  const m00 = splat(op, 0),
    m01 = splat(op, 1),
    m10 = splat(op, 2),
    m11 = splat(op, 3);
  const n00 = splat(op, 4),
    n01 = splat(op, 5),
    n10 = splat(op, 6),
    n11 = splat(op, 7);
  const base = op.state,
    a = op.first,
    b = op.second,
    mask = op.fixedBits;
  for (let i = offsetOfIteration(from, mask); from < to; from++, i = ((i | mask) + 1) & ~mask) {
    const p = base + i,
      q = p + b;
    const x0 = v128.load(p),
      x1 = v128.load(p + a);
    const y0 = mulAdd(m00, x0, m01, x1),
      y1 = mulAdd(m10, x0, m11, x1);
    const x2 = v128.load(q),
      x3 = v128.load(q + a);
    const y2 = mulAdd(m00, x2, m01, x3),
      y3 = mulAdd(m10, x2, m11, x3);
    v128.store(p, mulAdd(n00, y0, n01, y2));
    v128.store(q, mulAdd(n10, y0, n11, y2));
    v128.store(p + a, mulAdd(n00, y1, n01, y3));
    v128.store(q + a, mulAdd(n10, y1, n11, y3));
  }
}

/** (−m, m) for the imaginary part m of entry k, so that m · x is this times x with its lanes swapped. */
export function imaginary(op: Operation, k: usize): v128 {
  return f64x2(-value(op, 2 * k + 1), value(op, 2 * k + 1));
}

export function complexPair(op: Operation, from: usize, to: usize): void {
  const r00 = splat(op, 0),
    r01 = splat(op, 2),
    r10 = splat(op, 4),
    r11 = splat(op, 6);
  const i00 = imaginary(op, 0),
    i01 = imaginary(op, 1),
    i10 = imaginary(op, 2),
    i11 = imaginary(op, 3);
  const a = op.state + op.first,
    b = op.state + op.second,
    mask = op.fixedBits;
  for (let i = offsetOfIteration(from, mask); from < to; from++, i = ((i | mask) + 1) & ~mask) {
    const x = v128.load(a + i),
      y = v128.load(b + i);
    const sx = swapLanes(x),
      sy = swapLanes(y);
    v128.store(a + i, f64x2.add(mulAdd(r00, x, r01, y), mulAdd(i00, sx, i01, sy)));
    v128.store(b + i, f64x2.add(mulAdd(r10, x, r11, y), mulAdd(i10, sx, i11, sy)));
  }
}

/**
 * Applies a run of CNOTs as one permutation: other[row][j] = state[high[row] ^ low[j]], one row an iteration. `low` and
 * `high` are tables of byte offsets, at `first` and `second`.
 */
export function gather(op: Operation, from: usize, to: usize): void {
  const source = op.state,
    low = op.first,
    length = op.rowLength,
    bytes = op.amplitudeBytes;
  const lowEnd = low + (length << 2);
  for (let out = op.other + from * length * bytes; from < to; from++) {
    const high = <usize>load<u32>(op.second + (from << 2));
    if (bytes == 16) {
      for (let j = low; j < lowEnd; j += 16, out += 64) {
        v128.store(out, v128.load(source + (high ^ load<u32>(j))));
        v128.store(out, v128.load(source + (high ^ load<u32>(j, 4))), 16);
        v128.store(out, v128.load(source + (high ^ load<u32>(j, 8))), 32);
        v128.store(out, v128.load(source + (high ^ load<u32>(j, 12))), 48);
      }
      continue;
    }
    for (let j = low; j < lowEnd; j += 16, out += 32) {
      store<u64>(out, load<u64>(source + (high ^ load<u32>(j))));
      store<u64>(out, load<u64>(source + (high ^ load<u32>(j, 4))), 8);
      store<u64>(out, load<u64>(source + (high ^ load<u32>(j, 8))), 16);
      store<u64>(out, load<u64>(source + (high ^ load<u32>(j, 12))), 24);
    }
  }
}
