import type { Random } from '../../core/random.js';
import { tradeCost } from '../../model/costs.js';
import type { Limit } from '../../model/limits/limit.js';
import { excess, meetsLimits, totalUsage, usage, usageRounding } from '../../model/limits/usage.js';
import { objective } from '../../model/score.js';
import type { TrajectoryProblem } from '../../model/trajectory.js';

/** A Markov chain over whole lots, by steps of one lot, that remembers the best feasible portfolio on its way. */
export class ShareChain {
  best: Int32Array | undefined;
  private lowest = Infinity;
  private readonly units: Int32Array;
  /** 2Qu + linear */
  private readonly gradient: Float64Array;
  private readonly limit: Limit;
  private readonly rounding: number;
  private cost = 0;
  private spent = 0;

  /**
   * `price` is the cash limit's multiplier in the relaxation. Charging it for each unit of money spent cancels the
   * objective's pull on the budget, so that the penalty need only hold the chain at the end of the limit that binds.
   */
  constructor(
    private readonly problem: TrajectoryProblem,
    private readonly price: number,
  ) {
    [this.limit] = problem.limits;
    this.rounding = usageRounding(this.limit);
    this.units = new Int32Array(problem.assets.length);
    this.gradient = new Float64Array(problem.assets.length);
  }

  start(portfolio: Int32Array): void {
    const { units, gradient, problem } = this;
    const [quadratic] = problem.costs.quadratic;
    units.set(portfolio);
    gradient.set(problem.costs.linear);
    units.forEach((held, n) => held !== 0 && this.addRow(quadratic, n, 2 * held));
    [this.cost, this.spent] = [objective(problem, units), totalUsage(this.limit, units)];
    this.keepIfBest();
  }

  private addRow(quadratic: Float64Array, n: number, factor: number): void {
    const { gradient } = this;
    for (let m = 0, at = n * gradient.length; m < gradient.length; m++) gradient[m] += factor * quadratic[at + m];
  }

  private keepIfBest(): void {
    const { limit, units, spent } = this;
    // The running total has rounding in it, so the limit is checked afresh.
    if (this.cost >= this.lowest || excess(limit, spent) > this.rounding) return;
    if (meetsLimits([limit], units)) [this.lowest, this.best] = [this.cost, units.slice()];
  }

  private objectiveChange(n: number, step: number): number {
    const { costs, initial } = this.problem;
    const traded = this.units[n] - initial[n];
    return (
      step * this.gradient[n] +
      costs.quadratic[0][n * initial.length + n] +
      tradeCost(costs, n, traded + step) -
      tradeCost(costs, n, traded)
    );
  }

  private spendChange(n: number, step: number): number {
    return usage(this.limit, n, this.units[n] + step) - usage(this.limit, n, this.units[n]);
  }

  private canMove(n: number, step: number): boolean {
    return this.units[n] !== (step > 0 ? this.problem.upper[n] : 0);
  }

  /** The size of each possible step from here, before the penalty (Eq. 8). With `heldOnly`, of assets that are held. */
  stepSizes(heldOnly: boolean): number[] {
    const steps = [...this.units.keys()].flatMap((n) =>
      [1, -1].filter((step) => this.canMove(n, step) && (!heldOnly || this.units[n] > 0)).map((step) => [n, step]),
    );
    return steps.map(([n, step]) => Math.abs(this.objectiveChange(n, step) + this.price * this.spendChange(n, step)));
  }

  /** The distance of the spending from the end of the cash limit that binds, or from the limit if neither does. */
  private miss(spent: number): number {
    const { min, max } = this.limit;
    return spent - (this.price > 0 ? max : this.price < 0 ? min : Math.max(min, Math.min(max, spent)));
  }

  /** Metropolis steps (Eq. 7), with β and the penalty on the squared miss each going linearly from its first value to its second. */
  walk(steps: number, beta: number[], penalty: number[], random: Random): void {
    const { units, price } = this;
    for (let k = 0; k < steps; k++) {
      const move = random.below(2 * units.length);
      const n = move >> 1;
      const step = move & 1 ? 1 : -1;
      if (!this.canMove(n, step)) continue;
      const change = this.objectiveChange(n, step);
      const spend = this.spendChange(n, step);
      const strength = penalty[0] + ((penalty[1] - penalty[0]) * k) / steps;
      const rise =
        (beta[0] + ((beta[1] - beta[0]) * k) / steps) *
        (change + price * spend + strength * (this.miss(this.spent + spend) ** 2 - this.miss(this.spent) ** 2));
      if (rise > 0 && (rise > 20 || random.uniform() > Math.exp(-rise))) continue;
      units[n] += step;
      this.addRow(this.problem.costs.quadratic[0], n, 2 * step);
      this.cost += change;
      this.spent += spend;
      this.keepIfBest();
    }
  }
}
