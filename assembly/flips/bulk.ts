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

/** Where a batch stands. It can pause between any two flips of a walk or a descent, which on a large QUBO take seconds. */
const enum Phase {
  Walking,
  Descending,
  Ended,
}

export class Batch {
  private lowest: f64 = Infinity;
  private phase: Phase = Phase.Ended;
  private target: usize = 0;
  private search: Search = Search.MaxMin;
  private searchFlips: i32 = 0;
  private batchFlips: i32 = 0;
  /** The count of flips after which no new search starts; −1 until the first descent has ended. */
  private lastFlip: i32 = -1;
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

  /** Takes the cheapest flip towards the target, and says whether there was one. */
  private stepToTarget(): bool {
    const signs = this.replica.signs,
      costs = this.replica.costs,
      target = this.target;
    let chosen = -1;
    for (let i = 0; i < this.size; i++) {
      if (get(signs, i) != get(target, i) && (chosen < 0 || get(costs, i) < get(costs, chosen))) chosen = i;
    }
    if (chosen >= 0) this.flip(chosen);
    return chosen >= 0;
  }

  /** Takes the steepest flip downhill, and says whether there was one. */
  private stepDown(): bool {
    const i = this.cheapestOfAll(-Infinity, false);
    const isDownhill = get(this.replica.costs, i) < -1e-12 * Math.abs(this.replica.energy);
    if (isDownhill) this.flip(i);
    return isDownhill;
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

  private searchLocally(): void {
    const count = this.searchFlips;
    if (this.search == Search.TwoNeighbour) this.tryPairs(count);
    else for (let k = 1; k <= count; k++) this.flip(this.choose(this.search, <f64>k / count));
  }

  begin(target: usize, search: Search, searchFlips: i32, batchFlips: i32): void {
    this.target = target;
    this.search = search;
    this.searchFlips = searchFlips;
    this.batchFlips = batchFlips;
    this.flips = 0;
    this.lastFlip = -1;
    memory.fill(this.tabuUntil, 0, this.size << 2);
    this.replica.reset();
    // Strings on the way to the target do not count.
    this.lowest = -Infinity;
    this.phase = Phase.Walking;
  }

  /** Goes on for about `flips` flips, and says whether the batch has ended. */
  advance(flips: i32): bool {
    for (const pause = this.flips + flips; this.phase != Phase.Ended && this.flips < pause;) {
      if (this.phase == Phase.Walking) {
        if (!this.stepToTarget()) this.endWalk();
      } else if (!this.stepDown()) {
        this.keepIfBest();
        if (this.lastFlip < 0) this.lastFlip = this.flips + this.batchFlips;
        if (this.flips < this.lastFlip) this.searchLocally();
        else this.phase = Phase.Ended;
      }
    }
    return this.phase == Phase.Ended;
  }

  private endWalk(): void {
    this.lowest = Infinity;
    this.phase = Phase.Descending;
  }

  /** Gives the lowest energy so far. The signs of that string are left in `best`. */
  end(): f64 {
    if (this.phase == Phase.Walking) this.endWalk();
    this.keepIfBest();
    return this.lowest;
  }
}
