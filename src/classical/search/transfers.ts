// Walks of simulated annealing on a whole plan, by transfers of any size between two assets over a run of periods.
// They suit fine units, where steps of one are too slow, and limits that such steps cannot get past.
import { flatten, largestMagnitude, quantile, range, sharedBuffer, sum, toRows } from '../../core/arrays.js';
import { Kernel, RecordLayout, type Pointer } from '../../core/kernel.js';
import type { Costs } from '../../model/costs.js';
import { isGross } from '../../model/limits/gross.js';
import type { Limit } from '../../model/limits/limit.js';
import { isNet } from '../../model/limits/net.js';
import { TURNOVER_ROUNDING, turnoverCap } from '../../model/limits/turnover.js';
import { convexSlopes, usage, usageKinks } from '../../model/limits/usage.js';
import { levelCount, planOf, type TrajectoryProblem } from '../../model/trajectory.js';
import { portfolioUnit } from '../../qubo/energy-unit.js';
import type { Clock } from '../../core/clock.js';
import { DESCENT, FINE_LEVELS, TRANSFER_MODEL } from './defaults.js';

interface Exports {
  configure(problem: Pointer, kinks: Pointer, kinkCount: number): void;
  seed(high: number, low: number): void;
  begin(units: Pointer, spring: number, fine: number): void;
  /** Tries `steps` transfers, and then updates the prices of the limits. When `firm`, they press the plan into them. */
  stage(steps: number, temperature: number, firm: number): void;
  /** Goes back to the best plan within the limits, if there was one, and fines each unit of a miss. */
  prepareDescent(fine: number, convexFine: number): void;
  /** Tries every transfer of one unit that starts in a period, and lasts for it alone or while an asset is not traded. */
  descend(period: number, noise: number): number;
  /** Writes the plan to `units`. */
  keep(): void;
}

const PROBLEM = new RecordLayout('transfers/problem.ts', 'Problem', {
  assets: 'i32',
  cash: 'i32',
  periods: 'i32',
  limits: 'i32',
  lower: 'usize',
  upper: 'usize',
  initial: 'usize',
  quadratic: 'usize',
  linear: 'usize',
  tradeSquare: 'usize',
  tradeLinear: 'usize',
  least: 'usize',
  most: 'usize',
  turnoverCaps: 'usize',
  convex: 'usize',
  useStarts: 'usize',
  useLimits: 'usize',
  useTables: 'usize',
});

/** The limit on all the units. Where it is a range, the rest is cash; beside a gross limit, only a fixed one is a budget. */
export const budgetOf = ({ limits }: TrajectoryProblem): Limit | undefined =>
  limits.find((limit) => isNet(limit) && (limit.min === limit.max || !limits.some(isGross)));

/** Whether a problem is one for transfers, which keep a budget of long holdings. */
export function suitsTransfers(problem: TrajectoryProblem): boolean {
  const { lower, limits, costs, turnover } = problem;
  const canTransfer =
    budgetOf(problem) &&
    lower.every((least) => least >= 0) &&
    ![costs.absolute, costs.tradeFixed].some((part) => part.some(Boolean));
  return Boolean(canTransfer && (turnover || limits.length > 1 || levelCount(problem) > FINE_LEVELS));
}

/** What a total lacks to be within a budget. It is negative if the total is too large. */
export const unitsMissing = ({ min, max }: Limit, total: number): number => Math.max(min, Math.min(max, total)) - total;

/** The plan that holds one portfolio through all periods. */
export const heldPlan = ({ periods }: TrajectoryProblem, portfolio: Int32Array): Int32Array =>
  planOf(periods.map(() => portfolio));

/** The initial holdings in every period, brought within the bounds and to the budget. It may miss the other limits. */
export function startingPlan(problem: TrajectoryProblem): Int32Array {
  const { initial, lower, upper, costs } = problem;
  const portfolio = Int32Array.from(initial, (held, n) => Math.max(lower[n], Math.min(upper[n], Math.round(held))));
  let missing = unitsMissing(budgetOf(problem)!, sum(portfolio));
  const order = range(lower.length).sort((a, b) => initial[b] - initial[a] || costs.linear[a] - costs.linear[b]);
  for (const n of order) {
    const added = Math.max(lower[n] - portfolio[n], Math.min(upper[n] - portfolio[n], missing));
    [portfolio[n], missing] = [portfolio[n] + added, missing - added];
  }
  return heldPlan(problem, portfolio);
}

