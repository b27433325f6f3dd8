import { dot, largestMagnitude, mean } from '../../core/arrays.js';
import { turnoverCap } from '../../model/limits/turnover.js';
import type { TrajectoryProblem } from '../../model/trajectory.js';
import { certify } from './certificate.js';
import { ConvexRisk } from './convex-risk.js';
import { RESTARTS, STEP_CHANGES } from './defaults.js';
import { PeriodProjection, shrink, type Box } from './period-projection.js';

/** The variables x, their multipliers y, and the links' multipliers p, end to end. */
type Point = Float64Array;

export function wholeBox({ lower, upper, periods }: TrajectoryProblem): Box {
  const repeated = (bounds: Int32Array): Int32Array =>
    new Int32Array(periods.length * bounds.length).map((_, at) => bounds[at % bounds.length]);
  return { lower: repeated(lower), upper: repeated(upper) };
}

/**
 * The problem with fractional units, by the primal-dual hybrid gradient method with Halpern restarts (Lu and Yang):
 *
 *   min_x risk(x) + period(x) + links(Dx),   x = u / span,
 *
 * where each of the three has an exact proximal step. Costs that are not convex are left out here, but not in `bound`.
 */
export class Continuous {
  iterations = 0;
  /** How far the last step moved the holdings, as a share of their spans. */
  residual = Infinity;
  private readonly size: number;
  private readonly spans: Float64Array;
  private readonly risk: ConvexRisk;
  private readonly projection: PeriodProjection;
  private readonly firstStep: number;
  private step = 0;
  /** The current iterate, its image under one step, and the Halpern anchor: the iterate at the last restart. */
  private point: Point;
  private image: Point;
  private anchor: Point;
  private sinceRestart = 0;
  private anchorError = Infinity;
  private readonly projected: Float64Array;
  private readonly targets: Float64Array;
  /** The price of the cap on turnover in each period after the first. */
  private readonly turnoverPrices: Float64Array;

  constructor(
    private readonly problem: TrajectoryProblem,
    private box: Box = wholeBox(problem),
  ) {
    const { lower, upper, costs } = problem;
    this.size = costs.linear.length;
    this.spans = Float64Array.from(upper, (top, n) => Math.max(1, top - lower[n]));
    this.risk = new ConvexRisk(costs.quadratic, this.spans);
    this.projection = new PeriodProjection(problem, this.spans);
    [this.point, this.image, this.anchor] = [0, 1, 2].map(() => new Float64Array(3 * this.size));
    [this.projected, this.targets] = [0, 1].map(() => new Float64Array(this.size));
    this.turnoverPrices = new Float64Array(problem.periods.length);
    const slopes = costs.linear.map((slope, at) => {
      const [n, span] = [at % lower.length, this.spans[at % lower.length]];
      const curvature =
        Math.abs(costs.quadratic[Math.floor(at / lower.length)][n * lower.length + n]) +
        Math.abs(costs.tradeSquare[at]);
      return span * (Math.abs(slope) + costs.tradeLinear[at] + (span * curvature) / lower.length);
    });
    this.firstStep = 1 / (mean(slopes) || 1);
    this.setStep(this.firstStep);
  }

  private setStep(step: number): void {
    for (this.step = step; !this.risk.setRidge(1 / this.step);) this.step /= 10;
  }

  /** Goes on from the current point within other bounds. */
  restrict(box: Box): void {
    this.box = box;
    this.residual = Infinity;
    for (const prices of this.projection.multipliers) prices.fill(0);
    this.restart();
  }

  /** The dual steps: τ (σ_y + 4 σ_p) ≤ 1, since ‖D‖² ≤ 4. */
  private get dualSteps(): [number, number] {
    return this.size === this.spans.length ? [1 / this.step, 0] : [0.5 / this.step, 0.125 / this.step];
  }

  /** image ← one step of the method from point. Gives the size of that step, in the method's own norm. */
  private advance(): number {
    const { size, point, image, step, spans, targets, projected } = this;
    const { costs } = this.problem;
    const [assets, [sigma, linkSigma]] = [spans.length, this.dualSteps];
    for (let i = 0; i < size; i++) {
      image[i] =
        point[i] / step -
        point[size + i] -
        point[2 * size + i] +
        (i + assets < size ? point[2 * size + i + assets] : 0);
    }
    this.risk.solve(image);
    for (let i = 0; i < size; i++) targets[i] = 2 * image[i] - point[i] + point[size + i] / sigma;
    this.projection.apply(targets, 1 / sigma, this.box, projected);
    const wantedTrade = (i: number): number =>
      image[i] + (image[i] - point[i]) - 2 * image[i - assets] + point[i - assets] + point[2 * size + i] / linkSigma;
    if (this.problem.turnover) this.priceTurnover(wantedTrade, linkSigma);
    let [error, residual] = [0, 0];
    for (let i = 0; i < size; i++) {
      image[size + i] = sigma * (targets[i] - projected[i]);
      const [moved, missed] = [image[i] - point[i], (image[size + i] - point[size + i]) / sigma];
      let slipped = 0;
      if (i >= assets) {
        const span = spans[i % assets];
        const target = wantedTrade(i);
        const fee = costs.tradeLinear[i] + this.turnoverPrices[Math.floor(i / assets)];
        const traded =
          shrink(target, (span * fee) / linkSigma, 0, 0) /
          (1 + (2 * span * span * Math.max(0, costs.tradeSquare[i])) / linkSigma);
        image[2 * size + i] = linkSigma * (target - traded);
        slipped = (image[2 * size + i] - point[2 * size + i]) / linkSigma;
      }
      error += (moved * moved) / step + sigma * missed * missed + linkSigma * slipped * slipped;
      residual = Math.max(residual, Math.abs(moved), Math.abs(missed), Math.abs(slipped));
    }
    this.residual = residual;
    return Math.sqrt(error);
  }

