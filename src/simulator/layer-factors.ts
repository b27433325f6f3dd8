// A layer of one-qubit gates is a diagonal, real rotations, and a diagonal. Each diagonal takes one pass over the state
// for the whole layer, and a rotation that leaves its cosine to a diagonal takes a quarter of a complex gate's products.
import type { Matrix2 } from '../circuit/matrix.js';

type Complex = [real: number, imaginary: number];

/** A diagonal 2 × 2 matrix. */
type Diagonal = [zero: Complex, one: Complex];

/** A one-qubit gate as after · X^flip · [[1, −tangent], [tangent, 1]] · before. An absent diagonal is the identity. */
export interface Factors {
  qubit: number;
  before?: Diagonal;
  /** At most 1 in size, so that no product of them overflows. */
  tangent: number;
  flip: boolean;
  after?: Diagonal;
}

/** An imaginary part below this is rounding error. */
const NEGLIGIBLE = 1e-15;

const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
const conjugate = ([real, imaginary]: Complex): Complex => [real, -imaginary];

/** The factors of a unitary matrix. A real rotation followed by a diagonal gate needs no `before`. */
export function factorise(qubit: number, matrix: Matrix2): Factors {
  const flip = matrix[0] ** 2 + matrix[1] ** 2 < 0.5;
  const entry = (k: number): Complex => [matrix[2 * k], matrix[2 * k + 1]];
  // With the rows in the order that puts the larger entries on the diagonal, the matrix is [[a, b], [·, d]].
  const [a, b, d] = (flip ? [2, 3, 1] : [0, 1, 3]).map(entry);
  const [real, imaginary] = times(b, conjugate(a)).map((part) => -part / (a[0] ** 2 + a[1] ** 2));
  if (Math.abs(imaginary) < NEGLIGIBLE) return { qubit, tangent: real, flip, after: flip ? [d, a] : [a, d] };
  const tangent = Math.hypot(real, imaginary);
  const phase: Complex = [real / tangent, imaginary / tangent];
  const rest = times(d, conjugate(phase));
  return { qubit, before: [[1, 0], phase], tangent, flip, after: flip ? [rest, a] : [a, rest] };
}

export function inverse({ qubit, before, tangent, flip, after }: Factors): Factors {
  const conjugated = (diagonal?: Diagonal): Diagonal | undefined =>
    diagonal && [conjugate(diagonal[0]), conjugate(diagonal[1])];
  return { qubit, before: conjugated(after), tangent: flip ? tangent : -tangent, flip, after: conjugated(before) };
}

/** The factor between the diagonals, as a real row-major matrix. */
export const turnEntries = ({ tangent, flip }: Factors): number[] =>
  flip ? [tangent, 1, 1, -tangent] : [1, -tangent, tangent, 1];

/** Writes the Kronecker product of diagonals as (real, imaginary) pairs. Bit k of an index belongs to diagonal k. */
export function fillProducts(table: Float64Array, diagonals: (Diagonal | undefined)[]): void {
  table[0] = 1;
  table[1] = 0;
  diagonals.forEach((diagonal, k) => {
    const filled = 2 << k;
    if (!diagonal) return void table.copyWithin(filled, 0, filled);
    const [[a, b], [c, d]] = diagonal;
    for (let i = 0; i < filled; i += 2) {
      const real = table[i];
      const imaginary = table[i + 1];
      table[i] = a * real - b * imaginary;
      table[i + 1] = a * imaginary + b * real;
      table[filled + i] = c * real - d * imaginary;
      table[filled + i + 1] = c * imaginary + d * real;
    }
  });
}
