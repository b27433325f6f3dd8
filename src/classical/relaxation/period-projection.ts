import { sum } from '../../core/arrays.js';
import type { ConvexUsage } from '../../model/limits/limit.js';
import { convexUsage } from '../../model/limits/usage.js';
import type { TrajectoryProblem } from '../../model/trajectory.js';

/** Bounds on every holding, period-major. Branching narrows them. */
export interface Box {
  lower: Int32Array;
  upper: Int32Array;
}

/** The minimiser of ½ (u − target)² + first · |u| + second · |u − kink|. */
export function shrink(target: number, first: number, second: number, kink: number): number {
  const [low, high] = kink < 0 ? [kink, 0] : [0, kink];
  const between = kink < 0 ? second - first : first - second;
  if (target + first + second < low) return target + first + second;
  if (target - first - second > high) return target - first - second;
  return Math.max(low, Math.min(high, target - between));
}

/**
 * The proximal step for each period's bounds, limits and holding costs, and for the first period's trades from the
 * initial holdings. Risk and later trades are handled elsewhere. The limits' multipliers are found by root finding.
 */
export class PeriodProjection {
  /** multipliers[t][k]: the price of limit k; positive at its upper end. */
  readonly multipliers: Float64Array[];
  private readonly usages: ConvexUsage[];
  /** How fast each limit's usage can fall with its multiplier, for a step of 1. */
  private readonly steepest: number[];
  /** The holdings at the current multipliers. */
  private readonly units: Float64Array;

  constructor(
    private readonly problem: TrajectoryProblem,
    private readonly spans: Float64Array,
  ) {
    this.usages = problem.limits.map((limit) => convexUsage(limit, spans.length));
    this.multipliers = problem.periods.map(() => new Float64Array(problem.limits.length));
    this.steepest = this.usages.map(({ slope, atZero, atInitial }) =>
      sum(spans.map((span, n) => (span * (Math.abs(slope[n]) + atZero[n] + atInitial[n])) ** 2)),
    );
    this.units = new Float64Array(spans.length);
  }

  /** Sets the holdings for the current multipliers, and gives their usage of limit k. */
  private respond(t: number, k: number, targets: Float64Array, step: number, box: Box): number {
    const { usages, units, spans } = this;
    const { costs, initial } = this.problem;
    const prices = this.multipliers[t];
    let total = usages[k].offset;
    for (let n = 0, at = t * spans.length; n < spans.length; n++, at++) {
      const square = t === 0 ? 2 * Math.max(0, costs.tradeSquare[at]) : 0;
      let slope = costs.linear[at] - square * initial[n];
      let first = Math.max(0, costs.absolute[at]);
      let second = t === 0 ? costs.tradeLinear[at] : 0;
      for (let j = 0; j < usages.length; j++) {
        slope += prices[j] * usages[j].slope[n];
        first += prices[j] * usages[j].atZero[n];
        second += prices[j] * usages[j].atInitial[n];
      }
      const pull = 1 / (step * spans[n] * spans[n]);
      const reach = 1 / (pull + square);
      const free = shrink(
        reach * (pull * spans[n] * targets[at] - slope),
        reach * first,
        reach * Math.max(0, second),
        initial[n],
      );
      const u = (units[n] = Math.max(box.lower[at], Math.min(box.upper[at], free)));
      total +=
        usages[k].slope[n] * u + usages[k].atZero[n] * Math.abs(u) + usages[k].atInitial[n] * Math.abs(u - initial[n]);
    }
    return total;
  }

  /** Moves multiplier k to where its limit holds, by secant steps within a bracket. Gives whether it had to move. */
  private settle(t: number, k: number, targets: Float64Array, step: number, box: Box): boolean {
    const { min, max } = this.usages[k];
    const prices = this.multipliers[t];
    const began = prices[k];
    let total = this.respond(t, k, targets, step, box);
    const side = began !== 0 ? Math.sign(began) : total > max ? 1 : total < min ? -1 : 0;
    if (side === 0) return false;
    const wanted = side > 0 ? max : min;
    const tolerance = 1e-12 * Math.max(10, Math.abs(wanted - this.usages[k].offset));
    // In terms of m = side · price ≥ 0, the miss falls as m grows.
    let [m, miss, low, high] = [side * began, side * (total - wanted), -1, Infinity];
    let slope = step * this.steepest[k];
    for (let trial = 0; trial < 60 && Math.abs(miss) > tolerance && (m > 0 || miss > 0); trial++) {
      if (miss > 0) low = m;
      else high = m;
      let next = Math.max(0, m + miss / slope);
      if (next <= low || next >= high) next = (Math.max(0, low) + high) / 2;
      // Where the bounds cannot meet the limit, the multiplier would run away.
      if (!(next < 1e100) || next === m) break;
      prices[k] = side * next;
      total = this.respond(t, k, targets, step, box);
      const fallen = (miss - side * (total - wanted)) / (next - m);
      slope = fallen > 0 ? fallen : slope / 4;
      [m, miss] = [next, side * (total - wanted)];
    }
    return prices[k] !== began;
  }

  /** out ← argmin_x cost(x) + |x − targets|² / (2 · step), in scaled variables, for all periods. */
  apply(targets: Float64Array, step: number, box: Box, out: Float64Array): void {
    const { spans, usages, units } = this;
    for (let t = 0; t < this.multipliers.length; t++) {
      // Cycle through the limits until every multiplier has stayed put since the last one moved.
      for (let turn = 0, settled = 0; settled < usages.length && turn < 12 * usages.length; turn++) {
        const k = turn % usages.length;
        const moved = this.settle(t, k, targets, step, box);
        settled = !moved ? settled + 1 : this.multipliers[t][k] === 0 ? 0 : 1;
      }
      for (let n = 0; n < spans.length; n++) out[t * spans.length + n] = units[n] / spans[n];
    }
  }
}
