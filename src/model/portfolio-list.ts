import { range, sum } from '../core/arrays.js';
import { Kernel, RecordLayout, type Pointer } from '../core/kernel.js';
import { holdingCost, tradeCost } from './costs.js';
import { meetsLimits, pricesOf } from './limits/usage.js';
import { extender } from './portfolios.js';
import { levelCount, type TrajectoryProblem } from './trajectory.js';

/** The kernel assembly/scan. */
interface Exports {
  addBlock(block: Pointer): void;
  configure(setting: Pointer): void;
  scan(most: number, below: number): number;
}

const BLOCK = new RecordLayout('scan/index.ts', 'Block', {
  headCount: 'i32',
  tailCount: 'i32',
  tailAssets: 'i32',
  heads: 'usize',
  tails: 'usize',
  columns: 'usize',
});

const SETTING = new RecordLayout('scan/index.ts', 'Setting', {
  assets: 'i32',
  quadratic: 'usize',
  table: 'usize',
  zeroIndex: 'usize',
  indices: 'usize',
  values: 'usize',
});

/**
 * A head is the units of the first half of the assets, and a tail those of the rest. A block has all heads with one
 * usage of the limits, and every tail that makes them feasible. Both arrays are row-major.
 */
interface Block {
  heads: number[];
  headCount: number;
  tails: number[];
  tailCount: number;
}

function listBlocks(problem: TrajectoryProblem): Block[] {
  const { lower, upper, limits } = problem;
  const extend = extender(problem);
  const portfolio = new Int32Array(lower.length);
  const choose = (n: number, end: number, totals: number[], found: (totals: number[]) => void): void => {
    if (n === end) return found(totals);
    for (portfolio[n] = lower[n]; portfolio[n] <= upper[n]; portfolio[n]++) {
      const next = extend(totals, n, portfolio[n]);
      if (next) choose(n + 1, end, next, found);
    }
  };
  const headAssets = lower.length >> 1;
  const blocks = new Map<string, Block>();
  // Sums of money that look alike may differ, so there each head has a block of its own.
  const inMoney = limits.some(pricesOf);
  const keyOf = (totals: number[]): string => (inMoney ? portfolio.subarray(0, headAssets) : totals).join();
  const newBlock = (totals: number[]): Block => {
    const block: Block = { heads: [], headCount: 0, tails: [], tailCount: 0 };
    choose(headAssets, lower.length, totals, () => {
      if (inMoney && !meetsLimits(limits, portfolio)) return;
      for (let n = headAssets; n < lower.length; n++) block.tails.push(portfolio[n]);
      block.tailCount++;
    });
    blocks.set(keyOf(totals), block);
    return block;
  };
  choose(
    0,
    headAssets,
    limits.map(() => 0),
    (totals) => {
      const block = blocks.get(keyOf(totals)) ?? newBlock(totals);
      for (let n = 0; n < headAssets; n++) block.heads.push(portfolio[n]);
      block.headCount++;
    },
  );
  return [...blocks.values()];
}

interface Search {
  /** The most portfolios wanted: the cheapest. Default: all. */
  most?: number;
  /** Keeps only the portfolios that cost less than this. */
  ceiling?: number;
  /** Adds tilt · u to the cost. */
  tilt?: Float64Array;
  /** Adds the cost of trading from these holdings. */
  before?: ArrayLike<number>;
}

/** Every portfolio that meets one period's limits. Their costs are never stored: a kernel scans them when asked. */
export class PortfolioList {
  readonly count: number;
  /** units[s · assets + n] */
  readonly units: Int32Array;
  private readonly kernel = new Kernel<Exports>('scan');
  private readonly levels: number;
  private readonly memory: Record<'quadratic' | 'table' | 'indices' | 'values', Pointer>;

  constructor(private readonly problem: TrajectoryProblem) {
    const { kernel } = this;
    const assets = problem.assets.length;
    const [headAssets, tailAssets] = [assets >> 1, assets - (assets >> 1)];
    const blocks = listBlocks(problem);
    this.count = sum(blocks.map(({ headCount, tailCount }) => headCount * tailCount));
    const units = (this.units = new Int32Array(this.count * assets));
    let filled = 0;
    for (const block of blocks) {
      const [heads, tails] = [Int32Array.from(block.heads), Int32Array.from(block.tails)];
      kernel.call.addBlock(kernel.putRecords(BLOCK, { ...block, heads, tails, tailAssets, columns: 0 }));
      for (let h = 0; h < block.headCount; h++) {
        for (let k = 0; k < block.tailCount; k++) {
          for (let n = 0; n < headAssets; n++) units[filled++] = heads[h * headAssets + n];
          for (let m = 0; m < tailAssets; m++) units[filled++] = tails[k * tailAssets + m];
        }
      }
    }
    this.levels = levelCount(problem);
    const [quadratic, table, indices, values] = [assets ** 2, assets * this.levels, this.count, this.count].map(
      (length) => kernel.call.allocate(8 * length),
    );
    this.memory = { quadratic, table, indices, values };
    const zeroIndex = problem.lower.map((least, n) => n * this.levels - least);
    kernel.call.configure(kernel.putRecords(SETTING, { assets, zeroIndex, ...this.memory }));
  }

  at(index: number): Int32Array {
    const assets = this.problem.assets.length;
    return this.units.subarray(index * assets, (index + 1) * assets);
  }

  /** Portfolios with their costs in one period: in the order of the list, or cheapest first if `most` is given. */
  search(
    period: number,
    { most, ceiling = Infinity, tilt, before }: Search = {},
  ): { index: Int32Array; cost: Float64Array } {
    const { kernel, memory, levels } = this;
    const { costs, lower } = this.problem;
    const assets = lower.length;
    kernel.doubles(memory.quadratic, assets ** 2).set(costs.quadratic[period]);
    const table = kernel.doubles(memory.table, assets * levels);
    for (let n = 0, at = period * assets; n < assets; n++, at++) {
      for (let level = 0, units = lower[n]; level < levels; level++, units++) {
        table[n * levels + level] =
          holdingCost(costs, at, units) +
          (tilt ? tilt[n] * units : 0) +
          (before ? tradeCost(costs, at, units - before[n]) : 0);
      }
    }
    const found = kernel.call.scan(most ?? this.count + 1, ceiling);
    const [index, cost] = [kernel.ints(memory.indices, found).slice(), kernel.doubles(memory.values, found).slice()];
    if (most === undefined) return { index, cost };
    const order = range(found).sort((a, b) => cost[a] - cost[b] || index[a] - index[b]);
    return { index: index.map((_, k) => index[order[k]]), cost: cost.map((_, k) => cost[order[k]]) };
  }
}
