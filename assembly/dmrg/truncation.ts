// Splits the centre into an isometry, which stays, and a remainder, which moves on to the next site.
// The new bond states are the heaviest eigenvectors of the density matrix
//
//   ρ = x xᵀ + Σ_b weight_b · P_b P_bᵀ / ‖P_b‖²,   P_b = channel b of the MPO applied to x,
//
// whose second part, the subspace expansion, lets a one-site update grow the bond and open new sectors.
import { at, copy, doubles, get, getInt, ints, set, setInt } from '../shared/memory';
import { addScaled, clear, dot } from '../shared/vectors';
import { factorise, orthogonalise } from './eigenvectors';
import { Hamiltonian } from './hamiltonian';
import { padded, Site } from './network';
import { Tridiagonal } from './tridiagonal';
import { addOuterProducts } from '../shared/products';

/** Weights below this are rounding noise. */
const NEGLIGIBLE = 1e-14;

/** A sector is factorised until what is left is this far below the lightest state that is kept so far. */
const DEPTH = 1e-3;

/** Above this rank, and half the rows, a density matrix is diagonalised whole. */
const HIGH_RANK = 32;

export class Truncation {
  /** The weight of the state that was dropped, and the entanglement entropy across the new bond. */
  error: f64 = 0;
  entropy: f64 = 0;

  /** The heaviest states so far, in no order, each with its target. */
  private kept: i32 = 0;
  private weights: usize;
  private targets: usize;
  private states: usize;

  private traces: usize;
  private density: usize;
  private vectors: usize;
  private values: usize;
  private oldStarts: usize;
  private tridiagonal: Tridiagonal;

  constructor(private hamiltonian: Hamiltonian) {
    const network = hamiltonian.centre.network;
    this.weights = doubles(network.capacity);
    this.targets = ints(network.capacity);
    this.states = doubles(network.capacity * network.width);
    this.traces = doubles(network.capacity * (network.mostLevels + 1));
    this.density = doubles(network.width * network.width);
    this.vectors = doubles(network.width * network.width);
    this.values = doubles(network.width);
    this.oldStarts = ints(network.capacity + 1);
    this.tridiagonal = new Tridiagonal(network.width);
  }

  /** Chooses at most `mostStates` states, and then drops the lightest of them while their total is within `cutoff`. */
  choose(state: usize, mostStates: i32, cutoff: f64, sparseWeight: f64, objectiveWeight: f64): void {
    const hamiltonian = this.hamiltonian;
    const centre = hamiltonian.centre;
    const ahead = centre.ahead;
    clear(this.traces, centre.targetCount);
    for (let k = 0; k < ahead.sectors; k++) {
      const own = at(state, ahead.first(k) * centre.stride);
      set(this.traces, k, dot(own, own, ahead.count(k) * centre.stride));
    }
    if (sparseWeight > 0) hamiltonian.sparse.expand(state, sparseWeight, this.traces);
    if (objectiveWeight > 0) hamiltonian.objective.expand(state, objectiveWeight, this.traces);

    // Heavy sectors first: they raise the bar, and the light ones are then skipped.
    this.kept = 0;
    while (true) {
      let target = 0;
      for (let k = 1; k < centre.targetCount; k++) if (get(this.traces, k) > get(this.traces, target)) target = k;
      const bar = this.kept < mostStates ? NEGLIGIBLE : get(this.weights, this.lightest());
      if (!(get(this.traces, target) > bar)) break;
      const rows = centre.targets[target].rows;
      const step = padded(rows);
      this.fillDensity(state, target, sparseWeight > 0, objectiveWeight > 0);
      const floor = max(DEPTH * max(bar, cutoff), 1e-14 * get(this.traces, target));
      const rank = factorise(this.density, rows, step, floor, this.vectors, this.values);
      const count =
        rank > max(HIGH_RANK, rows / 2)
          ? this.tridiagonal.eigenvectors(this.density, rows, step, floor, mostStates, this.vectors, this.values)
          : orthogonalise(this.vectors, rank, rows, step, this.values);
      for (let k = 0; k < count; k++)
        this.consider(at(this.vectors, k * step), get(this.values, k), target, mostStates);
      set(this.traces, target, 0);
    }
    for (let dropped: f64 = 0; this.kept > 1;) {
      const lightest = this.lightest();
      if ((dropped += get(this.weights, lightest)) > cutoff) break;
      const last = --this.kept;
      this.keep(
        lightest,
        at(this.states, last * centre.network.width),
        get(this.weights, last),
        getInt(this.targets, last),
      );
    }
  }

