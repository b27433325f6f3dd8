// One Pauli string on a vector of amplitudes. It takes basis state b to ±(b XOR flips), or to 0 unless b has all of `ones`.
// The sign is the parity of b's bits among `signs`.
import { labelAt, positionOfLabel } from './subspace';

/**
 * For positions first … end − 1 and the operator S = (real + i · imaginary) · string: gives their share of ⟨ψ|S|ψ⟩, and adds
 * their share of S|ψ⟩ to `out`, unless that is 0. What leaves a subspace is dropped, as ψ has no part there.
 */
// prettier-ignore
export function applyString(
  state: usize, out: usize, complex: bool, isSubspace: bool, flipBits: f64, signBits: f64, oneBits: f64,
  real: f64, imaginary: f64, first: i32, end: i32,
): f64 {
  const flips = <u64>flipBits, signs = <u64>signBits, ones = <u64>oneBits, shift: usize = complex ? 4 : 3;
  let total: f64 = 0;
  for (let position = first; position < end; position++) {
    const label = isSubspace ? labelAt(position) : <u64>position;
    if ((label & ones) != ones) continue;
    const target = flips == 0 ? position : isSubspace ? positionOfLabel(label ^ flips) : <i32>(label ^ flips);
    if (target < 0) continue;
    const sign = <f64>(1 - 2 * <i32>(popcnt(label & signs) & 1)),
      from = state + ((<usize>position) << shift),
      to = (<usize>target) << shift,
      x = sign * load<f64>(from),
      y = complex ? sign * load<f64>(from, 8) : 0,
      u = real * x - imaginary * y;
    total += u * load<f64>(state + to);
    if (out) store<f64>(out + to, load<f64>(out + to) + u);
    if (!complex) continue;
    const v = real * y + imaginary * x;
    total += v * load<f64>(state + to, 8);
    if (out) store<f64>(out + to, load<f64>(out + to, 8) + v, 8);
  }
  return total;
}