  /** Sets the least extra fee at which each link's proximal step keeps the cap. Its turnover is convex in that fee, so Newton's steps rise to it. */
  private priceTurnover(wantedTrade: (at: number) => number, linkSigma: number): void {
    const { spans, problem, turnoverPrices } = this;
    const { tradeLinear, tradeSquare } = problem.costs;
    for (let t = 1; t < turnoverPrices.length; t++) {
      turnoverPrices[t] = 0;
      for (let step = 0; step < 50; step++) {
        let [over, slope] = [-turnoverCap(problem, t), 0];
        for (let n = 0, at = t * spans.length; n < spans.length; n++, at++) {
          const traded = Math.abs(wantedTrade(at)) - (spans[n] * (tradeLinear[at] + turnoverPrices[t])) / linkSigma;
          if (traded <= 0) continue;
          const scale = spans[n] / (1 + (2 * spans[n] ** 2 * Math.max(0, tradeSquare[at])) / linkSigma);
          [over, slope] = [over + scale * traded, slope + (scale * spans[n]) / linkSigma];
        }
        if (over <= 1e-10) break;
        turnoverPrices[t] += over / slope;
      }
    }
  }

  private restart(): void {
    this.point.set(this.image);
    this.anchor.set(this.image);
    this.sinceRestart = 0;
  }

  /** Balances the primal and dual steps by how far each has moved since the last restart. */
  private rebalance(): void {
    const moved = this.image.map((value, i) => value - this.anchor[i]);
    const [primal, dual] = [moved.subarray(0, this.size), moved.subarray(this.size)].map((part) =>
      Math.sqrt(dot(part, part)),
    );
    if (primal < 1e-12 || dual * this.step < 1e-12) return;
    const wanted = Math.max(
      (1 / STEP_CHANGES.range) * this.firstStep,
      Math.min(STEP_CHANGES.range * this.firstStep, Math.sqrt((this.step * primal) / dual)),
    );
    if (Math.abs(Math.log(wanted / this.step)) > STEP_CHANGES.least) this.setStep(wanted);
  }

  iterate(count: number): void {
    const { point, image, anchor } = this;
    for (let k = 0; k < count; k++, this.iterations++) {
      const error = this.advance();
      if (this.sinceRestart++ === 0) this.anchorError = error;
      const stale = this.sinceRestart > RESTARTS.latest(this.iterations);
      if (this.sinceRestart > RESTARTS.soonest && (error < RESTARTS.decay * this.anchorError || stale)) {
        this.rebalance();
        this.restart();
        continue;
      }
      const share = this.sinceRestart / (this.sinceRestart + 1);
      for (let i = 0; i < point.length; i++) point[i] = share * (2 * image[i] - point[i]) + (1 - share) * anchor[i];
    }
  }

  /** The fractional holdings, period-major. They keep the bounds and the convex limits. */
  get units(): Float64Array {
    return this.projected.map((x, at) => x * this.spans[at % this.spans.length]);
  }

  /** The price of each trade of one unit, period-major. Those of the first period are 0. */
  get linkPrices(): Float64Array {
    return this.image.subarray(2 * this.size).map((price, at) => price / this.spans[at % this.spans.length]);
  }

  /** [period][limit]: what one more unit of a limit is worth; positive at its upper end. */
  get limitPrices(): Float64Array[] {
    return this.projection.multipliers;
  }

  /** A lower bound on every whole-unit plan in the box. It is valid at any stage, converged or not. */
  bound(): number {
    const { spans, size, risk } = this;
    const x = this.image.subarray(0, size);
    const gradient = risk.gradient(x);
    const inUnits = (values: Float64Array): Float64Array => values.map((value, at) => value / spans[at % spans.length]);
    const bound = certify(this.problem, this.box, {
      tangent: inUnits(gradient),
      concavity: (t, n) => risk.shifts[t] / 2 / spans[n] ** 2,
      constant: -dot(gradient, x) / 2,
      linkPrices: this.linkPrices,
      limitPrices: this.projection.multipliers,
      turnoverPrices: this.turnoverPrices.with(0, this.projection.multipliers[0][this.problem.limits.length] ?? 0),
    });
    // Huge prices cancel in the sum, and leave their rounding behind.
    const prices =
      largestMagnitude(this.projection.multipliers.map(largestMagnitude)) *
      largestMagnitude(this.problem.limits.flatMap(({ min, max }) => [min, max]));
    return Number.isNaN(bound) ? -Infinity : bound - 1e-15 * prices * this.problem.periods.length;
  }
}