/** What the kernel needs of a problem. The matrices are in shared memory, so sending it to a thread is cheap. */
export interface TransferModel
  extends
    Pick<TrajectoryProblem, 'lower' | 'upper' | 'initial' | 'limits'>,
    Pick<Costs, 'linear' | 'tradeSquare' | 'tradeLinear'> {
  /** [period][asset][asset], in rows padded to four. */
  quadratic: Float64Array;
  turnoverCaps: Float64Array;
  /** It is not among the `limits`, since no transfer can break it. */
  budget: Limit;
  /** The typical gain from moving one unit, and the quadratic part of that. */
  unit: number;
  curvature: number;
}

export function transferModel(problem: TrajectoryProblem): TransferModel {
  const { lower, upper, initial, costs, periods, limits } = problem;
  const [assets, width] = [lower.length, 4 * Math.ceil(lower.length / 4)];
  const quadratic = new Float64Array(sharedBuffer(8 * periods.length * assets * width));
  costs.quadratic.forEach((matrix, t) => {
    for (let n = 0; n < assets; n++)
      quadratic.set(matrix.subarray(n * assets, (n + 1) * assets), (t * assets + n) * width);
  });
  const unit = portfolioUnit(problem);
  const variance = quantile(
    range(assets).map((n) => Math.abs(costs.quadratic[0][n * assets + n])),
    TRANSFER_MODEL.varianceQuantile,
  );
  return {
    ...{ lower, upper, initial, quadratic, unit },
    budget: budgetOf(problem)!,
    limits: limits.filter((limit) => limit !== budgetOf(problem)),
    linear: costs.linear,
    tradeSquare: costs.tradeSquare,
    tradeLinear: costs.tradeLinear,
    // The kernel's running totals have rounding in them, so it keeps half of the cap's own allowance for that.
    turnoverCaps: Float64Array.from(periods, (_, t) => turnoverCap(problem, t) - TURNOVER_ROUNDING / 2),
    curvature: Math.min(unit, Math.max(TRANSFER_MODEL.leastCurvature * unit, variance)),
  };
}

/** For each asset, the limits that it counts towards, each with a table of usage by units. Assets that are alike share one. */
function usageTables(
  { limits, upper }: TransferModel,
  kernel: Kernel<Exports>,
): { uses: [limit: number, table: Pointer][][]; kinks: number[] } {
  const top = largestMagnitude(upper);
  const [tables, allKinks] = [new Map<string, Pointer>(), new Set<number>()];
  const uses = range(upper.length).map((n) =>
    limits.flatMap((limit, k): [number, Pointer][] => {
      const kinks = usageKinks(limit, n, 0, top);
      const shape = [0, top, ...kinks.flatMap((kink) => [kink - 1, kink, kink + 1])].map((units) =>
        usage(limit, n, Math.max(0, Math.min(top, units))),
      );
      if (!shape.some(Boolean)) return [];
      kinks.forEach((kink) => allKinks.add(kink));
      const key = `${kinks} ${shape}`;
      if (!tables.has(key))
        tables.set(key, kernel.put(new Float64Array(top + 1).map((_, units) => usage(limit, n, units))));
      return [[k, tables.get(key)!]];
    }),
  );
  return { uses, kinks: [...allKinks].filter(Boolean) };
}

