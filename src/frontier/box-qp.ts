import { dot, largestMagnitude, mean, range, sum } from '../core/arrays.js';
import { Cholesky } from '../core/cholesky.js';
import { extremes, SLACK, type Markowitz, type WeightBox } from './markowitz.js';

/** The weight on the two equalities, and a ridge for singular covariances, both relative to the mean variance. */
const STIFFNESS = 1e3;
const RIDGE = 1e-9;

/**
 * Minimises variance within bounds on the weights, by an active-set method. An augmented Lagrangian enforces the budget
 * and the target return, so the inner problem has bounds only and is never degenerate. Each solve is warm-started.
 */
export class BoxQp {
  private readonly size: number;
  private readonly variance: number;
  private readonly centre: number;
  private readonly spread: number;
  /** The returns, centred and scaled. */
  private readonly scaledReturns: Float64Array;
  private readonly weights: Float64Array;
  private readonly multipliers = [0, 0];
  /** 1 while a target return is enforced, and 0 otherwise. */
  private onReturn = 0;
  /** The assets off their bounds, and the Cholesky factor of their Hessian. */
  private readonly free: number[] = [];
  private readonly factor = new Cholesky();

  constructor(private readonly model: Pick<Markowitz, 'returns' | 'covariance'>) {
    const { returns, covariance } = model;
    this.size = returns.length;
    this.variance = mean(range(this.size).map((n) => covariance[n * this.size + n])) || 1;
    this.centre = mean(returns);
    this.spread = largestMagnitude(returns.map((value) => value - this.centre)) || 1;
    this.scaledReturns = returns.map((value) => (value - this.centre) / this.spread);
    this.weights = new Float64Array(this.size);
  }

  private hessian(i: number, j: number): number {
    return (
      this.model.covariance[i * this.size + j] / this.variance +
      STIFFNESS * (1 + this.onReturn * this.scaledReturns[i] * this.scaledReturns[j]) +
      (i === j ? RIDGE : 0)
    );
  }

  /** Frees an asset from its bound, and adds its row to the Cholesky factor. */
  private release(asset: number): void {
    this.free.push(asset);
    this.factor.append((k) => this.hessian(asset, this.free[k]), RIDGE);
  }

  /** Makes these the free assets, keeping the rows that they share with the old ones. */
  private setFree(assets: number[]): void {
    let kept = 0;
    while (kept < assets.length && assets[kept] === this.free[kept]) kept++;
    this.free.length = kept;
    this.factor.truncate(kept);
    assets.slice(kept).forEach((asset) => this.release(asset));
  }

  private residuals(target: number): number[] {
    return [sum(this.weights) - 1, this.onReturn * (dot(this.scaledReturns, this.weights) - target)];
  }

  private gradient(target: number): Float64Array {
    const { size, weights, scaledReturns } = this;
    const [budget, earning] = this.residuals(target).map((residual, k) => this.multipliers[k] + STIFFNESS * residual);
    const gradient = weights.map((weight, n) => RIDGE * weight + budget + earning * scaledReturns[n]);
    weights.forEach((weight, n) => {
      if (weight !== 0)
        for (let m = 0; m < size; m++) gradient[m] += (weight / this.variance) * this.model.covariance[n * size + m];
    });
    return gradient;
  }

  /** A Newton step on the free assets, cut at the first bound. Gives whether it went the whole way. */
  private step(target: number, { lower, upper }: WeightBox): boolean {
    const { free, factor, weights } = this;
    const gradient = this.gradient(target);
    const step = factor.solve(free.map((asset) => -gradient[asset]));
    const bound = (k: number): number => (step[k] > 0 ? upper : lower)[free[k]];
    let [share, blocking] = [1, -1];
    free.forEach((asset, k) => {
      const room = step[k] === 0 ? Infinity : (bound(k) - weights[asset]) / step[k];
      if (room < share) [share, blocking] = [room, k];
    });
    free.forEach((asset, k) => (weights[asset] = k === blocking ? bound(k) : weights[asset] + share * step[k]));
    if (blocking >= 0) this.setFree(free.toSpliced(blocking, 1));
    return blocking < 0;
  }

  private minimise(target: number, box: WeightBox): void {
    const { weights } = this;
    for (let steps = 0; steps < 50 * this.size + 100; steps++) {
      if (!this.step(target, box)) continue;
      const gradient = this.gradient(target);
      const isFree = new Set(this.free);
      let [steepest, asset] = [1e-10, -1];
      gradient.forEach((slope, n) => {
        const open = slope < 0 ? weights[n] < box.upper[n] : weights[n] > box.lower[n];
        if (open && Math.abs(slope) > steepest && !isFree.has(n)) [steepest, asset] = [Math.abs(slope), n];
      });
      if (asset < 0) return;
      this.release(asset);
    }
    throw new Error('The quadratic programme did not converge; is the covariance matrix positive semidefinite?');
  }

  /** The optimal weights, or undefined if the box cannot earn the target. With no target, the least variance of all. */
  solve(box: WeightBox, targetReturn?: number): Float64Array | undefined {
    const { weights, multipliers, scaledReturns } = this;
    const ends = extremes(this.model.returns, box)?.map((portfolio) => dot(scaledReturns, portfolio));
    const wanted = targetReturn === undefined ? 0 : (targetReturn - this.centre) / this.spread;
    if (!ends || (targetReturn !== undefined && (wanted < ends[0] - SLACK || wanted > ends[1] + SLACK)))
      return undefined;
    const target = Math.max(ends[0], Math.min(ends[1], wanted));

    if (this.onReturn !== Number(targetReturn !== undefined)) this.setFree([]);
    this.onReturn = Number(targetReturn !== undefined);
    multipliers.fill(0);
    weights.forEach((weight, n) => (weights[n] = Math.max(box.lower[n], Math.min(box.upper[n], weight))));
    const inside = range(this.size).filter((n) => weights[n] > box.lower[n] && weights[n] < box.upper[n]);
    this.setFree([...new Set([...this.free.filter((n) => inside.includes(n)), ...inside])]);

    for (let round = 0, before = [0, 0], pace = 1; round < 500; round++) {
      this.minimise(target, box);
      const residuals = this.residuals(target);
      if (largestMagnitude(residuals) < 1e-12) break;
      // Where the residuals barely shrink, the multipliers have far to go.
      pace = dot(residuals, before) > 0.8 * dot(before, before) && round > 0 ? 2 * pace : 1;
      residuals.forEach((residual, k) => (multipliers[k] += pace * STIFFNESS * residual));
      before = residuals;
    }
    return weights.map((weight) => (Math.abs(weight) < SLACK / 10 ? 0 : weight));
  }
}