  private fillDensity(state: usize, target: i32, withSparse: bool, withObjective: bool): void {
    const hamiltonian = this.hamiltonian;
    const centre = hamiltonian.centre;
    const density = this.density;
    const rows = centre.targets[target].rows;
    const step = padded(rows);
    clear(density, rows * step);
    if (target < centre.ahead.sectors) {
      if (withObjective) hamiltonian.objective.addExpansion(target, density, step);
      const own = at(state, centre.ahead.first(target) * centre.stride);
      addOuterProducts(density, rows, own, centre.stride, centre.ahead.count(target));
    }
    if (withSparse) hamiltonian.sparse.addExpansion(target, density);
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < i; j++) set(density, j * step + i, get(density, i * step + j));
      for (let j = rows; j < step; j++) set(density, i * step + j, 0);
    }
  }

  private lightest(): i32 {
    let lightest = 0;
    for (let k = 1; k < this.kept; k++) if (get(this.weights, k) < get(this.weights, lightest)) lightest = k;
    return lightest;
  }

  private keep(slot: i32, vector: usize, weight: f64, target: i32): void {
    const centre = this.hamiltonian.centre;
    set(this.weights, slot, weight);
    setInt(this.targets, slot, target);
    copy(at(this.states, slot * centre.network.width), vector, padded(centre.targets[target].rows));
  }

  private consider(vector: usize, weight: f64, target: i32, mostStates: i32): void {
    if (weight <= NEGLIGIBLE) return;
    const full = this.kept == mostStates;
    const slot = full ? this.lightest() : this.kept++;
    if (!full || weight > get(this.weights, slot)) this.keep(slot, vector, weight, target);
  }

  /** Makes the chosen states the site's tensor and the bond ahead, and puts the remainder times `next` into `nextState`, by l. */
  commit(state: usize, next: Site, nextState: usize): void {
    const centre = this.hamiltonian.centre;
    const ahead = centre.ahead;
    const site = centre.site;
    const oldSectors = ahead.sectors;
    memory.copy(this.oldStarts, ahead.starts, (oldSectors + 1) << 2);
    site.stride = 4;
    for (let k = 0; k < this.kept; k++)
      site.stride = max(site.stride, padded(centre.targets[getInt(this.targets, k)].rows));
    site.tensor.resize(this.kept * site.stride);
    clear(site.tensor.address, this.kept * site.stride);
    clear(nextState, this.kept * next.stride);
    this.error = 1;
    this.entropy = 0;
    ahead.sectors = 0;
    for (let target = 0, placed = 0; placed < this.kept; target++) {
      const step = padded(centre.targets[target].rows);
      const first = placed;
      for (let k = 0; k < this.kept; k++) {
        if (getInt(this.targets, k) != target) continue;
        const vector = at(this.states, k * centre.network.width);
        let weight: f64 = 0;
        if (target < oldSectors) {
          for (let r = getInt(this.oldStarts, target); r < getInt(this.oldStarts, target + 1); r++) {
            const overlap = dot(vector, at(state, r * centre.stride), step);
            addScaled(
              at(nextState, placed * next.stride),
              overlap,
              at(next.tensor.address, r * next.stride),
              next.stride,
            );
            weight += overlap * overlap;
          }
        }
        this.error -= weight;
        if (weight > 0) this.entropy -= weight * Math.log(weight);
        copy(at(site.tensor.address, placed++ * site.stride), vector, step);
      }
      if (placed == first) continue;
      setInt(ahead.labels, ahead.sectors++, centre.targets[target].label);
      setInt(ahead.starts, ahead.sectors, placed);
    }
  }
}
