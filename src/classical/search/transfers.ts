// Walks of simulated annealing on a whole plan, by transfers of any size between two assets over a run of periods.
// They suit fine units, where steps of one are too slow, and limits that such steps cannot get past.
import { largestMagnitude, quantile, range, sharedBuffer, sum } from '../../core/arrays.js';
import { Kernel, RecordLayout, type Pointer } from '../../core/kernel.js';
import type { Costs } from '../../model/costs.js';
import type { Limit } from '../../model/limits/limit.js';
import { isNet } from '../../model/limits/net.js';
import { TURNOVER_ROUNDING, turnoverCap } from '../../model/limits/turnover.js';
import { convexSlopes, usage, usageKinks } from '../../model/limits/usage.js';
import { levelCount, planOf, type TrajectoryProblem } from '../../model/trajectory.js';
import { portfolioUnit } from '../../qubo/energy-unit.js';

interface Exports {
  configure(problem: Pointer, kinks: Pointer, kinkCount: number): void;
  seed(high: number, low: number): void;
  /** assembly/transfers/prices.ts explains the spring and the fine. */
  begin(units: Pointer, spring: number, fine: number): void;
  /** Tries `steps` transfers, and then updates the prices of the limits. When `firm`, they press the plan into them. */
  stage(steps: number, temperature: number, firm: number): void;
  /** Descends from the best plan within the limits, or else from the last one, and leaves the outcome in `units`. */
  finish(fine: number, noise: number): void;
}

const PROBLEM = new RecordLayout('transfers/problem.ts', 'Problem', {
  assets: 'i32',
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

/** Above this many values of a holding, transfers do better than steps of one unit. */
const FINE_LEVELS = 32;

const budgetOf = ({ limits }: TrajectoryProblem): Limit | undefined =>
  limits.find((limit) => isNet(limit) && limit.min === limit.max);

/** Whether a problem is one for transfers, which keep a fixed budget of long holdings. */
export function suitsTransfers(problem: TrajectoryProblem): boolean {
  const { lower, limits, costs, turnover } = problem;
  const canTransfer =
    budgetOf(problem) &&
    lower.every((least) => least >= 0) &&
    ![costs.absolute, costs.tradeFixed].some((part) => part.some(Boolean));
  return Boolean(canTransfer && (turnover || limits.length > 1 || levelCount(problem) > FINE_LEVELS));
}

/** The initial holdings in every period, brought within the bounds and to the budget. It may miss the other limits. */
export function startingPlan(problem: TrajectoryProblem): Int32Array {
  const { initial, lower, upper, costs, periods } = problem;
  const portfolio = Int32Array.from(initial, (held, n) => Math.max(lower[n], Math.min(upper[n], Math.round(held))));
  let missing = budgetOf(problem)!.max - sum(portfolio);
  const order = range(lower.length).sort((a, b) => initial[b] - initial[a] || costs.linear[a] - costs.linear[b]);
  for (const n of order) {
    const added = Math.max(lower[n] - portfolio[n], Math.min(upper[n] - portfolio[n], missing));
    [portfolio[n], missing] = [portfolio[n] + added, missing - added];
  }
  return planOf(periods.map(() => portfolio));
}

/** What the kernel needs of a problem. The matrices are in shared memory, so sending it to a thread is cheap. */
export interface TransferModel
  extends
    Pick<TrajectoryProblem, 'lower' | 'upper' | 'initial' | 'limits'>,
    Pick<Costs, 'linear' | 'tradeSquare' | 'tradeLinear'> {
  /** [period][asset][asset], in rows padded to four. */
  quadratic: Float64Array;
  turnoverCaps: Float64Array;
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
    0.25,
  );
  return {
    ...{ lower, upper, initial, quadratic, unit },
    limits: limits.filter((limit) => limit !== budgetOf(problem)),
    linear: costs.linear,
    tradeSquare: costs.tradeSquare,
    tradeLinear: costs.tradeLinear,
    // The kernel's running totals have rounding in them, so it keeps half of the cap's own allowance for that.
    turnoverCaps: Float64Array.from(periods, (_, t) => turnoverCap(problem, t) - TURNOVER_ROUNDING / 2),
    curvature: Math.min(unit, Math.max(1e-6 * unit, variance)),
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

export function loadTransferKernel(model: TransferModel): Kernel<Exports> {
  const kernel = new Kernel<Exports>('transfers');
  const { lower, upper, initial, quadratic, linear, tradeSquare, tradeLinear, limits, turnoverCaps } = model;
  const { uses, kinks } = usageTables(model, kernel);
  const useStarts = new Int32Array(lower.length + 1);
  uses.forEach((own, n) => (useStarts[n + 1] = useStarts[n] + own.length));
  const problem = kernel.putRecords(PROBLEM, {
    assets: lower.length,
    periods: turnoverCaps.length,
    limits: limits.length,
    ...{ lower, upper, initial, quadratic, linear, tradeSquare, tradeLinear, turnoverCaps, useStarts },
    least: Float64Array.from(limits, ({ min }) => min),
    most: Float64Array.from(limits, ({ max }) => max),
    convex: Int32Array.from(limits, (limit) => Number(Boolean(convexSlopes(limit, lower.length)))),
    useLimits: Int32Array.from(uses.flat(), ([limit]) => limit),
    useTables: Int32Array.from(uses.flat(), ([, table]) => table),
  });
  kernel.call.configure(problem, kernel.put(Int32Array.from(kinks)), kinks.length);
  return kernel;
}
