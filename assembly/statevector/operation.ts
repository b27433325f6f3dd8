// The record that describes one operation: a loop over a state. src/simulator/workspace.ts writes the records.
// A real state is doubles; a complex one is (real, imaginary) pairs. Offsets into a state are in bytes.
// Each operation's function runs iterations `from` … `to` − 1 of its loop. ψ is the state, and λ the adjoint state of
// the gradient's backward pass.

/** In the order of KINDS in src/simulator/operation.ts. */
// prettier-ignore
export const enum Kind {
  Clear, RealPair, RealScalarPair, RealQuad, ComplexPair, TripleTurn, ProductDiagonal,
  RealOverlap, RealScalarOverlap, RealQuadOverlap, ComplexOverlap,
  Gather, Phase, PhaseOverlap, WeightByEnergy,
  RealListed, Interleave, RealListedUndo, ComplexListed, ComplexListedOverlap,
}

/** Each kind reads only the fields that it needs. */
@unmanaged
export class Operation {
  kind: Kind;
  iterations: usize;
  /** The state that the operation works on. */
  state: usize;
  /** The second array: the adjoint state, or the target of a copy. */
  other: usize;
  /** The bits of an offset that a gate's loop keeps at 0: those of its qubits, and those within one load. */
  fixedBits: usize;
  /**
   * `first` and `second` are the offsets of the two basis patterns that a gate mixes (TwoLevel in src/circuit/gates.ts).
   * For two or three one-qubit gates they and `third` are the offsets of the qubits; for other kinds, addresses of tables.
   */
  first: usize;
  second: usize;
  third: usize;
  /** The offsets of the qubits that `tripleTurn` flips, added up. */
  flips: usize;
  /** The amplitudes in one iteration of `gather` or `productDiagonal`. */
  rowLength: usize;
  /** 8 for a real state, and 16 for a complex one. */
  amplitudeBytes: usize;
  /** The address of the gates' numbers: row-major matrices one after another, or the tangents of `tripleTurn`. */
  entries: usize;
  /** The angle of `phase`. */
  angle: f64;
  /** `weightByEnergy` caps each energy at `ceiling`, and then takes away `shift`. */
  ceiling: f64;
  shift: f64;
}

export function value(op: Operation, k: usize): f64 {
  return load<f64>(op.entries + (k << 3));
}

export function splat(op: Operation, k: usize): v128 {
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
