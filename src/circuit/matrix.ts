/** A complex 2 × 2 matrix, row-major, each entry as its real and imaginary part. */
export type Matrix2 = readonly number[];

export const IDENTITY: Matrix2 = [1, 0, 0, 0, 0, 0, 1, 0];
export const PAULI_X: Matrix2 = [0, 0, 1, 0, 1, 0, 0, 0];
export const PAULI_Y: Matrix2 = [0, 0, 0, -1, 0, 1, 0, 0];
export const PAULI_Z: Matrix2 = [1, 0, 0, 0, 0, 0, -1, 0];

export function multiply(a: Matrix2, b: Matrix2): Matrix2 {
  const product = [];
  for (const row of [0, 4]) {
    for (const column of [0, 2]) {
      const [p, q, r, s] = [row, column, row + 2, column + 4];
      product.push(
        a[p] * b[q] - a[p + 1] * b[q + 1] + a[r] * b[s] - a[r + 1] * b[s + 1],
        a[p] * b[q + 1] + a[p + 1] * b[q] + a[r] * b[s + 1] + a[r + 1] * b[s],
      );
    }
  }
  return product;
}

export function adjoint(m: Matrix2): Matrix2 {
  return [m[0], -m[1], m[4], -m[5], m[2], -m[3], m[6], -m[7]];
}

export function isReal(m: Matrix2): boolean {
  return m[1] === 0 && m[3] === 0 && m[5] === 0 && m[7] === 0;
}

export function isDiagonal(m: Matrix2): boolean {
  return m[2] === 0 && m[3] === 0 && m[4] === 0 && m[5] === 0;
}

/** exp(−i θ G / 2), for a generator G that is diagonal or squares to 1. */
export function rotation(generator: Matrix2, theta: number): Matrix2 {
  const g = generator;
  if (isDiagonal(g)) {
    const [first, second] = [(-theta * g[0]) / 2, (-theta * g[6]) / 2];
    return [Math.cos(first), Math.sin(first), 0, 0, 0, 0, Math.cos(second), Math.sin(second)];
  }
  const [cos, sin] = [Math.cos(theta / 2), Math.sin(theta / 2)];
  return [
    cos + sin * g[1],
    -sin * g[0],
    sin * g[3],
    -sin * g[2],
    sin * g[5],
    -sin * g[4],
    cos + sin * g[7],
    -sin * g[6],
  ];
}
