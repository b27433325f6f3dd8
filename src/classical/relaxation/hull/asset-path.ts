import { range } from '../../../core/arrays.js';
import { Curve } from './curve.js';

/**
 * The cheapest path of one asset through the periods. In each it is either not held, or held within a range at a convex
 * cost, and each trade has a convex cost too. A path is a series of runs in which the asset is held. The cost of every run
 * comes from dynamic programming on curves, and the runs are joined by shortest path, so the minimum is exact.
 *
 * The caller fills in the arrays, which have one entry a period.
 */
export class AssetPath {
  /** The range of a holding, which is empty if low > high, and 1 where the asset need not be held. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  readonly optional: Uint8Array;
  /** Holding u > 0 costs square · u² + linear · u + fixed. No square is negative. */
  readonly square: Float64Array;
  readonly linear: Float64Array;
  readonly fixed: Float64Array;
  /** The trade into a period costs fee · |Δ| + tradeSquare · Δ². Neither is negative. */
  readonly fee: Float64Array;
  readonly tradeSquare: Float64Array;
  /** The answer of `solve`. */
  readonly units: Float64Array;

  /** curves[start][k]: the least cost up to period start + k, by its holding, if a run began at `start`. */
  private readonly curves: Curve[][];
  /** The least cost up to a period in which the asset is not held, and the start of the run before it. The last is the end. */
  private readonly idleCost: Float64Array;
  private readonly runStart: Int32Array;

  constructor(private readonly periods: number) {
    const doubles = (): Float64Array => new Float64Array(periods);
    [this.low, this.high, this.square, this.linear, this.fixed, this.fee, this.tradeSquare, this.units] =
      range(8).map(doubles);
    this.optional = new Uint8Array(periods);
    this.curves = range(periods).map((start) => range(periods - start).map((k) => new Curve(k)));
    this.idleCost = new Float64Array(periods + 1);
    this.runStart = new Int32Array(periods + 1);
  }

  /**
   * A quick test that an asset is best never bought. Each holding costs at least some rate for each unit, and then a path
   * is a sum of thin layers, each bought once and sold at most once. None of those may gain.
   */
  private isNeverWorthBuying(): boolean {
    const { periods, low, high, fee, fixed } = this;
    let layer = Infinity;
    for (let t = 0; t < periods; t++) {
      if (!this.optional[t] || layer + fee[t] < 0) return false;
      const rate = this.linear[t] + this.square[t] * low[t] + fixed[t] / (fixed[t] > 0 ? high[t] : low[t]);
      layer = low[t] > high[t] ? Infinity : Math.min(layer, fee[t]) + rate;
    }
    return layer >= 0;
  }

  /** The least cost of a path from the initial holding, or Infinity if there is none. The path goes to `units`. */
  solve(initial: number): number {
    const { periods, low, high, optional, fee, tradeSquare, idleCost, runStart, units } = this;
    for (let t = 0; t < periods; t++) units[t] = 0;
    if (initial === 0 && this.isNeverWorthBuying()) return 0;
    for (let t = 0; t <= periods; t++) idleCost[t] = Infinity;
    for (let start = 0; start <= periods; start++) {
      const paid = start === 0 ? 0 : idleCost[start - 1];
      if (paid === Infinity) continue;
      const held = start === 0 ? initial : 0;
      // A run that ends where it starts is empty.
      for (let t = start; t <= periods; t++) {
        const before = t === start ? undefined : this.curves[start][t - start - 1];
        if (t === periods || optional[t]) {
          const rate = t === periods ? 0 : fee[t];
          const square = t === periods ? 0 : tradeSquare[t];
          const cost = before
            ? before.costOfReaching(0, rate, square)
            : paid + rate * Math.abs(held) + square * held * held;
          if (cost < idleCost[t]) {
            idleCost[t] = cost;
            runStart[t] = start;
          }
        }
        if (t === periods || low[t] > high[t]) break;
        const curve = this.curves[start][t - start];
        if (before) curve.setTradeAfter(before, fee[t], tradeSquare[t], low[t], high[t]);
        else curve.setTradeFrom(held, paid, fee[t], tradeSquare[t], low[t], high[t]);
        curve.add(this.square[t], this.linear[t], this.fixed[t]);
      }
    }
    if (idleCost[periods] < Infinity) this.traceBack();
    return idleCost[periods];
  }

  private traceBack(): void {
    const { periods, fee, tradeSquare, runStart, units } = this;
    for (let end = periods; end > 0; end = runStart[end] - 1) {
      const start = runStart[end];
      for (let t = end - 1; t >= start; t--) {
        const curve = this.curves[start][t - start];
        units[t] =
          t + 1 === periods ? curve.origin(0, 0, 0) : curve.origin(units[t + 1], fee[t + 1], tradeSquare[t + 1]);
      }
    }
  }
}
