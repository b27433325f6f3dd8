// The record that describes one operation: a loop over a state. src/simulator/workspace.ts writes the records.
// A real state is doubles; a complex one is (real, imaginary) pairs. Offsets into a state are in bytes.
// Each operation's function runs iterations `from` … `to` − 1 of its loop. ψ is the state, and λ the adjoint state of
// the gradient's backward pass.

export const RECORD_BYTES = 128;

/** The byte offsets of a record's fields: seven 32-bit words, then up to twelve doubles. */
const KIND = 0,
  STATE = 4,
  OTHER = 8,
  FIXED_BITS = 12,
  FIRST = 16,
  SECOND = 20,
  ITERATIONS = 24,
  VALUES = 32;

export function kind(op: usize): u32 {
  return load<u32>(op, KIND);
}

/** The state that the operation works on. */
export function state(op: usize): usize {
  return load<u32>(op, STATE);
}

/** The second array: the adjoint state, or the target of a copy. */
export function other(op: usize): usize {
  return load<u32>(op, OTHER);
}

/** The bits of an offset that a gate's loop keeps at 0: those of its qubits, and those within one load. */
export function fixedBits(op: usize): usize {
  return load<u32>(op, FIXED_BITS);
}

/**
 * `first` and `second` are the offsets of the two basis patterns that a gate mixes (TwoLevel in src/circuit/gates.ts).
 * For a pair of one-qubit gates they are the offsets of the two qubits; for other kinds, the addresses of tables.
 */
export function first(op: usize): usize {
  return load<u32>(op, FIRST);
}

export function second(op: usize): usize {
  return load<u32>(op, SECOND);
}

export function iterations(op: usize): u32 {
  return load<u32>(op, ITERATIONS);
}

/** Double k of the record: an entry of a row-major matrix, or a setting that the operation names. */
export function value(op: usize, k: usize): f64 {
  return load<f64>(op + (k << 3), VALUES);
}

export function splat(op: usize, k: usize): v128 {
  return f64x2.splat(value(op, k));
}

/**
 * The offset that iteration `index` works on: `index` with a 0 inserted at each bit of `mask`. The next iteration's
 * offset is ((offset | mask) + 1) & ~mask.
 */
export function offsetOfIteration(index: usize, mask: usize): usize {
  for (let rest = mask; rest != 0; rest &= rest - 1) {
    const below = (rest & -rest) - 1;
    index = (index & below) | ((index & ~below) << 1);
  }
  return index;
}

export function mulAdd(a: v128, x: v128, b: v128, y: v128): v128 {
  return f64x2.add(f64x2.mul(a, x), f64x2.mul(b, y));
}

export function mulSub(a: v128, x: v128, b: v128, y: v128): v128 {
  return f64x2.sub(f64x2.mul(a, x), f64x2.mul(b, y));
}

export function swapLanes(x: v128): v128 {
  return v128.shuffle<f64>(x, x, 1, 0);
}

export function addLanes(x: v128): f64 {
  return f64x2.extract_lane(x, 0) + f64x2.extract_lane(x, 1);
}

export function subtractLanes(x: v128): f64 {
  return f64x2.extract_lane(x, 0) - f64x2.extract_lane(x, 1);
}

export function accumulate(sums: usize, k: usize, amount: f64): void {
  store<f64>(sums + (k << 3), load<f64>(sums + (k << 3)) + amount);
}
