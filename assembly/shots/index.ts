// Noisy shots of a circuit of which only a few qubits are alive at once. src/simulator/shots/ orders the steps.
// 32 shots run side by side in single precision, four to a vector, and each draws its own errors:
//   state[amplitude][group of four shots][real, imaginary][shot]
// A new qubit takes the highest bit of an amplitude's index, and the bits above a measured one move down.
import { below, seed as seedScalar, uniform } from '../shared/random';

export { allocate } from '../shared/memory';

const GROUP: usize = 32;
const AMPLITUDE: usize = 8 * GROUP;

const enum Kind {
  Add,
  Turn,
  Cz,
  Error,
  PairError,
  Measure,
}

@unmanaged
class Step {
  kind: Kind;
  /** The qubits that are alive before it, and the places of its own among them. */
  alive: i32;
  first: i32;
  /** For a measurement: the bit that it gives, or −1. */
  second: i32;
  /** A turn's complex matrix by rows; the chances of X, Y and Z; that of a pair's error; or those of misreading 0 and 1. */
  values: usize;
}

/** Four generators of the kind xoshiro128+, side by side. */
let s0 = i32x4.splat(0);
let s1 = s0;
let s2 = s0;
let s3 = s0;

/** Errors are a Poisson process along all steps and shots. This much of its rate is left before the next. */
let untilError: f64 = 0;

function fourWords(): v128 {
  let words = i32x4.splat(0);
  for (let k = 0; k < 4; k++) {
    words = v128.shuffle<i32>(words, i32x4.splat(<i32>(<u32>(uniform() * 4294967296))), 1, 2, 3, 4);
  }
  return words;
}

export function seed(high: u32, low: u32): void {
  seedScalar(high, low);
  s0 = fourWords();
  s1 = fourWords();
  s2 = fourWords();
  s3 = fourWords();
  untilError = -Math.log(uniform());
}

/** Uniform on [0, 1), in steps of 2⁻²⁴. */
// prettier-ignore
function fourUniform(): v128 {
  const word = i32x4.add(s0, s3), shifted = i32x4.shl(s1, 9);
  s2 = v128.xor(s2, s0); s3 = v128.xor(s3, s1); s1 = v128.xor(s1, s2); s0 = v128.xor(s0, s3);
  s2 = v128.xor(s2, shifted);
  s3 = v128.or(i32x4.shl(s3, 11), i32x4.shr_u(s3, 21));
  return f32x4.mul(f32x4.convert_i32x4_s(i32x4.shr_u(word, 8)), f32x4.splat(1 / 16777216));
}

function valueOf(step: Step, k: usize): f64 {
  return load<f64>(step.values + (k << 3));
}

function four(step: Step, k: usize): v128 {
  return f32x4.splat(<f32>valueOf(step, k));
}

/** a x − b y, and a x + b y */
function cross(a: v128, x: v128, b: v128, y: v128): v128 {
  return f32x4.sub(f32x4.mul(a, x), f32x4.mul(b, y));
}

function along(a: v128, x: v128, b: v128, y: v128): v128 {
  return f32x4.add(f32x4.mul(a, x), f32x4.mul(b, y));
}

// prettier-ignore
function turn(state: usize, end: usize, step: Step): void {
  const apart = AMPLITUDE << step.first;
  const ar = four(step, 0), ai = four(step, 1), br = four(step, 2), bi = four(step, 3);
  const cr = four(step, 4), ci = four(step, 5), dr = four(step, 6), di = four(step, 7);
  for (let block = state; block < end; block += 2 * apart) {
    for (let x = block, y = block + apart; x < block + apart; x += GROUP, y += GROUP) {
      const xr = v128.load(x), xi = v128.load(x, 16), yr = v128.load(y), yi = v128.load(y, 16);
      v128.store(x, f32x4.add(cross(ar, xr, ai, xi), cross(br, yr, bi, yi)));
      v128.store(x, f32x4.add(along(ar, xi, ai, xr), along(br, yi, bi, yr)), 16);
      v128.store(y, f32x4.add(cross(cr, xr, ci, xi), cross(dr, yr, di, yi)));
      v128.store(y, f32x4.add(along(cr, xi, ci, xr), along(dr, yi, di, yr)), 16);
    }
  }
}

function cz(state: usize, step: Step): void {
  const both = (1 << step.first) | (1 << step.second);
  for (let index = both; index < 1 << step.alive; index = (index + 1) | both) {
    const first = state + index * AMPLITUDE;
    for (let at = first; at < first + AMPLITUDE; at += 16) v128.store(at, f32x4.neg(v128.load(at)));
  }
}

