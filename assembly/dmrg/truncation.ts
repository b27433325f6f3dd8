// Splits the centre into an isometry, which stays, and a remainder, which moves on to the next site.
// The new bond states are the heaviest eigenvectors of the density matrix
//
//   ρ = x xᵀ + noise · Σ_b P_b P_bᵀ / ‖P_b‖²,   P_b = enlarged[·][b],
//
// whose second part, the subspace expansion, lets a one-site update grow the bond and open new sectors.
import { add, at, copy, doubles, get, getInt, ints, set, setInt } from '../shared/memory';
import { addScaled, clear, dot, scale } from '../shared/vectors';
import { addCombinations, eigenvectors } from './algebra';
import { Centre } from './centre';

/** Weights below this are dropped, whatever room the bond has. */
const CUTOFF = 1e-13;

/** A sector is factorised until what is left is this far below the lightest state that is kept so far. */
const DEPTH = 1e-3;

export class Truncation {
  /** The weight of the state that was dropped, and the entanglement entropy across the new bond. */
  error: f64 = 0;
  entropy: f64 = 0;

  /** The heaviest states so far, in no order. */
  private kept: i32 = 0;
  private weights: usize;
  private sectors: usize;
  private states: usize;

  private traces: usize;
  private norms: usize;
  private density: usize;
  private vectors: usize;
  private values: usize;

  constructor(private centre: Centre) {
    const network = centre.network;
    this.weights = doubles(network.capacity);
    this.sectors = ints(network.capacity);
    this.states = doubles(network.capacity * network.width);
    this.traces = doubles(network.mostSectors);
    this.norms = doubles(network.channels);
    this.density = doubles(network.width * network.width);
    this.vectors = doubles(network.width * network.width);
    this.values = doubles(network.width);
  }

  /** Replaces the site's tensor and the bond ahead, and puts the remainder times `nextTensor` into `nextState`, by l. */
  split(state: usize, mostStates: i32, noise: f64, nextTensor: usize, nextState: usize): void {
    const centre = this.centre;
    const ahead = centre.ahead;
    const width = centre.network.width;
    clear(this.traces, ahead.bond.sectors);
    for (let r = 0; r < ahead.bond.states; r++)
      add(this.traces, ahead.charge(r), dot(at(state, r * width), at(state, r * width), width));
    // However many channels there are, the state itself must outweigh them.
    if (noise > 0) this.expand(state, min(noise, 0.1 / centre.network.channels));

    // Heavy sectors first: they raise the bar, and the light ones are then skipped.
    this.kept = 0;
    while (true) {
      let sector = 0;
      for (let q = 1; q < ahead.bond.sectors; q++) if (get(this.traces, q) > get(this.traces, sector)) sector = q;
      const bar = this.kept < mostStates ? CUTOFF : get(this.weights, this.lightest());
      if (!(get(this.traces, sector) > bar)) break;
      this.fillDensity(state, sector, noise > 0);
      const floor = max(DEPTH * bar, 1e-14 * get(this.traces, sector));
      const count = eigenvectors(this.density, centre.rowWidth(sector), width, floor, this.vectors, this.values);
      for (let k = 0; k < count; k++)
        this.consider(at(this.vectors, k * width), get(this.values, k), sector, mostStates);
      set(this.traces, sector, 0);
    }
    this.commit(state, nextTensor, nextState);
  }

  /** Scales each P_b to the weight `noise`, or to 0 for "start" and "done", and adds it to the sectors' traces. */
  private expand(state: usize, noise: f64): void {
    const centre = this.centre;
    const network = centre.network;
    const ahead = centre.ahead;
    const width = network.width;
    centre.enlarge(state);
    clear(this.norms, network.channels);
    for (let r = 0; r < ahead.bond.states; r++) {
      for (let b = 2; b < network.channels; b++) {
        const row = at(centre.enlarged, (r * network.channels + b) * width);
        add(this.norms, b, dot(row, row, width));
      }
    }
    for (let shift = -network.charged; shift <= network.charged; shift++) {
      const first = network.firstChannel(shift);
      for (let b = max(2, first); b < first + network.channelCount(shift); b++) {
        if (get(this.norms, b) < 1e-200) continue;
        const factor = Math.sqrt(noise / get(this.norms, b));
        for (let r = 0; r < ahead.bond.states; r++) {
          const length = centre.rowWidth(ahead.charge(r) + shift);
          if (length == 0) continue;
          const row = at(centre.enlarged, (r * network.channels + b) * width);
          scale(row, factor, length);
          add(this.traces, ahead.charge(r) + shift, dot(row, row, length));
        }
      }
    }
  }

  private fillDensity(state: usize, sector: i32, expanded: bool): void {
    const centre = this.centre;
    const network = centre.network;
    const ahead = centre.ahead;
    const width = network.width;
    const size = centre.rowWidth(sector);
    clear(this.density, size * width);
    const own = at(state, ahead.first(sector) * width);
    addCombinations(this.density, width, size, own, 1, width, own, width, ahead.count(sector), size);
    if (!expanded) return;
    for (let shift = -network.charged; shift <= network.charged; shift++) {
      const first = max(2, network.firstChannel(shift));
      const terms = network.firstChannel(shift) + network.channelCount(shift) - first;
      for (let k = 0, count = ahead.count(sector - shift); k < count; k++) {
        const rows = at(centre.enlarged, ((ahead.first(sector - shift) + k) * network.channels + first) * width);
        addCombinations(this.density, width, size, rows, 1, width, rows, width, terms, size);
      }
    }
  }

  private lightest(): i32 {
    let lightest = 0;
    for (let k = 1; k < this.kept; k++) if (get(this.weights, k) < get(this.weights, lightest)) lightest = k;
    return lightest;
  }

  private consider(vector: usize, weight: f64, sector: i32, mostStates: i32): void {
    if (weight <= CUTOFF) return;
    const full = this.kept == mostStates;
    const slot = full ? this.lightest() : this.kept++;
    if (full && weight <= get(this.weights, slot)) return;
    const width = this.centre.network.width;
    set(this.weights, slot, weight);
    setInt(this.sectors, slot, sector);
    copy(at(this.states, slot * width), vector, width);
  }

  private commit(state: usize, nextTensor: usize, nextState: usize): void {
    const centre = this.centre;
    const ahead = centre.ahead;
    const width = centre.network.width;
    clear(nextState, this.kept * width);
    this.error = 1;
    this.entropy = 0;
    for (let sector = 0, placed = 0; placed < this.kept; sector++) {
      for (let k = 0; k < this.kept; k++) {
        if (getInt(this.sectors, k) != sector) continue;
        const vector = at(this.states, k * width);
        let weight: f64 = 0;
        for (let r = ahead.first(sector), end = r + ahead.count(sector); r < end; r++) {
          const overlap = dot(vector, at(state, r * width), width);
          addScaled(at(nextState, placed * width), overlap, at(nextTensor, r * width), width);
          weight += overlap * overlap;
        }
        this.error -= weight;
        if (weight > 0) this.entropy -= weight * Math.log(weight);
        copy(at(centre.site.tensor, placed * width), vector, width);
        setInt(ahead.bond.charges, placed++, sector);
      }
    }
    ahead.bond.states = this.kept;
  }
}
