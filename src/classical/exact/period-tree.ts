import { mean, range } from '../../core/arrays.js';
import { Kernel, RecordLayout, type Pointer } from '../../core/kernel.js';
import type { Limit } from '../../model/limits/limit.js';
import { impliedSideLimits } from '../../model/limits/side.js';
import { usage } from '../../model/limits/usage.js';
import { levelCount, type TrajectoryProblem } from '../../model/trajectory.js';

/** The kernel assembly/tree. */
interface Exports {
  configure(period: Pointer, found: Pointer): void;
  /** Starts a tree, moves `levels` to its fractional optimum, and gives the bound from that. */
  begin(spans: Pointer, levels: Pointer, scale: number): number;
  /** Goes on until `workDone` reaches `mostWork`. Gives 1 when it has put a portfolio that may be under the ceiling in `found`. */
  advance(ceiling: number, mostWork: number): number;
  /** A bound on the portfolios not yet visited; Infinity if there are none. */
  openBound(): number;
  workDone(): number;
  nodeCount(): number;
  gradientAt(): Pointer;
  excessAt(): Pointer;
}

const PERIOD = new RecordLayout('tree/period.ts', 'Period', {
  assets: 'i32',
  width: 'i32',
  levels: 'i32',
  limits: 'i32',
  lower: 'usize',
  matrix: 'usize',
  table: 'usize',
  usage: 'usize',
  least: 'usize',
  most: 'usize',
  bends: 'usize',
});

export type PeriodShape = Pick<TrajectoryProblem, 'lower' | 'upper' | 'limits'>;

/** A period's cost: uᵀQu + Σ_n table[n · levels + u_n − lower[n]]. Q + shift · I is positive semidefinite. */
export interface PeriodCost {
  quadratic: ArrayLike<number>;
  shift: number;
  table: Float64Array;
}

/** A period's optimum in fractional units. */
export interface Fractional {
  bound: number;
  units: Float64Array;
  /** The gradient of the convex quadratic part. */
  gradient: Float64Array;
  /** What each entry of the table adds to the bound. */
  excess: Float64Array;
}

/** Branch and bound on one period at a time, with a warm-started QP at each node. */
export class PeriodTree {
  private readonly kernel = new Kernel<Exports>('tree');
  private readonly limits: Limit[];
  private readonly levels: number;
  private readonly width: number;
  private readonly usages: Float64Array;
  private readonly memory: Record<'matrix' | 'table' | 'bends' | 'spans' | 'levels' | 'found', Pointer>;

  constructor(private readonly problem: PeriodShape) {
    const { kernel } = this;
    const { lower, upper } = problem;
    const assets = lower.length;
    const limits = (this.limits = [...problem.limits, ...impliedSideLimits(problem.limits)]);
    const levels = (this.levels = levelCount(problem));
    const width = (this.width = 4 * Math.ceil((assets + 1) / 4));
    this.usages = new Float64Array(assets * levels * limits.length).map((_, at) => {
      const entry = Math.floor(at / limits.length);
      const n = Math.floor(entry / levels);
      return usage(limits[at % limits.length], n, lower[n] + (entry % levels));
    });
    const { allocate } = kernel.call;
    this.memory = {
      matrix: allocate(8 * width * width),
      table: allocate(8 * assets * levels),
      bends: allocate(4 * assets * levels),
      spans: kernel.put(upper.map((top, n) => top - lower[n])),
      levels: allocate(8 * width),
      found: allocate(4 * assets),
    };
    const { matrix, table, bends, found } = this.memory;
    const period = kernel.putRecords(PERIOD, {
      ...{ assets, width, levels, lower, matrix, table, bends },
      limits: limits.length,
      usage: this.usages,
      least: Float64Array.from(limits, ({ min }) => min),
      most: Float64Array.from(limits, ({ max }) => max),
    });
    kernel.call.configure(period, found);
  }

  /** Multiplications so far, roughly. */
  get work(): number {
    return this.kernel.call.workDone();
  }

  get nodes(): number {
    return this.kernel.call.nodeCount();
  }

  /** No portfolio that is yet to be visited costs less than this, unless it is over a ceiling that was given. */
  get openBound(): number {
    return this.kernel.call.openBound();
  }

  /** Writes the table, less the shift's share, and its bends. Gives the mean size of its slopes. */
  private loadTable({ table, shift }: PeriodCost): number {
    const { kernel, memory, levels, usages } = this;
    const { lower, upper } = this.problem;
    const [shifted, bends] = [kernel.doubles(memory.table, table.length), kernel.ints(memory.bends, table.length)];
    const limits = this.limits.length;
    let slopes = 0;
    lower.forEach((least, n) => {
      const [row, span] = [n * levels, upper[n] - least];
      for (let level = span, bend = span; level >= 0; level--) {
        const at = row + level;
        shifted[at] = table[at] - shift * (least + level) ** 2;
        bends[at] = bend;
        if (level === span) continue;
        slopes += Math.abs(table[at + 1] - table[at]) / span;
        if (level === 0) continue;
        let isBend = table[at - 1] + table[at + 1] - 2 * table[at] > 1e-9 * Math.abs(table[at + 1] - table[at - 1]);
        for (let k = at * limits; k < (at + 1) * limits; k++)
          isBend ||= usages[k - limits] + usages[k + limits] !== 2 * usages[k];
        if (isBend) bend = level;
      }
    });
    return slopes / lower.length;
  }

  /** Starts a tree, and solves its root from the units `start`. */
  begin(cost: PeriodCost, start: ArrayLike<number>): Fractional {
    const { kernel, memory, width } = this;
    const { lower } = this.problem;
    const assets = lower.length;
    const matrix = kernel.doubles(memory.matrix, width * width);
    for (let n = 0; n < assets; n++) {
      for (let m = 0; m < assets; m++) matrix[n * width + m] = 2 * cost.quadratic[n * assets + m];
      matrix[n * width + n] += 2 * cost.shift;
    }
    const scale = this.loadTable(cost) + mean(range(assets).map((n) => matrix[n * width + n])) || 1;
    kernel.doubles(memory.levels, assets).set(range(assets).map((n) => start[n] - lower[n]));
    const bound = kernel.call.begin(memory.spans, memory.levels, scale);
    return {
      bound,
      units: kernel.doubles(memory.levels, assets).map((level, n) => lower[n] + level),
      gradient: kernel.doubles(kernel.call.gradientAt(), assets).slice(),
      excess: kernel.doubles(kernel.call.excessAt(), cost.table.length).slice(),
    };
  }

  /** The next portfolio that may be feasible and under the ceiling. None if the tree ends, or its work reaches `mostWork`. */
  next(ceiling: number, mostWork: number): Int32Array | undefined {
    const { kernel } = this;
    if (!kernel.call.advance(ceiling, mostWork)) return undefined;
    return kernel.ints(this.memory.found, this.problem.lower.length).slice();
  }
}
