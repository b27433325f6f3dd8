import { range, sum } from '../../core/arrays.js';
import type { ConvexUsage } from '../../model/limits/limit.js';
import { turnoverCap } from '../../model/limits/turnover.js';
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
  /** multipliers[t][k]: the price of limit k; positive at its upper end. The first period's turnover comes last, if it has a cap. */
  readonly multipliers: Float64Array[];
  private readonly usages: ConvexUsage[];
  /** How fast each limit's usage can fall with its multiplier, for a step of 1. */
  private readonly steepest: number[];
  /** The holdings at the current multipliers. */
  private readonly units: Float64Array;
  /** The assets that count towards each limit. */
  private readonly members: Int32Array[];
  /** Each holding's own problem in the period in hand, before it is scaled by its `reaches`. */
  private readonly pulled: Float64Array;
  private readonly atZero: Float64Array;
  private readonly atInitial: Float64Array;
  private readonly reaches: Float64Array;

  constructor(
    private readonly problem: TrajectoryProblem,
    private readonly spans: Float64Array,
  ) {
    this.usages = problem.limits.map((limit) => convexUsage(limit, spans.length));
    const [cap, all] = [turnoverCap(problem, 0), (value: number): Float64Array => spans.map(() => value)];
    if (cap < Infinity)
      this.usages.push({ offset: 0, slope: all(0), atZero: all(0), atInitial: all(1), min: -Infinity, max: cap });
    this.multipliers = problem.periods.map(
      (_, t) => new Float64Array(t === 0 ? this.usages.length : problem.limits.length),
    );
    this.steepest = this.usages.map(({ slope, atZero, atInitial }) =>
      sum(spans.map((span, n) => (span * (Math.abs(slope[n]) + atZero[n] + atInitial[n])) ** 2)),
    );
    [this.units, this.pulled, this.atZero, this.atInitial, this.reaches] = range(5).map(() => all(0));
    this.members = this.usages.map(({ slope, atZero, atInitial }) =>
      Int32Array.from(range(spans.length).filter((n) => slope[n] || atZero[n] || atInitial[n])),
    );
  }

  /** Writes each holding's own problem, ½ (u − target)² + atZero · |u| + atInitial · |u − initial|, at period t's multipliers. */
  private begin(t: number, targets: Float64Array, step: number, box: Box): void {
    const { spans, reaches, pulled, atZero, atInitial } = this;
    const { costs, initial } = this.problem;
    for (let n = 0, at = t * spans.length; n < spans.length; n++, at++) {
      const square = t === 0 ? 2 * Math.max(0, costs.tradeSquare[at]) : 0;
      const pull = 1 / (step * spans[n] * spans[n]);
      reaches[n] = 1 / (pull + square);
      pulled[n] = pull * spans[n] * targets[at] - costs.linear[at] + square * initial[n];
      atZero[n] = Math.max(0, costs.absolute[at]);
      atInitial[n] = t === 0 ? costs.tradeLinear[at] : 0;
    }
    this.multipliers[t].forEach((price, k) => price !== 0 && this.charge(k, price));
    for (let n = 0; n < spans.length; n++) this.units[n] = this.holding(t, n, 0, 0, box);
  }

  /** Adds a price on limit k to its members' own problems. */
  private charge(k: number, price: number): void {
    const usage = this.usages[k];
    for (const n of this.members[k]) {
      this.pulled[n] -= price * usage.slope[n];
      this.atZero[n] += price * usage.atZero[n];
      this.atInitial[n] += price * usage.atInitial[n];
    }
  }

  /** The holding of asset n, if limit k were dearer by `rise`. */
  private holding(t: number, n: number, k: number, rise: number, box: Box): number {
    const usage = this.usages[k];
    const reach = this.reaches[n];
    const at = t * this.spans.length + n;
    const free = shrink(
      reach * (this.pulled[n] - rise * usage.slope[n]),
      reach * Math.max(0, this.atZero[n] + rise * usage.atZero[n]),
      reach * Math.max(0, this.atInitial[n] + rise * usage.atInitial[n]),
      this.problem.initial[n],
    );
    return Math.max(box.lower[at], Math.min(box.upper[at], free));
  }

  /** The usage of limit k. Given a `rise` in its price, its members' holdings are first set for that. */
  private respond(t: number, k: number, box: Box, rise?: number): number {
    const { offset, slope, atZero, atInitial } = this.usages[k];
    const { units, problem } = this;
    const members = this.members[k];
    let total = offset;
    for (let i = 0; i < members.length; i++) {
      const n = members[i];
      const u = rise === undefined ? units[n] : (units[n] = this.holding(t, n, k, rise, box));
      total += slope[n] * u + atZero[n] * Math.abs(u) + atInitial[n] * Math.abs(u - problem.initial[n]);
    }
    return total;
  }

  /** Moves multiplier k to where its limit holds, by secant steps within a bracket. Gives whether it had to move. */
  private settle(t: number, k: number, step: number, box: Box): boolean {
    const { min, max } = this.usages[k];
    const prices = this.multipliers[t];
    const began = prices[k];
    let total = this.respond(t, k, box);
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
      total = this.respond(t, k, box, prices[k] - began);
      const fallen = (miss - side * (total - wanted)) / (next - m);
      slope = fallen > 0 ? fallen : slope / 4;
      [m, miss] = [next, side * (total - wanted)];
    }
    this.charge(k, prices[k] - began);
    return prices[k] !== began;
  }

  /** out ← argmin_x cost(x) + |x − targets|² / (2 · step), in scaled variables, for all periods. */
  apply(targets: Float64Array, step: number, box: Box, out: Float64Array): void {
    const { spans, units } = this;
    for (let t = 0; t < this.multipliers.length; t++) {
      const count = this.multipliers[t].length;
      this.begin(t, targets, step, box);
      // Cycle through the limits until every multiplier has stayed put since the last one moved.
      for (let turn = 0, settled = 0; settled < count && turn < 12 * count; turn++) {
        const k = turn % count;
        const moved = this.settle(t, k, step, box);
        settled = !moved ? settled + 1 : this.multipliers[t][k] === 0 ? 0 : 1;
      }
      for (let n = 0; n < spans.length; n++) out[t * spans.length + n] = units[n] / spans[n];
    }
  }
}