/** The arrays of a model with one more asset, which holds the cash. It costs nothing, and no limit counts it. */
function withCash(model: TransferModel): TransferModel {
  const { lower, upper, initial, budget, turnoverCaps } = model;
  const assets = lower.length;
  const widened = (values: Float64Array): Float64Array => flatten(toRows(values, assets).map((row) => [...row, 0]));
  const [width, wider] = [assets, assets + 1].map((count) => 4 * Math.ceil(count / 4));
  const quadratic = new Float64Array(turnoverCaps.length * (assets + 1) * wider);
  for (let row = 0; row < turnoverCaps.length * assets; row++)
    quadratic.set(model.quadratic.subarray(row * width, (row + 1) * width), (row + Math.floor(row / assets)) * wider);
  return {
    ...model,
    quadratic,
    lower: Int32Array.of(...lower, 0),
    upper: Int32Array.of(...upper, budget.max - budget.min),
    initial: Float64Array.of(...initial, 0),
    linear: widened(model.linear),
    tradeSquare: widened(model.tradeSquare),
    tradeLinear: widened(model.tradeLinear),
  };
}

/** The fine for each unit of a miss, perhaps another for the convex limits, and the least gain that counts. */
interface DescentPrices {
  fine: number;
  convexFine?: number;
  noise: number;
}

/** The kernel with a problem in it, and one plan at a time. */
export class Transfers {
  private readonly kernel = new Kernel<Exports>('transfers');
  readonly call = this.kernel.call;
  private readonly hasCash: boolean;
  private readonly units: Pointer;

  constructor(private readonly model: TransferModel) {
    const { kernel } = this;
    this.hasCash = model.budget.min < model.budget.max;
    const { lower, upper, initial, quadratic, linear, tradeSquare, tradeLinear } = this.hasCash
      ? withCash(model)
      : model;
    const { limits, turnoverCaps } = model;
    const { uses, kinks } = usageTables(model, kernel);
    const useStarts = new Int32Array(lower.length + 1);
    lower.forEach((_, n) => (useStarts[n + 1] = useStarts[n] + (uses[n]?.length ?? 0)));
    const problem = kernel.putRecords(PROBLEM, {
      assets: lower.length,
      cash: this.hasCash ? lower.length - 1 : -1,
      periods: turnoverCaps.length,
      limits: limits.length,
      ...{ lower, upper, initial, quadratic, linear, tradeSquare, tradeLinear, turnoverCaps, useStarts },
      least: Float64Array.from(limits, ({ min }) => min),
      most: Float64Array.from(limits, ({ max }) => max),
      convex: Int32Array.from(limits, (limit) => Number(Boolean(convexSlopes(limit, model.lower.length)))),
      useLimits: Int32Array.from(uses.flat(), ([limit]) => limit),
      useTables: Int32Array.from(uses.flat(), ([, table]) => table),
    });
    kernel.call.configure(problem, kernel.put(Int32Array.from(kinks)), kinks.length);
    this.units = kernel.call.allocate(4 * linear.length);
  }

  /** Starts from a plan within the budget and the bounds. assembly/transfers/prices.ts explains the spring and the fine. */
  begin(plan: Int32Array, spring: number, fine: number): void {
    const { budget, lower } = this.model;
    const units = this.hasCash
      ? planOf(toRows(plan, lower.length).map((row) => [...row, budget.max - sum(row)]))
      : plan;
    this.call.begin(this.kernel.put(units, this.units), spring, fine);
  }

  /** The plan that the walk began with, its best one within the limits since, or the outcome of its descent. */
  get plan(): Int32Array {
    const [assets, periods] = [this.model.lower.length, this.model.turnoverCaps.length];
    const stride = assets + Number(this.hasCash);
    return planOf(range(periods).map((t) => this.kernel.ints(this.units + 4 * t * stride, assets)));
  }

  /** Makes transfers for as long as one gains more than `noise`. */
  async descend({ fine, convexFine = fine, noise }: DescentPrices, clock: Clock): Promise<Int32Array> {
    const { call } = this;
    const isLate = async (): Promise<boolean> =>
      (await clock.shouldStop()) && (clock.stopped === 'aborted' || clock.secondsLeft < -DESCENT.overtime);
    call.prepareDescent(fine, convexFine);
    for (let pass = 0, improved = true; improved && pass < DESCENT.mostPasses; pass++) {
      improved = false;
      for (const t of this.model.turnoverCaps.keys()) if (!(await isLate()) && call.descend(t, noise)) improved = true;
    }
    call.keep();
    return this.plan;
  }
}
