// Eigenvalues of positive semidefinite matrices, by the routine that truncates a chain.
import { InputError } from '../core/errors.js';
import { Kernel } from '../core/kernel.js';
import { grouped } from '../core/wording.js';
import { entropyOf } from '../state/state.js';
import type { Exports } from './chain/kernel.js';
import { MOST_SCHMIDT } from './defaults.js';

/** The eigenvalues above `floor` of a real matrix, given by rows. */
export function eigenvaluesAbove(rows: Float64Array[], floor: number): Float64Array {
  const [kernel, size] = [new Kernel<Exports>('circuit'), rows.length];
  const [matrix, vectors, values] = [16 * size ** 2, 16 * size ** 2, 8 * size].map((bytes) =>
    kernel.call.allocate(bytes),
  );
  const entries = kernel.doubles(matrix, 2 * size ** 2);
  rows.forEach((row, i) => row.forEach((value, j) => (entries[2 * (i * size + j)] = value)));
  const rank = kernel.call.eigenvectors(matrix, size, floor, vectors, values);
  return kernel.doubles(values, rank).filter((value) => value > floor);
}

/**
 * The entropy between the lowest `cut` bits of a vector's basis states and the others. `amplitudes` has `width` doubles for
 * each position, and `labelAt` gives the basis state there.
 */
export function vectorEntropy(
  amplitudes: Float64Array,
  width: number,
  labelAt: (position: number) => number,
  cut: number,
): number {
  const [low, high] = [new Map<number, number>(), new Map<number, number>()];
  const place = (side: Map<number, number>, pattern: number): number =>
    side.get(pattern) ?? side.set(pattern, side.size).size - 1;
  const forEachAmplitude = (visit: (low: number, high: number, at: number) => void): void => {
    for (let at = 0; at < amplitudes.length; at += width) {
      if (amplitudes[at] === 0 && amplitudes[at + width - 1] === 0) continue;
      const label = labelAt(at / width);
      visit(place(low, label % 2 ** cut), place(high, Math.floor(label / 2 ** cut)), at);
    }
  };
  forEachAmplitude(() => {
    if (Math.min(low.size, high.size) <= MOST_SCHMIDT.rows && low.size * high.size <= MOST_SCHMIDT.entries) return;
    throw new InputError({
      path: 'cut',
      cause: `the entropy is out of reach here: the state has over ${grouped(MOST_SCHMIDT.rows)} patterns on each side, or ${grouped(MOST_SCHMIDT.entries)} pairs of them`,
      fix: "Choose a cut nearer to an end, or for a shallow circuit the engine 'mps'",
    });
  });
  const [rows, columns] = [Math.min(low.size, high.size), Math.max(low.size, high.size)];
  const kernel = new Kernel<Exports>('circuit');
  const [matrix, scratch, weights] = [16 * rows * columns, 32 * rows ** 2, 8 * rows].map((bytes) =>
    kernel.call.allocate(bytes),
  );
  const entries = kernel.doubles(matrix, 2 * rows * columns);
  forEachAmplitude((i, j, at) => {
    const index = 2 * (low.size === rows ? i * columns + j : j * columns + i);
    for (let part = 0; part < width; part++) entries[index + part] = amplitudes[at + part];
  });
  const count = kernel.call.matrixWeights(matrix, rows, columns, scratch, weights);
  return entropyOf(kernel.doubles(weights, count));
}
