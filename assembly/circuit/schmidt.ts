// The weights of a state's Schmidt decomposition across a cut, which are the eigenvalues of either side's density matrix.
import { get } from '../shared/memory';
import { entry, siteAt } from './chain';
import { multiply, multiplyByAdjoint } from './complex';
import { eigenvectors } from './hermitian';
import { throughBra, throughKet } from './transfer';

/** Weights below this are rounding errors. */
const FLOOR = 1e-15;

/** For a state given as amplitudes[row][column], with no more rows than columns. `scratch` holds 2 · rows² complex numbers. */
export function matrixWeights(amplitudes: usize, rows: i32, columns: i32, scratch: usize, weights: usize): i32 {
  multiplyByAdjoint(false, scratch, rows, amplitudes, columns, 1, amplitudes, columns, 1, rows, columns, rows);
  return eigenvectors(scratch, rows, FLOOR, entry(scratch, rows * rows), weights);
}

/** Across the chain's bond before site `cut`. `scratch` holds 4 · mostBond² complex numbers. Gives the number of weights. */
export function chainWeights(cut: i32, mostBond: i32, scratch: usize, weights: usize): i32 {
  const before = scratch,
    rows = entry(before, mostBond * mostBond),
    half = entry(rows, mostBond * mostBond),
    bond = siteAt(cut).left;
  v128.store(before, f64x2(1, 0));
  for (let index = 0; index < cut; index++) {
    const site = siteAt(index);
    throughKet(site, before, site.tensor, half);
    throughBra(site, half, site.tensor, before, false);
  }
  // Scaled by the roots of their eigenvalues, the gram's eigenvectors give the later sites' states in an orthonormal basis.
  const rank = eigenvectors(siteAt(cut).gram, bond, FLOOR, rows, weights);
  for (let k = 0; k < rank * bond; k++)
    v128.store(entry(rows, k), f64x2.mul(v128.load(entry(rows, k)), f64x2.splat(Math.sqrt(get(weights, k / bond)))));
  multiply(half, bond, rows, bond, 1, before, bond, rank, bond, bond);
  multiplyByAdjoint(false, before, rank, half, bond, 1, rows, bond, 1, rank, bond, rank);
  return eigenvectors(before, rank, FLOOR, rows, weights);
}
