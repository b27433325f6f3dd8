// A lower bound on every portfolio in a box, by weak duality. For any fractional x and any prices λ,
//
//   ½ uᵀHu ≥ (Hx)·u − ½ xᵀHx,   and   λ_k (usage_k(u) − end_k) ≤ 0 within the limits.
//
// Each asset then stands alone, and its best whole level is found by trying them all.
import { doubles, get, getInt, set, setInt } from '../shared/memory';
import { Period } from './period';

/** The bound is lowered by this share of the sizes of its terms, which is far more than their rounding. */
const ROUNDING = 1e-13;

export class Certificate {
  /** excess[asset][level]: what holding that level adds to the bound. */
  excess: usize;

  constructor(private period: Period) {
    this.excess = doubles(period.assets * period.levels);
  }

  /** `gradient` is Hx at the fractional `levels`. */
  bound(low: usize, high: usize, levels: usize, gradient: usize, prices: usize): f64 {
    const period = this.period;
    let bound: f64 = 0;
    let size: f64 = 0;
    for (let k = 0; k < period.limits; k++) {
      const price = get(prices, k);
      bound -= price * get(price > 0 ? period.most : period.least, k);
      size += abs(price) * (abs(get(period.most, k)) + abs(get(period.least, k)));
    }
    for (let n = 0; n < period.assets; n++) {
      const slope = get(gradient, n);
      const base = <f64>getInt(period.lower, n);
      const row = n * period.levels;
      let least = Infinity;
      for (let level = getInt(low, n); level <= getInt(high, n); level++) {
        let value = slope * (base + level) + period.cost(n, level);
        for (let k = 0; k < period.limits; k++) value += get(prices, k) * period.used(n, level, k);
        set(this.excess, row + level, value);
        if (value < least) least = value;
      }
      for (let level = getInt(low, n); level <= getInt(high, n); level++)
        set(this.excess, row + level, get(this.excess, row + level) - least);
      const units = base + get(levels, n);
      bound += least - 0.5 * slope * units;
      size += abs(least) + abs(slope * units) + get(period.matrix, n * period.width + n) * units * units;
    }
    return bound - ROUNDING * size;
  }

  /** Takes from the ends of each range the levels that add `allowance` or more to the last bound. It must be positive. */
  narrow(low: usize, high: usize, allowance: f64): void {
    for (let n = 0, row = 0; n < this.period.assets; n++, row += this.period.levels) {
      let from = getInt(low, n);
      let to = getInt(high, n);
      while (from < to && get(this.excess, row + from) >= allowance) from++;
      while (to > from && get(this.excess, row + to) >= allowance) to--;
      setInt(low, n, from);
      setInt(high, n, to);
    }
  }
}
