import { argmin, quadraticForm, range, sum } from '../core/arrays.js';
import type { Random } from '../core/random.js';
import { distanceTo, SLACK, type Interval, type Markowitz } from './markowitz.js';

/** Special values of a move's stride: go to the edge of an allowed interval, or to the least variance on the line. */
export const EDGE = -1;
export const BEST = -2;

/** A portfolio that moves along three assets at a time, in the one direction that keeps its budget and its return (Eq. 4). */
export class ThreeAssetWalk {
  variance = 0;
  /** The distance of the weights from what is allowed, plus the number of assets too many. It never grows. */
  violation = 0;
  /** What the proposed move would add to the variance and to the violation. */
  varianceChange = 0;
  violationChange = 0;
  readonly weights: Float64Array;
  private held: number[] = [];
  private slope = 0;
  private curvature = 0;
  private readonly byReturn: number[];
  private readonly nearest: number;
  private readonly assets = new Int32Array(3);
  private readonly direction = new Float64Array(3);
  private readonly next = new Float64Array(3);

  constructor(
    private readonly model: Markowitz,
    private readonly allowed: Interval[][],
    target: number,
    private readonly random: Random,
  ) {
    const { returns } = model;
    this.weights = new Float64Array(returns.length);
    this.byReturn = range(returns.length).sort((a, b) => returns[a] - returns[b]);
    this.nearest = argmin(this.byReturn.map((n) => Math.abs(returns[n] - target)));
  }

  start(weights: Float64Array): void {
    this.weights.set(weights);
    this.held = range(weights.length).filter((n) => weights[n] !== 0);
    this.variance = quadraticForm(this.model.covariance, weights);
    this.violation =
      sum(weights.map((weight, n) => distanceTo(this.allowed[n], weight))) + this.tooMany(this.held.length);
  }

  private tooMany(count: number): number {
    return Math.max(0, count - this.model.maxAssets);
  }

  private anyHeld(): number {
    return this.held[this.random.below(this.held.length)];
  }

  /** A bell-shaped draw about the asset nearest the target return, as in the paper. */
  private nearTarget(): number {
    const { random, byReturn } = this;
    const place = Math.round(
      this.nearest + (random.uniform() + random.uniform() + random.uniform() - 1.5) * byReturn.length,
    );
    return place >= 0 && place < byReturn.length ? byReturn[place] : random.below(byReturn.length);
  }

  /** Draws the three assets of a move, mostly from those held. False if two coincide. */
  private drawAssets(): boolean {
    const { random, held, assets, byReturn } = this;
    const coins = random.word();
    assets[0] = (coins & 1) === 0 ? this.anyHeld() : this.nearTarget();
    assets[1] = held.length < 2 || (coins & 14) === 0 ? random.below(byReturn.length) : this.anyHeld();
    assets[2] = this.anyHeld();
    return assets[0] !== assets[1] && assets[1] !== assets[2] && assets[0] !== assets[2];
  }

  /**
   * Sets the direction: ± the unit cross product of the three returns with (1, 1, 1), which keeps return and budget.
   */
  private drawDirection(): void {
    const { assets, direction } = this;
    const { returns } = this.model;
    for (let k = 0; k < 3; k++) direction[k] = returns[assets[(k + 1) % 3]] - returns[assets[(k + 2) % 3]];
    if (direction[0] === 0 && direction[1] === 0) direction.set([1, 0, -1]);
    const length =
      (2 * this.random.below(2) - 1) * Math.sqrt(direction[0] ** 2 + direction[1] ** 2 + direction[2] ** 2);
    for (let k = 0; k < 3; k++) direction[k] /= length;
  }

  /** The length at which one of the three assets reaches zero or the end of one of its intervals. */
  private toAnEdge(): number {
    const { random } = this;
    const k = random.below(3);
    const weight = this.weights[this.assets[k]];
    const intervals = this.allowed[this.assets[k]];
    const edge = weight !== 0 && random.below(2) === 0 ? 0 : intervals[random.below(intervals.length)][random.below(2)];
    return (edge - weight) / this.direction[k];
  }

