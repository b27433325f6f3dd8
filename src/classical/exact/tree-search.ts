import { quadraticForm } from '../../core/arrays.js';
import type { Job } from '../../core/host.js';
import { meetsLimits } from '../../model/limits/usage.js';
import { Clock } from '../../core/clock.js';
import type { Candidate } from '../../solver/join-pools.js';
import { TREES } from './defaults.js';
import { PeriodTree, type PeriodCost, type PeriodShape } from './period-tree.js';

export interface TreeJob {
  shape: PeriodShape;
  cost: PeriodCost;
  /** Fractional units near the optimum. */
  start: Float64Array;
  /** Only portfolios that cost less than this are wanted, and of those only the `most` cheapest. */
  ceiling: number;
  most: number;
  /** The most multiplications, and when the time is up. */
  allowance: number;
  deadline: number;
}

export interface TreeOutcome {
  /** Cheapest first. */
  found: Candidate[];
  /** Every feasible portfolio that costs less than this is in `found`. */
  floor: number;
  /** The bound at the root. */
  root: number;
  finished: boolean;
  work: number;
  nodes: number;
}

export function costOf({ lower }: PeriodShape, { quadratic, table }: PeriodCost, portfolio: Int32Array): number {
  const levels = table.length / lower.length;
  return portfolio.reduce(
    (total, units, n) => total + table[n * levels + units - lower[n]],
    quadraticForm(quadratic, portfolio),
  );
}

/** Lists one period's cheapest portfolios. The tree only proposes them: they are checked and costed here. */
export const treeSearch: Job<TreeJob, TreeOutcome> = {
  name: 'tree search',
  async run({ shape, cost, start, ceiling, most, allowance, deadline }, signal) {
    const clock = Clock.until(deadline, signal);
    const tree = new PeriodTree(shape);
    const root = tree.begin(cost, start).bound;
    const seen = new Set<string>();
    const found: Candidate[] = [];
    const trim = (): void => {
      found.sort((a, b) => a.cost - b.cost);
      if (found.length < most) return;
      found.length = most;
      ceiling = found[most - 1].cost;
    };
    for (let turn = TREES.workBetweenLooks; tree.openBound < ceiling && tree.work < allowance;) {
      const portfolio = tree.next(ceiling, Math.min(turn, allowance));
      if (portfolio && !seen.has(portfolio.join())) {
        seen.add(portfolio.join());
        const own = costOf(shape, cost, portfolio);
        const isFeasible = meetsLimits(shape.limits, portfolio);
        if (isFeasible && own < ceiling && found.push({ portfolio, cost: own }) >= TREES.overfill * most - 1) trim();
      }
      if (tree.work < turn) continue;
      turn = tree.work + TREES.workBetweenLooks;
      if (await clock.shouldStop()) break;
    }
    trim();
    const { openBound, work, nodes } = tree;
    return { found, floor: Math.min(ceiling, openBound), root, finished: openBound >= ceiling, work, nodes };
  },
};
