import { argmin, quadraticForm, range, sum } from '../core/arrays.js';
import type { Random } from '../core/random.js';
import { distanceTo, SLACK, type Interval, type Markowitz } from '../model/markowitz.js';

/** A move of the given length that stays within the limits, of any length to the edge of a limit, or of the best length. */
export type Stride = number | 'edge' | 'best';

/** A portfolio that moves along three assets at a time, in the one direction that keeps its budget and its return (Eq. 4). */
export class ThreeAssetWalk {
  variance = 0;
  /** The distance of the weights from what is allowed, plus the number of assets too many. It never grows. */
  violation = 0;
  /** What the proposed move would add to each. */
  varianceChange = 0;
  violationChange = 0;
  readonly weights: Float64Array;
  private held: number[] = [];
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

  /** One asset drawn about the one nearest the target return, as in the paper; the others mostly from those held. */
  private drawAssets(): boolean {
    const { random, held, assets, byReturn } = this;
    const anyHeld = (): number => held[random.below(held.length)];
    const place =
      this.nearest + ((random.uniform() + random.uniform() + random.uniform() - 1.5) * 2 * byReturn.length) / 2;
    assets[0] = random.below(2) === 0 ? anyHeld() : (byReturn[Math.round(place)] ?? random.below(byReturn.length));
    assets[1] = held.length < 2 || random.below(8) === 0 ? random.below(byReturn.length) : anyHeld();
    assets[2] = anyHeld();
    return assets[0] !== assets[1] && assets[1] !== assets[2] && assets[0] !== assets[2];
  }

  /** The cross product of the returns with (1, 1, 1), so that equal returns never divide by zero. */
  private aim(): void {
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
    const k = this.random.below(3);
    const [weight, intervals] = [this.weights[this.assets[k]], this.allowed[this.assets[k]]];
    const edge =
      weight !== 0 && this.random.below(2) === 0
        ? 0
        : intervals[this.random.below(intervals.length)][this.random.below(2)];
    return (edge - weight) / this.direction[k];
  }

  /** Cuts a length back to the floors and ceilings (Eq. 7), and moves it on out of any forbidden zone (section 4.5). */
  private fit(length: number, extend: boolean): number {
    for (let k = 0; k < 3; k++) {
      const [weight, slope, intervals] = [
        this.weights[this.assets[k]],
        this.direction[k],
        this.allowed[this.assets[k]],
      ];
      const reached = weight + length * slope;
      if (distanceTo(intervals, reached) === 0) continue;
      const above = intervals.findIndex((interval) => interval[0] > reached);
      const upwards = above === 0 || (above > 0 && extend === length * slope > 0);
      length = ((upwards ? intervals[above][0] : intervals.at(above < 0 ? -1 : above - 1)![1]) - weight) / slope;
    }
    return length;
  }

  /** Draws a move and works out its changes. False if it is void, or would add to the violation. */
  propose(stride: Stride): boolean {
    if (!this.drawAssets()) return false;
    this.aim();
    const { assets, direction, weights, next, held } = this;
    const { covariance } = this.model;
    let slope = 0;
    let curvature = 0;
    for (let k = 0; k < 3; k++) {
      const row = assets[k] * weights.length;
      for (let h = 0; h < held.length; h++) slope += 2 * direction[k] * covariance[row + held[h]] * weights[held[h]];
      for (let j = 0; j < 3; j++) curvature += direction[k] * direction[j] * covariance[row + assets[j]];
    }
    const length =
      stride === 'edge'
        ? this.toAnEdge()
        : this.fit(stride === 'best' ? -slope / (2 * curvature) : stride, stride !== 'best');
    if (!(Math.abs(length) > 1e-13 && Math.abs(length) < 1e3)) return false;

    let count = held.length;
    this.violationChange = 0;
    for (let k = 0; k < 3; k++) {
      const n = assets[k];
      next[k] = weights[n] + length * direction[k];
      if (Math.abs(next[k]) < 1e-14) next[k] = 0;
      count += Number(next[k] !== 0) - Number(weights[n] !== 0);
      this.violationChange += distanceTo(this.allowed[n], next[k]) - distanceTo(this.allowed[n], weights[n]);
    }
    this.violationChange += this.tooMany(count) - this.tooMany(held.length);
    this.varianceChange = length * (slope + length * curvature);
    return this.violationChange <= 0;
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
