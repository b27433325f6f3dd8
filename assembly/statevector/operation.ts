// src/vqe/workspace.ts writes these records, and lays out the rest of the memory, which threads share.
// A real state is doubles; a complex one is (real, imaginary) pairs. Offsets into a state are in bytes.

export const RECORD = 128;

export function kind(op: usize): u32 {
  return load<u32>(op);
}

/** The state that the operation works on. */
export function state(op: usize): usize {
  return load<u32>(op, 4);
}

/** The second array: the adjoint state, or the target of a copy. */
export function other(op: usize): usize {
  return load<u32>(op, 8);
}

/** The bits of an offset that the loop holds at 0. */
export function held(op: usize): usize {
  return load<u32>(op, 12);
}

/** The offsets of a gate's two patterns, or of two qubits; or the addresses of tables. */
export function first(op: usize): usize {
  return load<u32>(op, 16);
}

export function second(op: usize): usize {
  return load<u32>(op, 20);
}

/** Entry k of the operation's matrix or settings. */
export function value(op: usize, k: usize): f64 {
  return load<f64>(op + (k << 3), 32);
}

export function splat(op: usize, k: usize): v128 {
  return f64x2.splat(value(op, k));
}

/** The offset of the loop's `index`-th turn: its bits, spread over the places that are not held. */
export function spread(index: usize, heldBits: usize): usize {
  for (let rest = heldBits; rest != 0; rest &= rest - 1) {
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
