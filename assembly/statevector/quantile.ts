// Finds the least energy that has a given share of the probability at or below it. Each histogram of the energies narrows
// the range to one of its bins, until one energy is left.
import { get } from '../shared/memory';
import { probability } from './diagonal';

const BINS = 1024;
/** Energies that lie closer than this count as one. */
const NARROWEST = 1e-12;

@unmanaged
class QuantileSearch {
  /** The probability that is wanted above `low`. */
  share: f64;
  low: f64;
  high: f64;
  state: usize;
  energies: usize;
  complex: i32;
  /** Room for BINS records of `Bin`. */
  bins: usize;
}

/** A bin's probability, and the least and greatest energy in it. */
@unmanaged
class Bin {
  mass: f64;
  least: f64;
  greatest: f64;
}

function binAt(bins: usize, index: i32): Bin {
  return changetype<Bin>(bins + <usize>index * offsetof<Bin>());
}

/** Starts a histogram, unless the search has ended. The quantile is then `high`. */
export function openBins(search: QuantileSearch): bool {
  if (!(search.high - search.low > NARROWEST)) return false;
  for (let b = 0, bins = search.bins; b < BINS; b++) {
    const bin = binAt(bins, b);
    bin.mass = 0;
    bin.least = Infinity;
    bin.greatest = -Infinity;
  }
  return true;
}

/** Adds the states at positions first … end − 1 to the histogram. */
export function fillBins(search: QuantileSearch, first: i32, end: i32): void {
  const low = search.low,
    high = search.high,
    psi = search.state,
    energies = search.energies,
    complex = search.complex != 0,
    bins = search.bins;
  const scale = (BINS - 1) / (high - low);
  for (let i = first; i < end; i++) {
    const energy = get(energies, i);
    if (energy < low || energy > high) continue;
    const bin = binAt(bins, <i32>((energy - low) * scale));
    bin.mass += probability(psi, i, complex);
    if (energy < bin.least) bin.least = energy;
    if (energy > bin.greatest) bin.greatest = energy;
  }
}

/** Narrows the range to the bin in which the running probability reaches the share. */
export function narrowRange(search: QuantileSearch): void {
  let passed: f64 = 0;
  search.low = search.high;
  for (let b = 0; b < BINS; b++) {
    const bin = binAt(search.bins, b);
    if (bin.least == Infinity) continue;
    search.share -= passed;
    search.low = bin.least;
    search.high = bin.greatest;
    passed = bin.mass;
    if (bin.mass >= search.share) return;
  }
}
