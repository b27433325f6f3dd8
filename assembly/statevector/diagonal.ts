// Operations with the diagonal cost operator E, held as one double for each basis state. `first` is its address.
import { add, get, set } from '../shared/memory';
import { accumulate, addLanes, mulAdd, Operation, subtractLanes, swapLanes } from './operation';

/** target = source + shift. This and `addEnergies` build the table of all states' energies, by doubling it. */
export function shiftEnergies(target: usize, source: usize, count: i32, shift: f64): void {
  for (let i = 0; i < count; i++) set(target, i, get(source, i) + shift);
}

/** target += source */
export function addEnergies(target: usize, source: usize, count: i32): void {
  for (let i = 0; i < count; i++) add(target, i, get(source, i));
}

function horner(sum: v128, square: v128, sine: f64, cosine: f64): v128 {
  return f64x2.add(f64x2.mul(sum, square), f64x2(cosine, sine));
}

/** (cos x, sin x): the Taylor series of both at once, on x less its nearest multiple of π. */
function cosineAndSine(x: f64): v128 {
  const multiple = nearest(x * (1 / Math.PI));
  // π is split into two doubles, so that the remainder keeps its precision.
  const r = x - multiple * 3.141592651605606 - multiple * 1.984187159361081e-9;
  const square = f64x2.splat(-r * r);
  let sum = f64x2(1 / 2432902008176640000.0, 1 / 51090942171709440000.0);
  sum = horner(sum, square, 1 / 121645100408832000.0, 1 / 6402373705728000.0);
  sum = horner(sum, square, 1 / 355687428096000.0, 1 / 20922789888000.0);
  sum = horner(sum, square, 1 / 1307674368000.0, 1 / 87178291200.0);
  sum = horner(sum, square, 1 / 6227020800.0, 1 / 479001600.0);
  sum = horner(sum, square, 1 / 39916800.0, 1 / 3628800.0);
  sum = horner(sum, square, 1 / 362880.0, 1 / 40320.0);
  sum = horner(sum, square, 1 / 5040.0, 1 / 720.0);
  sum = horner(sum, square, 1 / 120.0, 1 / 24.0);
  sum = horner(sum, square, 1 / 6.0, 1 / 2.0);
  sum = horner(sum, square, 1, 1);
  const sign = 1 - 2 * (multiple - 2 * floor(multiple / 2));
  return f64x2.mul(sum, f64x2(sign, sign * r));
}

/** ψ ← exp(−i · angle · E) ψ */
export function phase(op: Operation, from: usize, to: usize): void {
  const psi = op.state,
    energies = op.first,
    angle = op.angle;
  for (; from < to; from++) {
    const factor = cosineAndSine(angle * load<f64>(energies + (from << 3)));
    const sine = f64x2.extract_lane(factor, 1);
    const x = v128.load(psi + (from << 4));
    v128.store(psi + (from << 4), mulAdd(v128.shuffle<f64>(factor, factor, 0, 0), x, f64x2(sine, -sine), swapLanes(x)));
  }
}

/** Im⟨λ|E|ψ⟩ */
export function phaseOverlap(op: Operation, from: usize, to: usize, sums: usize): void {
  const psi = op.state,
    lambda = op.other,
    energies = op.first;
  let sum = f64x2.splat(0);
  for (; from < to; from++) {
    const product = f64x2.mul(v128.load(lambda + (from << 4)), swapLanes(v128.load(psi + (from << 4))));
    sum = f64x2.add(sum, f64x2.mul(product, v128.load64_splat(energies + (from << 3))));
  }
  accumulate(sums, 0, subtractLanes(sum));
}

/**
 * Sums ⟨ψ|λ⟩ for λ = (min(E, ceiling) − shift) ψ, and stores λ in `other` unless that is 0. An iteration covers 16
 * bytes of the state: one complex amplitude, or two real ones.
 */
export function weightByEnergy(op: Operation, from: usize, to: usize, sums: usize): void {
  const psi = op.state,
    lambda = op.other,
    energies = op.first,
    complex = op.amplitudeBytes == 16;
  const ceiling = f64x2.splat(op.ceiling),
    shift = f64x2.splat(op.shift);
  let sum = f64x2.splat(0);
  for (; from < to; from++) {
    const energy = complex ? v128.load64_splat(energies + (from << 3)) : v128.load(energies + (from << 4));
    const x = v128.load(psi + (from << 4));
    const weighted = f64x2.mul(x, f64x2.sub(f64x2.pmin(energy, ceiling), shift));
    if (lambda != 0) v128.store(lambda + (from << 4), weighted);
    sum = f64x2.add(sum, f64x2.mul(weighted, x));
  }
  accumulate(sums, 0, addLanes(sum));
}

export function probability(psi: usize, i: i32, complex: bool): f64 {
  const re = get(psi, complex ? 2 * i : i),
    im = complex ? get(psi, 2 * i + 1) : 0;
  return re * re + im * im;
}

/** Replaces each of `shots` ascending uniform numbers by the position at which the running probability passes it. */
export function sample(psi: usize, count: i32, complex: bool, uniforms: usize, shots: i32): void {
  let total: f64 = 0,
    shot = 0,
    last = 0;
  for (let i = 0; i < count && shot < shots; i++) {
    const weight = probability(psi, i, complex);
    if (weight > 0) last = i;
    for (total += weight; shot < shots && get(uniforms, shot) < total; shot++) set(uniforms, shot, i);
  }
  for (; shot < shots; shot++) set(uniforms, shot, last);
}
