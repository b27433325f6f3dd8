// Real two-qubit gates of determinant 1. With y = −iY, each is a product P · Q of two unit quaternions that commute:
//
//   P over the units 1, y⊗I, Z⊗y and their product,   Q over 1, I⊗y, y⊗Z and their product.
//
// RY(θ) is exp(θ y / 2), and CZ turns y⊗I into y⊗Z and I⊗y into Z⊗y. So the Euler angles of P and Q give the gate as
// RY⊗RY, CZ, RY⊗RY, CZ, RY⊗RY. A matrix has the index 2 · (first qubit) + (second qubit).
import { dot, range } from '../core/arrays.js';
import { addScaled, leftSingular, multiply } from './matrices.js';

const product = (a: number[], b: number[]): number[] =>
  range(16).map((at) =>
    dot(
      a.slice(at & 12, (at & 12) + 4),
      range(4).map((k) => b[4 * k + (at & 3)]),
    ),
  );

const kronecker = (a: number[], b: number[]): number[] =>
  range(16).map((at) => a[2 * (at >> 3) + ((at >> 1) & 1)] * b[2 * ((at >> 2) & 1) + (at & 1)]);

// prettier-ignore
const [I, Y, Z] = [[1, 0, 0, 1], [0, -1, 1, 0], [1, 0, 0, -1]];

const units = (outer: number[], inner: number[]): number[][] => [kronecker(I, I), outer, inner, product(outer, inner)];

/** [4 i + j]: unit i of P times unit j of Q. These 16 matrices are orthogonal to each other. */
const BASIS = units(kronecker(Y, I), kronecker(Z, Y)).flatMap((p) =>
  units(kronecker(I, Y), kronecker(Y, Z)).map((q) => Float64Array.from(product(p, q))),
);

export interface Rotation {
  p: Float64Array;
  q: Float64Array;
  /** [4 · out + in] */
  matrix: Float64Array;
}

/** The gate U with the largest Σ U[i][j] · wanted[i][j]. That sum is pᵀ M q, so p and q are M's top singular vectors. */
export function nearestRotation(wanted: Float64Array): Rotation {
  const overlaps = Float64Array.from(BASIS, (unit) => dot(unit, wanted));
  const largest = Math.max(...overlaps.map(Math.abs));
  // Where nothing is wanted, the identity serves.
  const scaled = overlaps.map((overlap, k) => (largest > 0 ? overlap / largest : Number(k === 0)));
  const [{ weight, vector: p }] = leftSingular(scaled, 4);
  const q = multiply(p, scaled, 4).map((value) => value / Math.sqrt(weight));
  const matrix = new Float64Array(16);
  BASIS.forEach((unit, k) => addScaled(matrix, p[k >> 2] * q[k & 3], unit));
  return { p, q, matrix };
}

/** The angles of RY in the order of time, for a quaternion e^(α outer) e^(β inner) e^(γ outer). */
function eulerAngles([w, x, y, z]: Float64Array): number[] {
  const [total, difference] = [Math.atan2(x, w), Math.atan2(z, y)];
  return [total - difference, 2 * Math.atan2(Math.hypot(y, z), Math.hypot(w, x)), total + difference];
}

/** The angles on the first and the second qubit: before, between and after the two CZ. */
export function anglesOf({ p, q }: Rotation): [first: number, second: number][] {
  const [a, b] = [eulerAngles(p), eulerAngles(q)];
  return [
    [a[0], b[0]],
    [b[1], a[1]],
    [a[2], b[2]],
  ];
}
