import { firstTrade } from './model.js';

/**
 * A convex function of one holding on an interval, made of parabolas. It is kept as the graph of its slope: a line
 * through the points (xs[k], slopes[k]), in which neither falls, and as its value at the left end.
 */
export class Curve {
  private readonly xs: Float64Array;
  private readonly slopes: Float64Array;
  private size = 0;
  private leftValue = 0;

  /** A curve has room for the points that so many trades in a row can give it. */
  constructor(trades: number) {
    this.xs = new Float64Array(4 * trades + 8);
    this.slopes = new Float64Array(4 * trades + 8);
  }

  private push(x: number, slope: number): void {
    this.xs[this.size] = x;
    this.slopes[this.size++] = slope;
  }

  private valueAt(x: number): number {
    const { xs, slopes } = this;
    let value = this.leftValue;
    for (let k = 1; k < this.size && xs[k - 1] < x; k++) {
      const width = xs[k] - xs[k - 1];
      const part = Math.min(width, x - xs[k - 1]);
      if (part > 0) value += part * (slopes[k - 1] + ((slopes[k] - slopes[k - 1]) * part) / (2 * width));
    }
    return value;
  }

  /** The x at which slope(x) + rise · x passes `level`, or else the nearer end. */
  private crossing(rise: number, level: number): number {
    const { xs, slopes, size } = this;
    let before = slopes[0] + rise * xs[0] - level;
    if (before >= 0) return xs[0];
    for (let k = 1; k < size; k++) {
      const after = slopes[k] + rise * xs[k] - level;
      if (after >= 0) return Math.min(xs[k], xs[k - 1] + ((xs[k] - xs[k - 1]) * before) / (before - after));
      before = after;
    }
    return xs[size - 1];
  }

  /** The holding from which `x` is reached most cheaply, if a trade of Δ costs fee · |Δ| + square · Δ². */
  origin(x: number, fee: number, square: number): number {
    const below = this.crossing(2 * square, 2 * square * x + fee);
    return below < x ? below : Math.max(x, this.crossing(2 * square, 2 * square * x - fee));
  }

  /** The cost of reaching `x` from its `origin`. With free trades, that is the least of the curve. */
  costOfReaching(x: number, fee: number, square: number): number {
    const from = this.origin(x, fee, square);
    return this.valueAt(from) + (fee + square * Math.abs(x - from)) * Math.abs(x - from);
  }

  /** Becomes, on low … high, `paid` plus the cost of trading from a known holding. */
  setTradeFrom(held: number, paid: number, fee: number, square: number, low: number, high: number): void {
    const below = Math.floor(held);
    const above = Math.ceil(held);
    const chord = fee * (1 - 2 * (held - below));
    this.size = 0;
    this.push(Math.min(low, below) - 1, -fee);
    this.push(below, -fee);
    if (above > below) {
      this.push(below, chord);
      this.push(above, chord);
    }
    this.push(above, fee);
    this.push(Math.max(high, above) + 1, fee);
    this.add(square, -2 * square * held, 0);
    this.clip(low, high);
    this.leftValue = paid + fee * firstTrade(held, low) + square * (low - held) ** 2;
  }

  /** Becomes, on low … high, the least cost of a holding on the curve `before` and the trade from it. */
  setTradeAfter(before: Curve, fee: number, square: number, low: number, high: number): void {
    const { xs, slopes, size } = before;
    // Between these two holdings no trade pays. Beyond them, a trade goes on until its own slope is the curve's.
    const sellTo = before.crossing(0, -fee);
    const buyFrom = before.crossing(0, fee);
    this.size = 1;
    let k = 0;
    for (; k < size && slopes[k] < -fee; k++)
      if (square > 0) this.push(xs[k] + (slopes[k] + fee) / (2 * square), slopes[k]);
    this.push(sellTo, -fee);
    for (; k < size && slopes[k] < fee; k++) this.push(xs[k], slopes[k]);
    this.push(buyFrom, fee);
    for (; k < size && square > 0; k++) this.push(xs[k] + (slopes[k] - fee) / (2 * square), slopes[k]);
    this.xs[0] = Math.min(low, this.xs[1]) - 1;
    this.slopes[0] = this.slopes[1] + 2 * square * (this.xs[0] - this.xs[1]);
    const last = this.size - 1;
    const end = Math.max(high, this.xs[last]) + 1;
    this.push(end, this.slopes[last] + 2 * square * (end - this.xs[last]));
    this.clip(low, high);
    this.leftValue = before.costOfReaching(low, fee, square);
  }

  /** Keeps the part from low to high, both of which lie within the line. */
  private clip(low: number, high: number): void {
    const { xs, slopes } = this;
    let first = 1;
    while (first < this.size - 1 && xs[first] <= low) first++;
    let last = first;
    while (last < this.size - 1 && xs[last] < high) last++;
    const atLow = this.slopeBefore(first, low);
    const atHigh = this.slopeBefore(last, high);
    this.size = 0;
    this.push(low, atLow);
    for (let k = first; k < last; k++) this.push(xs[k], slopes[k]);
    this.push(high, atHigh);
  }

  /** The slope at an x between points k − 1 and k. */
  private slopeBefore(k: number, x: number): number {
    const { xs, slopes } = this;
    const width = xs[k] - xs[k - 1];
    return width > 0 ? slopes[k - 1] + ((slopes[k] - slopes[k - 1]) * (x - xs[k - 1])) / width : slopes[k];
  }

  /** Adds square · x² + linear · x + constant. */
  add(square: number, linear: number, constant: number): void {
    const { xs, slopes } = this;
    for (let k = 0; k < this.size; k++) slopes[k] += 2 * square * xs[k] + linear;
    this.leftValue += (square * xs[0] + linear) * xs[0] + constant;
  }
}
