import { at, copy, doubles, get, set } from '../shared/memory';
import { addScaled, clear, dot, normalise } from '../shared/vectors';
import { eigenvectors } from './eigenvectors';
import { Hamiltonian } from './hamiltonian';
import { addCombinations } from '../shared/products';

const MOST_VECTORS = 16;

/** Davidson's method for the lowest state of a site, preconditioned by the diagonal. */
export class Davidson {
  /** The length of a vector. */
  private step: i32 = 0;
  private basis: usize;
  private images: usize;
  private diagonal: usize;
  private projected: usize = doubles(MOST_VECTORS * MOST_VECTORS);
  private flipped: usize = doubles(MOST_VECTORS * MOST_VECTORS);
  private vectors: usize = doubles(MOST_VECTORS * MOST_VECTORS);
  private values: usize = doubles(MOST_VECTORS);
  /** The lowest state within the basis, as its coefficients. */
  private mixture: usize = 0;

  constructor(private hamiltonian: Hamiltonian) {
    const step = hamiltonian.centre.network.capacity * hamiltonian.centre.network.width;
    this.basis = doubles(MOST_VECTORS * step);
    this.images = doubles(MOST_VECTORS * step);
    this.diagonal = doubles(step);
  }

  /** Improves `state` (by r) in place with up to `steps` corrections, or until one gains under `leastGain`, and gives its energy. */
  minimise(state: usize, steps: i32, leastGain: f64): f64 {
    for (; steps >= MOST_VECTORS; steps -= MOST_VECTORS - 1) this.withinOneBasis(state, steps, leastGain);
    return this.withinOneBasis(state, steps, leastGain);
  }

  private withinOneBasis(state: usize, steps: i32, leastGain: f64): f64 {
    const hamiltonian = this.hamiltonian;
    const length = hamiltonian.centre.length;
    const step = (this.step = length);
    hamiltonian.diagonal(this.diagonal);
    let lowestDiagonal: f64 = Infinity;
    for (let i = 0; i < length; i++) if (get(this.diagonal, i) < lowestDiagonal) lowestDiagonal = get(this.diagonal, i);
    normalise(state, length);
    copy(this.basis, state, length);

    let energy: f64 = Infinity;
    for (let size = 1; ; size++) {
      const image = at(this.images, (size - 1) * step);
      hamiltonian.apply(at(this.basis, (size - 1) * step), image);
      for (let i = 0; i < size; i++) {
        const entry = dot(at(this.basis, i * step), image, length);
        set(this.projected, i * MOST_VECTORS + size - 1, entry);
        set(this.projected, (size - 1) * MOST_VECTORS + i, entry);
      }
      const before = energy;
      energy = this.lowestInBasis(size);
      clear(state, length);
      addCombinations(state, 0, 1, this.mixture, 0, 1, this.basis, step, size, length);
      if (size > steps || size == MOST_VECTORS || Math.abs(before - energy) < leastGain) break;

      const next = at(this.basis, size * step);
      clear(next, length);
      addCombinations(next, 0, 1, this.mixture, 0, 1, this.images, step, size, length);
      addScaled(next, -energy, state, length);
      const residual = Math.sqrt(dot(next, next, length));
      if (residual < 1e-10) break;
      // A pole below the whole diagonal: at the energy itself, a diagonal Hamiltonian would give the state back.
      const pole = f64x2.splat(min(energy, lowestDiagonal) - 0.1 * residual - 1e-14 * Math.abs(energy));
      for (let i = 0; i < length; i += 2) {
        v128.store(at(next, i), f64x2.div(v128.load(at(next, i)), f64x2.sub(v128.load(at(this.diagonal, i)), pole)));
      }
      if (!this.orthonormalise(next, size, length)) break;
    }
    return energy;
  }

  private orthonormalise(vector: usize, size: i32, length: i32): bool {
    normalise(vector, length);
    for (let pass = 0; pass < 2; pass++) {
      for (let i = 0; i < size; i++) {
        const other = at(this.basis, i * this.step);
        addScaled(vector, -dot(other, vector, length), other, length);
      }
      const left = normalise(vector, length);
      if (!(left > 1e-8)) return false;
      if (left > 0.1) break;
    }
    return true;
  }

  /** The lowest eigenpair of the projected matrix H is the highest of ceiling − H, which is positive definite. */
  private lowestInBasis(size: i32): f64 {
    const base = get(this.projected, 0);
    let spread: f64 = 1e-100;
    clear(this.flipped, size * MOST_VECTORS);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) {
        const entry = (i == j ? base : 0) - get(this.projected, i * MOST_VECTORS + j);
        set(this.flipped, i * MOST_VECTORS + j, entry);
        spread += 1.01 * Math.abs(entry);
      }
    }
    for (let i = 0; i < size; i++)
      set(this.flipped, i * MOST_VECTORS + i, get(this.flipped, i * MOST_VECTORS + i) + spread);
    const count = eigenvectors(this.flipped, size, MOST_VECTORS, 0, this.vectors, this.values);
    let top = 0;
    for (let i = 1; i < count; i++) if (get(this.values, i) > get(this.values, top)) top = i;
    this.mixture = at(this.vectors, top * MOST_VECTORS);
    return base + (spread - get(this.values, top));
  }
}