  /** Cuts a length back to the floors and ceilings (Eq. 7), and moves it on out of any forbidden zone (section 4.5). */
  private fit(length: number, extend: boolean): number {
    for (let k = 0; k < 3 && length !== 0; k++) {
      const weight = this.weights[this.assets[k]];
      const slope = this.direction[k];
      const intervals = this.allowed[this.assets[k]];
      const reached = weight + length * slope;
      let above = 0;
      while (above < intervals.length && intervals[above][0] - SLACK <= reached) above++;
      if (above > 0 && reached <= intervals[above - 1][1] + SLACK) continue;
      const upwards = above === 0 || (above < intervals.length && extend === length * slope > 0);
      length = ((upwards ? intervals[above][0] : intervals[above - 1][1]) - weight) / slope;
    }
    return length;
  }

  /**
   * Sets `slope` and `curvature`: a move along the direction adds length · slope + length² · curvature to the variance.
   */
  private measure(): void {
    const { assets, direction, weights, held } = this;
    const { covariance } = this.model;
    const a = assets[0] * weights.length,
      b = assets[1] * weights.length,
      c = assets[2] * weights.length;
    const x = direction[0],
      y = direction[1],
      z = direction[2];
    let slope = 0;
    for (let h = 0; h < held.length; h++) {
      const n = held[h];
      slope += (x * covariance[a + n] + y * covariance[b + n] + z * covariance[c + n]) * weights[n];
    }
    let curvature = 0;
    for (let k = 0; k < 3; k++) {
      const n = assets[k];
      curvature += (x * covariance[a + n] + y * covariance[b + n] + z * covariance[c + n]) * direction[k];
    }
    this.slope = 2 * slope;
    this.curvature = curvature;
  }

  /** Draws a move and works out its changes. False if it is void, or would add to the violation. */
  propose(stride: number): boolean {
    if (!this.drawAssets()) return false;
    this.drawDirection();
    const { assets, direction, weights, next, held } = this;
    if (stride === BEST) this.measure();
    const length =
      stride === EDGE
        ? this.toAnEdge()
        : this.fit(stride === BEST ? -this.slope / (2 * this.curvature) : stride, stride !== BEST);
    if (!(Math.abs(length) > 1e-13 && Math.abs(length) < 1e3)) return false;

    let count = held.length;
    for (let k = 0; k < 3; k++) {
      next[k] = weights[assets[k]] + length * direction[k];
      if (Math.abs(next[k]) < 1e-14) next[k] = 0;
      count += (next[k] !== 0 ? 1 : 0) - (weights[assets[k]] !== 0 ? 1 : 0);
    }
    const feasible = this.violation === 0;
    let change = this.tooMany(count) - this.tooMany(held.length);
    for (let k = 0; k < 3 && !(feasible && change > 0); k++) {
      const intervals = this.allowed[assets[k]];
      change += distanceTo(intervals, next[k]) - (feasible ? 0 : distanceTo(intervals, weights[assets[k]]));
    }
    if (change > 0) return false;
    if (stride !== BEST) this.measure();
    this.violationChange = change;
    this.varianceChange = length * (this.slope + length * this.curvature);
    return true;
  }

  accept(): void {
    const { assets, weights, next, held } = this;
    for (let k = 0; k < 3; k++) {
      if (weights[assets[k]] === 0 && next[k] !== 0) held.push(assets[k]);
      if (weights[assets[k]] !== 0 && next[k] === 0) held.splice(held.indexOf(assets[k]), 1);
      weights[assets[k]] = next[k];
    }
    this.variance += this.varianceChange;
    this.violation += this.violationChange;
    if (this.violation < SLACK / 2) this.violation = 0;
  }
}
