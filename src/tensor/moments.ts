// The mean and the variance of an MPO in a state, by exact contraction.
import { range } from '../core/arrays.js';
import { checkLimit } from '../core/size-limits.js';
import { MOST_VARIANCE_ENTRIES } from './defaults.js';
import { DONE, START, type SparseEntry } from './diagonal-mpo.js';
import { addScaled, multiply, transpose } from './matrices.js';
import type { Mpo } from './mpo.js';
import { matrixAt, type Tensor } from './mps.js';

/** out[row][b][·] += value · matrix[row][a][·], for one entry from channel a to channel b. The last index has `size`. */
function addEntry(
  out: Float64Array,
  { left, right, value }: SparseEntry,
  matrix: Float64Array,
  channels: number,
  size: number,
): void {
  for (let row = 0; row < matrix.length; row += channels * size) {
    const [from, to] = [row + left * size, row + right * size];
    for (let k = 0; k < size; k++) out[to + k] += value * matrix[from + k];
  }
}

/** For each level s': out[row][b][r] = Σ environment[row][(a)][(l)] · W[a][b][s'][(s)] · A[l][s][r] */
function throughKet(
  environment: Float64Array,
  entries: SparseEntry[],
  tensor: Tensor,
  channels: number,
): Float64Array[] {
  const halves = range(tensor.levels).map((s) => multiply(environment, matrixAt(tensor, s), tensor.left));
  const images = halves.map(({ length }) => new Float64Array(length));
  for (const entry of entries) addEntry(images[entry.bra], entry, halves[entry.ket], channels, tensor.right);
  return images;
}

const leftEdge = (length: number): Float64Array => Float64Array.from(range(length), (k) => Number(k === START));

/** ⟨bra|H|ket⟩ less the constant part, for states of norm 1. */
export function elementOf(mpo: Mpo, bras: Tensor[], kets: Tensor[]): number {
  const channels = mpo.bondDimension;
  let environment = leftEdge(channels);
  bras.forEach((bra, site) => {
    const images = throughKet(environment, mpo.entriesAt(site), kets[site], channels);
    environment = new Float64Array(bra.right * channels * kets[site].right);
    images.forEach((image, s) =>
      addScaled(environment, 1, multiply(transpose(matrixAt(bra, s), bra.right), image, bra.left)),
    );
  });
  return mpo.parts.unit * environment[DONE];
}

/** ‖(H − ⟨H⟩) ψ‖², for a state of norm 1. The environment is [a'][l'][a][l]. */
export function varianceOf(mpo: Mpo, tensors: Tensor[]): number {
  const channels = mpo.bondDimension;
  const widest = channels * tensors.reduce((most, { right }) => Math.max(most, right), 1);
  checkLimit(widest ** 2, MOST_VARIANCE_ENTRIES, 'entries for the variance', 'Lower the bond dimension');
  // Each site takes its share of the mean away, so that no large squares cancel at the end.
  const value = -elementOf(mpo, tensors, tensors) / mpo.parts.unit / tensors.length;
  const shift = [0, 1].map((s) => ({ left: START, right: DONE, bra: s, ket: s, value, driven: false }));
  let environment = leftEdge(channels ** 2);
  tensors.forEach((tensor, site) => {
    const [entries, size] = [[...mpo.entriesAt(site), ...shift], channels * tensor.right];
    const images = throughKet(environment, entries, tensor, channels).map((image) => transpose(image, size));
    const joined = images.map(({ length }) => new Float64Array(length));
    for (const entry of entries) addEntry(joined[entry.ket], entry, images[entry.bra], channels, tensor.left);
    environment = new Float64Array(size ** 2);
    joined.forEach((matrix, s) => addScaled(environment, 1, multiply(matrix, matrixAt(tensor, s), tensor.left)));
  });
  return Math.max(0, mpo.parts.unit ** 2 * environment[DONE * channels + DONE]);
}
