// Dense real matrices, stored by rows, for the work on a state outside the sweep. All of it keeps exact zeros exact, so a
// state that conserves a charge still does so afterwards.
import { argmin, dot, flatten, range } from '../core/arrays.js';
import { Kernel, type Pointer } from '../core/kernel.js';

interface Exports {
  // prettier-ignore
  setCombinations(
    out: Pointer, outStep: number, count: number, factors: Pointer, factorStep: number, termStep: number,
    rows: Pointer, rowStep: number, terms: number, width: number,
  ): void;
  eigenvectors(matrix: Pointer, size: number, step: number, floor: number, rows: Pointer, values: Pointer): number;
}

let shared: Kernel<Exports> | undefined;
const kernel = (): Kernel<Exports> => (shared ??= new Kernel<Exports>('dmrg'));

/** The kernel works on vectors of four doubles. */
const padded = (count: number): number => 4 * Math.ceil(count / 4);

/** a · b, where `inner` is the number of a's columns and of b's rows. */
export function multiply(a: Float64Array, b: Float64Array, inner: number): Float64Array {
  const own = kernel();
  const [rows, columns] = [a.length / inner, b.length / inner];
  const step = padded(columns);
  const [first, second] = [own.put(a, own.room('a', a.byteLength)), own.put(b, own.room('b', b.byteLength + 32))];
  const out = own.room('out', 8 * rows * step);
  own.call.setCombinations(out, step, rows, first, inner, 1, second, columns, inner, step);
  const wide = own.doubles(out, rows * step);
  if (step === columns) return wide.slice();
  const product = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) product[i * columns + j] = wide[i * step + j];
  return product;
}

export function transpose(matrix: Float64Array, columns: number): Float64Array {
  const [rows, out] = [matrix.length / columns, new Float64Array(matrix.length)];
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) out[j * rows + i] = matrix[i * columns + j];
  return out;
}

export const rowsOf = (matrix: Float64Array, columns: number): Float64Array[] =>
  range(matrix.length / columns).map((i) => matrix.subarray(i * columns, (i + 1) * columns));

/** to[at …] += factor · from */
export function addScaled(to: Float64Array, factor: number, from: Float64Array, at = 0): void {
  if (factor !== 0) for (let k = 0; k < from.length; k++) to[at + k] += factor * from[k];
}

/** The eigenpairs of M Mᵀ, heaviest first, without those that are rounding noise beside its trace. */
export function leftSingular(matrix: Float64Array, columns: number): { weight: number; vector: Float64Array }[] {
  const [own, size] = [kernel(), matrix.length / columns];
  const [gram, step] = [multiply(matrix, transpose(matrix, columns), columns), padded(size)];
  const [input, vectors, values] = ['a', 'b', 'out'].map((name) => own.room(name, 8 * size * step));
  const entries = own.doubles(input, size * step).fill(0);
  rowsOf(gram, size).forEach((row, i) => entries.set(row, i * step));
  const rank = own.call.eigenvectors(input, size, step, 1e-16 * dot(matrix, matrix), vectors, values);
  return range(rank)
    .map((k) => ({ weight: own.doubles(values, rank)[k], vector: own.doubles(vectors + 8 * k * step, size).slice() }))
    .sort((a, b) => b.weight - a.weight);
}

/** What is left of a row counts as rounding below this share of the longest row. */
const DEPENDENT = 1e-13;

/**
 * matrix = factors · basis, where the `rank` rows of `basis` are orthonormal. Gram–Schmidt, longest row first. It gives
 * up, with a rank of Infinity, rather than go past `most`.
 */
export function orthonormalRows(
  matrix: Float64Array,
  columns: number,
  most = Infinity,
): { rank: number; factors: Float64Array; basis: Float64Array } {
  const rows = rowsOf(matrix.slice(), columns);
  const squares = rows.map((row) => dot(row, row));
  const floor = DEPENDENT ** 2 * squares.reduce((a, b) => Math.max(a, b), 0);
  const [basis, shares]: Float64Array[][] = [[], []];
  while (basis.length < Math.min(rows.length, columns)) {
    const pivot = argmin(squares.map((square) => -square));
    if (!(squares[pivot] > floor)) break;
    if (basis.length >= most) return { rank: Infinity, factors: matrix, basis: matrix };
    // A second pass removes what cancellation left of the earlier rows.
    const vector = rows[pivot].slice();
    for (const earlier of basis) addScaled(vector, -dot(earlier, vector), earlier);
    const length = Math.sqrt(dot(vector, vector));
    const unit = vector.map((value) => value / length);
    const share = Float64Array.from(rows, (row, i) => (squares[i] > 0 ? dot(row, unit) : 0));
    share.forEach((factor, i) => {
      if (factor === 0) return;
      addScaled(rows[i], -factor, unit);
      squares[i] = i === pivot ? 0 : dot(rows[i], rows[i]);
    });
    basis.push(unit);
    shares.push(share);
  }
  return { rank: basis.length, factors: transpose(flatten(shares), rows.length), basis: flatten(basis) };
}