/** On one shot: X if bit 0 of `letter` is set, and Z if bit 1 is. Both make Y, but for a phase. */
function pauli(state: usize, alive: i32, place: i32, shot: i32, letter: i32): void {
  const bit = 1 << place;
  const sign: f32 = letter & 2 ? -1 : 1;
  for (let index = bit; index < 1 << alive; index = (index + 1) | bit) {
    for (let part: usize = 0; part < GROUP; part += 16) {
      const one = state + index * AMPLITUDE + (shot >> 2) * GROUP + 4 * (shot & 3) + part;
      const zero = one - bit * AMPLITUDE;
      const ofZero = load<f32>(zero);
      const ofOne = sign * load<f32>(one);
      store<f32>(letter & 1 ? one : zero, ofZero);
      store<f32>(letter & 1 ? zero : one, ofOne);
    }
  }
}

/** The step's last value is its rate, −ln(1 − chance). */
function strike(state: usize, step: Step): void {
  const rate = valueOf(step, 3);
  let shot = 0;
  while (untilError < rate * (32 - shot)) {
    shot = min(31, shot + <i32>(untilError / rate));
    if (step.kind == Kind.PairError) {
      const letters = 1 + below(15);
      pauli(state, step.alive, step.first, shot, letters & 3);
      pauli(state, step.alive, step.second, shot, letters >> 2);
    } else {
      const pick = uniform() * (valueOf(step, 0) + valueOf(step, 1) + valueOf(step, 2)) - valueOf(step, 0);
      pauli(state, step.alive, step.first, shot, pick < 0 ? 1 : pick < valueOf(step, 1) ? 3 : 2);
    }
    shot++;
    untilError = -Math.log(uniform());
  }
  untilError -= rate * (32 - shot);
}

function norm(at: usize): v128 {
  return along(v128.load(at), v128.load(at), v128.load(at, 16), v128.load(at, 16));
}

/** Measures a qubit, takes it out of the state, and gives what each shot reads. */
function measure(state: usize, end: usize, step: Step): i32 {
  const apart = AMPLITUDE << step.first;
  let read = 0;
  for (let group: usize = 0; group < 8; group++) {
    const first = state + group * GROUP;
    let zero = f32x4.splat(0);
    let one = zero;
    for (let block = first; block < end; block += 2 * apart) {
      for (let at = block; at < block + apart; at += AMPLITUDE) {
        zero = f32x4.add(zero, norm(at));
        one = f32x4.add(one, norm(at + apart));
      }
    }
    // Strictly, so that an outcome without any weight is never drawn.
    const isOne = v128.or(
      f32x4.lt(f32x4.mul(fourUniform(), f32x4.add(zero, one)), one),
      f32x4.eq(zero, f32x4.splat(0)),
    );
    const factor = f32x4.div(f32x4.splat(1), f32x4.sqrt(v128.bitselect(one, zero, isOne)));
    for (let block = first, to = first; block < end; block += 2 * apart) {
      for (let at = block; at < block + apart; at += AMPLITUDE, to += AMPLITUDE) {
        v128.store(to, kept(at, at + apart, isOne, factor));
        v128.store(to, kept(at + 16, at + apart + 16, isOne, factor), 16);
      }
    }
    const isMisread = f32x4.lt(fourUniform(), v128.bitselect(four(step, 1), four(step, 0), isOne));
    read |= i32x4.bitmask(v128.xor(isOne, isMisread)) << (4 * <i32>group);
  }
  return read;
}

/** The amplitudes of the outcome that was drawn. Tiny ones are dropped, before they can underflow and slow every step. */
function kept(zero: usize, one: usize, isOne: v128, factor: v128): v128 {
  const value = f32x4.mul(factor, v128.bitselect(v128.load(one), v128.load(zero), isOne));
  return v128.and(value, f32x4.gt(f32x4.abs(value), f32x4.splat(1e-9)));
}

/** Takes 32 shots through the steps `first` … `end` − 1. Bit b of each goes to the word at `out` + 4 b · `outStep`. */
export function run(state: usize, steps: usize, first: i32, end: i32, out: usize, outStep: i32): void {
  for (let at = state; first == 0 && at < state + AMPLITUDE; at += GROUP) {
    v128.store(at, f32x4.splat(1));
    v128.store(at, f32x4.splat(0), 16);
  }
  for (let k = first; k < end; k++) {
    const step = changetype<Step>(steps + k * offsetof<Step>());
    const bytes = AMPLITUDE << step.alive;
    if (step.kind == Kind.Add) {
      for (let at = state + bytes; at < state + 2 * bytes; at += 16) v128.store(at, f32x4.splat(0));
    } else if (step.kind == Kind.Turn) turn(state, state + bytes, step);
    else if (step.kind == Kind.Cz) cz(state, step);
    else if (step.kind != Kind.Measure) strike(state, step);
    else {
      const read = measure(state, state + bytes, step);
      if (step.second >= 0) store<i32>(out + 4 * step.second * outStep, read);
    }
  }
}
