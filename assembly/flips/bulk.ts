// The batch search of Diverse Adaptive Bulk Search (Nakano et al.): walk to a target, then alternate descents with one of
// five local searches, and keep the best string passed on the way.
import { copy, get, getInt, ints, setInt } from '../shared/memory';
import { below, uniform } from '../shared/random';
import { Replica } from './replica';

/** A flipped bit is tabu for this many flips. */
const TENURE = 8;

/** The paper's local searches, in the order of SEARCHES in src/classical/search/bulk-search.ts. */
const enum Search {
  MaxMin,
  CyclicMin,
  RandomMin,
  PositiveMin,
  TwoNeighbour,
}

export class Batch {
  lowest: f64 = Infinity;
  private flips: i32 = 0;
  /** For each bit, the count of flips at which it may flip again. */
  private tabuUntil: usize;
  private cursor: i32 = 0;
  private size: i32;

  constructor(
    private replica: Replica,
    private best: usize,
  ) {
    this.size = replica.model.size;
    this.tabuUntil = ints(this.size);
  }

  /** Flips bit i, or a random bit if i is −1. */
  private flip(i: i32): void {
    if (i < 0) i = below(this.size);
    // The best string is saved only when the walk is about to leave it.
    if (get(this.replica.costs, i) >= 0) this.keepIfBest();
    this.replica.flipAndUpdateCosts(i);
    setInt(this.tabuUntil, i, ++this.flips + min(TENURE, this.size >> 2));
  }

  private keepIfBest(): void {
    if (this.replica.energy >= this.lowest) return;
    this.lowest = this.replica.energy;
    copy(this.best, this.replica.signs, this.size);
  }

  /** The cheapest flip that is not tabu and costs over `floor`, among `count` bits from `first`, `stride` apart. */
  private cheapest(first: i32, count: i32, stride: i32, floor: f64, tabu: bool): i32 {
    const costs = this.replica.costs,
      size = this.size;
    let chosen = -1,
      least: f64 = Infinity;
    for (let i = first; count > 0; count--, i = i + stride >= size ? i + stride - size : i + stride) {
      const cost = get(costs, i);
      if (cost >= least || cost <= floor || (tabu && getInt(this.tabuUntil, i) > this.flips)) continue;
      least = cost;
      chosen = i;
    }
    return chosen;
  }

  private cheapestOfAll(floor: f64, tabu: bool): i32 {
    return this.cheapest(0, this.size, 1, floor, tabu);
  }

  /** A random flip that is not tabu and costs at most `ceiling`. */
  private anyUpTo(ceiling: f64): i32 {
    let chosen = -1;
    for (let i = 0, count = 0, costs = this.replica.costs; i < this.size; i++) {
      if (get(costs, i) <= ceiling && getInt(this.tabuUntil, i) <= this.flips && below(++count) == 0) chosen = i;
    }
    return chosen;
  }

  private walkTo(target: usize): void {
    const signs = this.replica.signs,
      costs = this.replica.costs;
    while (true) {
      let chosen = -1;
      for (let i = 0; i < this.size; i++) {
        if (get(signs, i) != get(target, i) && (chosen < 0 || get(costs, i) < get(costs, chosen))) chosen = i;
      }
      if (chosen < 0) return;
      this.flip(chosen);
    }
  }

  private descend(): void {
    for (
      let i = this.cheapestOfAll(-Infinity, false);
      get(this.replica.costs, i) < -1e-12 * Math.abs(this.replica.energy);
      i = this.cheapestOfAll(-Infinity, false)
    )
      this.flip(i);
    this.keepIfBest();
  }

  /** The bit that a local search flips next. `progress` runs from 0 to 1 over the search, which grows greedier. */
  private choose(search: Search, progress: f64): i32 {
    const costs = this.replica.costs,
      size = this.size,
      rising = progress * progress * progress;
    if (search == Search.MaxMin) {
      let least: f64 = Infinity,
        most: f64 = -Infinity;
      for (let i = 0; i < size; i++) {
        if (get(costs, i) < least) least = get(costs, i);
        if (get(costs, i) > most) most = get(costs, i);
      }
      const falling = (1 - progress) * (1 - progress) * (1 - progress);
      const chosen = this.anyUpTo(least + uniform() * falling * (most - least));
      return chosen >= 0 ? chosen : this.cheapestOfAll(-Infinity, true);
    }
    const count = max(min(32, (size + 1) >> 1), <i32>(rising * size));
    if (search == Search.CyclicMin)
      return this.cheapest((this.cursor = (this.cursor + count) % size), count, 1, -Infinity, true);
    if (search == Search.RandomMin) return this.cheapest(below(size), count, 1 + below(size), -Infinity, true);
    // PositiveMin: any flip that costs no more than the cheapest uphill one.
    const uphill = this.cheapestOfAll(0, true);
    return this.anyUpTo(uphill < 0 ? Infinity : get(costs, uphill));
  }

  /** Takes every pair of flips that lowers the energy, with each of `count` bits in turn as the first. */
  private tryPairs(count: i32): void {
    const costs = this.replica.costs;
    for (; count > 0; count--) {
      const first = (this.cursor = (this.cursor + 1) % this.size),
        cost = get(costs, first);
      this.flip(first);
      const second = this.cheapestOfAll(-Infinity, false);
      this.flip(cost + get(costs, second) < 0 ? second : first);
    }
  }

  /** Runs one batch and gives its lowest energy. The signs of that string are left in `best`. */
  run(target: usize, search: Search, searchFlips: i32, batchFlips: i32): f64 {
    this.flips = 0;
    memory.fill(this.tabuUntil, 0, this.size << 2);
    this.replica.reset();
    this.lowest = -Infinity;
    this.walkTo(target);
    this.lowest = Infinity;
    this.descend();
    for (const end = this.flips + batchFlips; this.flips < end; this.descend()) {
      if (search == Search.TwoNeighbour) this.tryPairs(searchFlips);
      else for (let k = 1; k <= searchFlips; k++) this.flip(this.choose(search, <f64>k / searchFlips));
    }
    return this.lowest;
  }
}
