// Matrix product states as plain data: a list of real tensors, whose bonds at the two ends have one state.
import { dot, flatten, range, sum } from '../core/arrays.js';
import { leftSingular, multiply, orthonormalRows, rowsOf, transpose } from './matrices.js';

/** values[(l · levels + s) · right + r] */
export interface Tensor {
  left: number;
  levels: number;
  right: number;
  values: Float64Array;
}

/** A state of norm 1 whose tensors are right-canonical, in the Schmidt basis of each bond. */
export interface Canonical {
  tensors: Tensor[];
  /** weights[i]: the squared Schmidt values of the bond to the left of site i, heaviest first. */
  weights: number[][];
}

/** A tensor's matrix [l][r] for one level. */
export const matrixAt = ({ left, levels, right, values }: Tensor, s: number): Float64Array =>
  flatten(range(left).map((l) => values.subarray((l * levels + s) * right, (l * levels + s + 1) * right)));

/** The same state at norm 1, with every tensor an isometry from the left. */
export function leftCanonical(tensors: Tensor[]): Tensor[] {
  let carried: Float64Array = Float64Array.of(1);
  return tensors.map(({ left, levels, right, values }) => {
    const rows = (carried.length / left) * levels;
    const { rank, factors, basis } = orthonormalRows(transpose(multiply(carried, values, left), right), rows);
    const norm = Math.sqrt(dot(factors, factors));
    carried = transpose(factors, rank).map((value) => value / norm);
    return { left: rows / levels, levels, right: rank, values: transpose(basis, rows) };
  });
}

/**
 * The canonical form, with at most `most` states on a bond. The lightest are dropped too while their weight is within
 * `cutoff`. Truncation moves the other bonds' Schmidt bases, so a truncated state needs a second call.
 */
export function canonical(given: Tensor[], most = Infinity, cutoff = 0): Canonical {
  const [tensors, weights] = [leftCanonical(given), [] as number[][]];
  let carried: Float64Array = Float64Array.of(1);
  for (let i = tensors.length - 1; i >= 0; i--) {
    const { left, levels, right, values } = tensors[i];
    const [centre, columns] = [multiply(values, carried, right), (levels * carried.length) / right];
    const kept = leftSingular(centre, columns).slice(0, most);
    for (let dropped = 0; kept.length > 1 && (dropped += kept.at(-1)!.weight) <= cutoff;) kept.pop();
    const { rank, basis } = orthonormalRows(multiply(flatten(kept.map(({ vector }) => vector)), centre, left), columns);
    const remainder = multiply(centre, transpose(basis, columns), columns);
    const squares = rowsOf(transpose(remainder, rank), left).map((column) => dot(column, column));
    const total = sum(squares);
    tensors[i] = { left: rank, levels, right: columns / levels, values: basis };
    weights[i] = squares.map((square) => square / total);
    carried = remainder.map((value) => value / Math.sqrt(total));
  }
  // The first bond's remainder is the sign of the whole state.
  tensors[0] = { ...tensors[0], values: tensors[0].values.map((value) => value * carried[0]) };
  return { tensors, weights };
}

/** next[r'][r] = Σ bra[(l' s)][r'] · environment[l'][(l)] · ket[l][s][r] */
export function transfer(environment: Float64Array, bra: Tensor, ket: Tensor): Float64Array {
  const half = multiply(environment, ket.values, ket.left);
  return multiply(transpose(bra.values, bra.right), half, bra.left * bra.levels);
}

export const overlapOf = (bras: Tensor[], kets: Tensor[]): number =>
  bras.reduce<Float64Array>((environment, bra, i) => transfer(environment, bra, kets[i]), Float64Array.of(1))[0];

/** A vector on a site's left bond, carried through one level to its right bond. */
export function throughLevel(vector: Float64Array, { left, levels, right, values }: Tensor, s: number): Float64Array {
  const next = new Float64Array(right);
  for (let l = 0; l < left; l++) {
    const [factor, row] = [vector[l], (l * levels + s) * right];
    if (factor !== 0) for (let r = 0; r < right; r++) next[r] += factor * values[row + r];
  }
  return next;
}

/** The chance of each level of a site. */
export function levelChances({ tensors, weights }: Canonical, site: number): number[] {
  const { levels, right, values } = tensors[site];
  const rows = rowsOf(values, right);
  return range(levels).map((s) =>
    sum(weights[site].map((weight, l) => weight * dot(rows[l * levels + s], rows[l * levels + s]))),
  );
}
