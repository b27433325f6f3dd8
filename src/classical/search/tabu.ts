import { largestMagnitude, sharedBuffer } from '../../core/arrays.js';
import { Kernel, RecordLayout, type Pointer } from '../../core/kernel.js';
import type { Random } from '../../core/random.js';
import { holdingCost, tradeCost, type Costs } from '../../model/costs.js';
import type { Limit } from '../../model/limits/limit.js';
import { usage } from '../../model/limits/usage.js';
import { levelCount, type TrajectoryProblem } from '../../model/trajectory.js';

/** The kernel assembly/tabu. */
interface Exports {
  configure(setting: Pointer): void;
  seed(high: number, low: number): void;
  search(kicks: number, greedySteps: number, greed: number, steps: number, tenure: number): void;
}

const SETTING = new RecordLayout('tabu/records.ts', 'Setting', {
  assets: 'i32',
  levels: 'i32',
  limits: 'i32',
  lower: 'usize',
  upper: 'usize',
  usage: 'usize',
  limitRecords: 'usize',
  matrix: 'usize',
  table: 'usize',
  units: 'usize',
});

const LIMIT = new RecordLayout('tabu/records.ts', 'Limit', {
  least: 'f64',
  most: 'f64',
  largestChange: 'f64',
  leastGrowth: 'f64',
});

/** What a tabu search needs of a problem. The matrices are in shared memory, so sending it to a thread is cheap. */
export interface TabuModel extends Pick<TrajectoryProblem, 'lower' | 'upper' | 'limits' | 'initial'> {
  /** The costs apart from the quadratic form, which is in `matrices`. */
  costs: Costs;
  levels: number;
  /** 2 · scale · Q for each period, in rows padded to four. */
  matrices: Float32Array[];
  /** A power of two that brings the coefficients into float32's range. */
  scale: number;
}

const padded = (assets: number): number => 4 * Math.ceil(assets / 4);

export function tabuModel(problem: TrajectoryProblem): TabuModel {
  const { lower, upper, limits, initial, costs } = problem;
  const [assets, width] = [lower.length, padded(lower.length)];
  const largest = largestMagnitude(
    [costs.linear, costs.tradeSquare, costs.tradeLinear, ...costs.quadratic].map(largestMagnitude),
  );
  const scale = 2 ** -Math.round(Math.log2(largest || 1));
  const memory = sharedBuffer(4 * costs.quadratic.length * assets * width);
  const matrices = costs.quadratic.map((quadratic, t) => {
    const matrix = new Float32Array(memory, 4 * t * assets * width, assets * width);
    for (let i = 0; i < assets; i++)
      for (let j = 0; j < assets; j++) matrix[i * width + j] = 2 * scale * quadratic[i * assets + j];
    return matrix;
  });
  return {
    lower,
    upper,
    limits,
    initial,
    costs: { ...costs, quadratic: [] },
    levels: levelCount(problem),
    matrices,
    scale,
  };
}

/** The most that one unit changes a limit's total, and the least that a step away from zero adds to it. */
function stepSizes({ lower, upper }: TabuModel, limit: Limit): { largestChange: number; leastGrowth: number } {
  let [largestChange, leastGrowth] = [0, Infinity];
  lower.forEach((least, n) => {
    for (let units = least; units < upper[n]; units++) {
      const change = usage(limit, n, units + 1) - usage(limit, n, units);
      largestChange = Math.max(largestChange, Math.abs(change));
      leastGrowth = Math.min(leastGrowth, units < 0 ? -change : change);
    }
  });
  return { largestChange, leastGrowth };
}

/** A neighbouring period's holdings, and the share of the trading cost to them that counts. */
export interface Neighbour {
  portfolio: ArrayLike<number>;
  weight: number;
}

export interface Walk {
  steps: number;
  /** Random steps before the search. */
  kicks: number;
  /** For the first `greedySteps`, everything but risk counts `greed` times, which draws the walk far from cash. */
  greed: number;
  greedySteps: number;
  /** A step cannot be undone for 1 to `tenure` steps. */
  tenure: number;
}

/** A period's cost apart from its quadratic form, with the trades to its neighbours: [asset · levels + units − lower]. */
export function costTable(
  { costs, lower, upper, levels, scale }: TabuModel,
  period: number,
  before: Neighbour | undefined,
  after: Neighbour | undefined,
): Float64Array {
  const assets = lower.length;
  const table = new Float64Array(assets * levels);
  for (let n = 0, at = period * assets; n < assets; n++, at++) {
    for (let units = lower[n]; units <= upper[n]; units++) {
      let cost = holdingCost(costs, at, units);
      if (before) cost += before.weight * tradeCost(costs, at, units - before.portfolio[n]);
      if (after) cost += after.weight * tradeCost(costs, at + assets, after.portfolio[n] - units);
      table[n * levels + units - lower[n]] = scale * cost;
    }
  }
  return table;
}

/** Tabu search on one period at a time, never leaving the limits. */
export class Tabu {
  private readonly kernel = new Kernel<Exports>('tabu');
  private readonly memory: Record<'matrix' | 'table' | 'units', Pointer>;

  constructor(private readonly model: TabuModel) {
    const { kernel } = this;
    const { lower, upper, limits, levels } = model;
    const assets = lower.length;
    const usages = Float64Array.from({ length: limits.length * assets * levels }, (_, i) => {
      const n = Math.floor(i / levels) % assets;
      return usage(limits[Math.floor(i / levels / assets)], n, lower[n] + (i % levels));
    });
    const limitRecords = kernel.putRecords(
      LIMIT,
      limits.map((limit) => ({ least: limit.min, most: limit.max, ...stepSizes(model, limit) })),
    );
    const [matrix, table, units] = [model.matrices[0].byteLength, 8 * assets * levels, 4 * assets].map(
      kernel.call.allocate,
    );
    this.memory = { matrix, table, units };
    const counts = { assets, levels, limits: limits.length };
    kernel.call.configure(
      kernel.putRecords(SETTING, { ...counts, lower, upper, usage: usages, limitRecords, ...this.memory }),
    );
  }

  /** The best portfolio on a walk from a feasible `start`. */
  search(period: number, table: Float64Array, start: Int32Array, walk: Walk, random: Random): Int32Array {
    const { kernel, memory } = this;
    const { lower, matrices } = this.model;
    const assets = lower.length;
    kernel.put(table, memory.table);
    new Float32Array(kernel.call.memory.buffer, memory.matrix).set(matrices[period]);
    kernel.ints(memory.units, assets).set(start);
    kernel.call.seed(random.word(), random.word());
    kernel.call.search(walk.kicks, walk.greedySteps, walk.greed, walk.steps, walk.tenure);
    return kernel.ints(memory.units, assets).slice();
  }
}
