// A state held only on the basis states that its circuit can reach. A label is a basis state's bits, and its position
// is its place in order of first appearance. A gate is a list of pairs of positions: in the "listed" operations,
// `first` is that list and an iteration is one pair.
import { get, getInt, set, setInt } from '../shared/memory';
import { imaginary } from './gates';
import { accumulate, mulAdd, mulSub, Operation, splat, subtractLanes, swapLanes, value } from './operation';
import { addComplexOverlaps } from './overlaps';

let labels: usize;
/** An open-addressed hash table from label to position + 1, with 2^slotBits slots. 0 marks an empty slot. */
let slots: usize;
let slotBits: i32;
let capacity: i32;
/** The number of basis states listed so far. */
export let reached: i32;

export function labelAt(position: i32): u64 {
  return load<u64>(labels + ((<usize>position) << 3));
}

function slotOf(label: u64): i32 {
  let slot = <i32>((label * 0x9e3779b97f4a7c15) >> (64 - slotBits));
  while (getInt(slots, slot) != 0 && labelAt(getInt(slots, slot) - 1) != label)
    slot = (slot + 1) & ((1 << slotBits) - 1);
  return slot;
}

function append(label: u64, slot: i32): i32 {
  store<u64>(labels + ((<usize>reached) << 3), label);
  setInt(slots, slot, ++reached);
  return reached - 1;
}

export function startSubspace(labelRoom: usize, slotRoom: usize, bits: i32, most: i32, start: f64): void {
  labels = labelRoom;
  slots = slotRoom;
  slotBits = bits;
  capacity = most;
  append(<u64>start, slotOf(<u64>start));
}

export function basisState(position: i32): f64 {
  return <f64>labelAt(position);
}

/** The position of a basis state, or −1 if the circuit never reaches it. */
export function positionOfLabel(label: u64): i32 {
  return getInt(slots, slotOf(label)) - 1;
}

export function positionOf(label: f64): i32 {
  return positionOfLabel(<u64>label);
}

/**
 * Lists the pairs of states that a gate's two patterns link, and gives their number, or −1 if there is no room.
 * A diagonal gate reaches nothing new: a missing partner is then the spare position `capacity`, which stays 0.
 */
export function link(qubitBits: f64, firstPattern: f64, secondPattern: f64, diagonal: bool, pairs: usize): i32 {
  const mask = <u64>qubitBits,
    a = <u64>firstPattern,
    b = <u64>secondPattern;
  let count = 0;
  for (let position = 0, before = reached; position < before; position++) {
    const pattern = labelAt(position) & mask;
    if (pattern != a && pattern != b) continue;
    const label = labelAt(position) ^ a ^ b;
    const slot = slotOf(label);
    let partner = getInt(slots, slot) - 1;
    if (partner >= 0 && partner < position) continue;
    if (partner < 0 && !diagonal && reached == capacity) return -1;
    if (partner < 0) partner = diagonal ? capacity : append(label, slot);
    setInt(pairs, 2 * count, pattern == a ? position : partner);
    setInt(pairs, 2 * count++ + 1, pattern == a ? partner : position);
  }
  return count;
}

/** Fills in the energies at positions first … end − 1. couplings[k · qubits + j], j ≤ k, is the coefficient of x_k x_j. */
export function listEnergies(energies: usize, qubits: i32, couplings: usize, offset: f64, first: i32, end: i32): void {
  for (let position = first; position < end; position++) {
    let total = offset;
    for (let rest = labelAt(position); rest != 0; rest &= rest - 1) {
      const column = <i32>ctz(rest);
      for (let higher = rest; higher != 0; higher &= higher - 1)
        total += get(couplings, <i32>ctz(higher) * qubits + column);
    }
    set(energies, position, total);
  }
}

export function realListed(op: Operation, from: usize, to: usize): void {
  const m00 = value(op, 0),
    m01 = value(op, 1),
    m10 = value(op, 2),
    m11 = value(op, 3),
    psi = op.state;
  for (let pair = op.first + (from << 3); from < to; from++, pair += 8) {
    const a = psi + (load<u32>(pair) << 3),
      b = psi + (load<u32>(pair, 4) << 3);
    const x = load<f64>(a),
      y = load<f64>(b);
    store<f64>(a, m00 * x + m01 * y);
    store<f64>(b, m10 * x + m11 * y);
  }
}

/** Puts real ψ and λ side by side at `first`, so that one load fetches both. */
export function interleave(op: Operation, from: usize, to: usize): void {
  const psi = op.state,
    lambda = op.other,
    both = op.first;
  for (; from < to; from++)
    v128.store(both + (from << 4), f64x2(load<f64>(psi + (from << 3)), load<f64>(lambda + (from << 3))));
}

/** One backward step on interleaved ψ and λ: sums their overlap, then applies the inverse gate to both. */
export function realListedUndo(op: Operation, from: usize, to: usize, sums: usize): void {
  const m00 = splat(op, 0),
    m01 = splat(op, 1),
    m10 = splat(op, 2),
    m11 = splat(op, 3),
    both = op.state;
  let sum = f64x2.splat(0);
  for (let pair = op.first + (from << 3); from < to; from++, pair += 8) {
    const a = both + (load<u32>(pair) << 4),
      b = both + (load<u32>(pair, 4) << 4);
    const x = v128.load(a),
      y = v128.load(b);
    sum = f64x2.add(sum, f64x2.mul(x, swapLanes(y)));
    v128.store(a, mulAdd(m00, x, m01, y));
    v128.store(b, mulAdd(m10, x, m11, y));
  }
  accumulate(sums, 0, subtractLanes(sum));
}

export function complexListed(op: Operation, from: usize, to: usize): void {
  const r00 = splat(op, 0),
    r01 = splat(op, 2),
    r10 = splat(op, 4),
    r11 = splat(op, 6),
    psi = op.state;
  const i00 = imaginary(op, 0),
    i01 = imaginary(op, 1),
    i10 = imaginary(op, 2),
    i11 = imaginary(op, 3);
  for (let pair = op.first + (from << 3); from < to; from++, pair += 8) {
    const a = psi + (load<u32>(pair) << 4),
      b = psi + (load<u32>(pair, 4) << 4);
    const x = v128.load(a),
      y = v128.load(b),
      sx = swapLanes(x),
      sy = swapLanes(y);
    v128.store(a, f64x2.add(mulAdd(r00, x, r01, y), mulAdd(i00, sx, i01, sy)));
    v128.store(b, f64x2.add(mulAdd(r10, x, r11, y), mulAdd(i10, sx, i11, sy)));
  }
}

export function complexListedOverlap(op: Operation, from: usize, to: usize, sums: usize): void {
  const psi = op.state,
    shift = op.other - psi;
  let zero = f64x2.splat(0),
    one = zero,
    x = zero,
    y = zero;
  for (let pair = op.first + (from << 3); from < to; from++, pair += 8) {
    const a = psi + (load<u32>(pair) << 4),
      b = psi + (load<u32>(pair, 4) << 4);
    const p0 = v128.load(a),
      p1 = v128.load(b),
      l0 = v128.load(a + shift),
      l1 = v128.load(b + shift);
    zero = f64x2.add(zero, f64x2.mul(l0, swapLanes(p0)));
    one = f64x2.add(one, f64x2.mul(l1, swapLanes(p1)));
    x = f64x2.add(x, mulAdd(l0, swapLanes(p1), l1, swapLanes(p0)));
    y = f64x2.add(y, mulSub(l1, p0, l0, p1));
  }
  addComplexOverlaps(sums, zero, one, x, y);
}
