import { at, doubles, get, getInt, ints, set, setInt } from '../shared/memory';
import { below, uniform } from '../shared/random';
import { Replica } from './replica';

// A flip that costs Δ is accepted if Δ < T · e, for an exponential variate e. A logarithm for each attempt would take
// most of the time, so a sweep reads its variates from a random window of a table, which is slowly renewed.
const WINDOWS = 16384;
let variates: usize;
let length: i32;
let accepted: usize;

export function prepareAnnealers(size: i32): void {
  length = WINDOWS + size + 4;
  variates = doubles(length);
  accepted = ints(size + 4);
  for (let k = 0; k < length; k++) set(variates, k, -Math.log(uniform()));
}

function drawVariates(): usize {
  set(variates, below(length), -Math.log(uniform()));
  return at(variates, below(WINDOWS));
}

export function metropolis(replica: Replica, temperature: f64, sweeps: i32): void {
  for (; sweeps > 0; sweeps--) replica.sweep(temperature, drawVariates());
}

/**
 * The Digital Annealer's parallel trial: each step tests every flip and takes one of the accepted ones at random. After
 * a step with none, an escape offset raises every threshold by `offsetStep`.
 */
export function parallelTrial(replica: Replica, temperature: f64, steps: i32, offsetStep: f64): void {
  const size = replica.model.size,
    costs = replica.costs,
    scale = f64x2.splat(temperature);
  for (let offset: f64 = 0; steps > 0; steps--) {
    const thresholds = drawVariates(),
      escape = f64x2.splat(offset);
    let count = 0;
    for (let i = 0; i < size; i += 4) {
      const low = f64x2.lt(v128.load(at(costs, i)), f64x2.add(escape, f64x2.mul(scale, v128.load(at(thresholds, i)))));
      const high = f64x2.lt(
        v128.load(at(costs, i), 16),
        f64x2.add(escape, f64x2.mul(scale, v128.load(at(thresholds, i), 16))),
      );
      if (!v128.any_true(v128.or(low, high))) continue;
      for (let lanes = i64x2.bitmask(low) | (i64x2.bitmask(high) << 2); lanes != 0; lanes &= lanes - 1)
        setInt(accepted, count++, i + ctz(lanes));
    }
    if (count > 0) replica.flipAndUpdateCosts(getInt(accepted, below(count)));
    offset = count > 0 ? 0 : offset + offsetStep;
  }
}

/** Metropolis sweeps on a ring of Trotter slices with energy Σ_k E(x_k) − coupling · Σ_k s_k · s_{k+1}. */
export function pathIntegral(slices: Replica[], temperature: f64, coupling: f64, sweeps: i32): void {
  const count = slices.length;
  for (; sweeps > 0; sweeps--) {
    for (let k = 0; k < count; k++) {
      const slice = slices[k],
        before = slices[(k + count - 1) % count].signs,
        after = slices[(k + 1) % count].signs;
      const thresholds = drawVariates();
      for (let i = 0, size = slice.model.size; i < size; i++) {
        const cost = slice.cost(i);
        const couplingCost = 2 * coupling * get(slice.signs, i) * (get(before, i) + get(after, i));
        if (cost + couplingCost < temperature * get(thresholds, i)) slice.flip(i, cost);
      }
    }
  }
}
