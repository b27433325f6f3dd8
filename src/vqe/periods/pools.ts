import { argmin, mean, sum } from '../../core/arrays.js';
import { excess, totalUsage } from '../../model/limits/usage.js';
import { portfolioOf, type TrajectoryProblem } from '../../model/trajectory.js';
import { judge } from '../../problems/problem.js';
import { NANOSECONDS } from '../../simulator/defaults.js';
import type { Work } from '../../core/work.js';
import { joinPools, type Candidate } from '../../solver/join-pools.js';
import type { Sampling } from '../results/tally.js';
import { lowestBetween } from './neighbours.js';

/** The total by which a portfolio misses its period's limits. Bits that are invalid spell a holding over its bound. */
export function missOf({ limits, upper }: TrajectoryProblem, portfolio: Int32Array): number {
  let miss = 0;
  for (const limit of limits) miss += excess(limit, totalUsage(limit, portfolio));
  for (let n = 0; n < portfolio.length; n++) miss += Math.max(0, portfolio[n] - upper[n]);
  return miss;
}

/** One period's shots in one round. */
export interface Drawn {
  period: number;
  portfolios: Int32Array[];
  sampling: Omit<Sampling, 'objective'>;
}

/** The pools of one source of shots over the rounds, and the best plan through them. */
export class Pools {
  plan: Int32Array | undefined;
  private pools: Int32Array[][];
  /** Each round's, by period. */
  private readonly samplings: Drawn['sampling'][][] = [];

  constructor(
    private readonly problem: TrajectoryProblem,
    private readonly most: number,
  ) {
    this.pools = problem.periods.map(() => []);
  }

  /** The rounds that were added. */
  get rounds(): number {
    return this.samplings.length;
  }

  /** How many periods have no shot of their own. */
  get unsampled(): number {
    return this.pools.filter(({ length }) => length === 0).length;
  }

  private *ranking(period: number, portfolios: Int32Array[], most: number): Work<Candidate[]> {
    yield portfolios.length * this.problem.assets.length ** 2 * NANOSECONDS.amplitude;
    return lowestBetween(this.problem, period, this.plan, portfolios, most);
  }

  /** The best of a period's pool and some new shots, among those that miss the limits least. */
  private *merging(period: number, shots: Int32Array[]): Work<Candidate[]> {
    const { problem, plan } = this;
    const all = [...this.pools[period], ...shots];
    if (all.length === 0) return [];
    const misses = all.map((portfolio) => missOf(problem, portfolio));
    const least = misses[argmin(misses)];
    const pool = yield* this.ranking(
      period,
      all.filter((_, k) => misses[k] === least),
      this.most,
    );
    const held = plan && portfolioOf(problem, plan, period);
    if (held && missOf(problem, held) === least) pool.push(...(yield* this.ranking(period, [held], 1)));
    return pool;
  }

  /**
   * Adds one round's shots, of at least one period. The plan so far stays in the pools, so it can only improve. If this is
   * given up, nothing has changed.
   */
  *adding(round: Drawn[]): Work {
    const { problem } = this;
    const shots = new Map(round.map(({ period, portfolios }) => [period, portfolios]));
    const kept: Candidate[][] = [];
    for (const t of problem.periods.keys()) kept.push(yield* this.merging(t, shots.get(t) ?? []));
    const pools = kept.map((pool) => pool.map(({ portfolio }) => portfolio));
    // Under a cap on turnover, the periods' own shots may be too far apart for any path. Each period may then also hold
    // another's best shots, so that a plan can stand still. A period that a stop left without shots holds only those.
    const best = pools.flatMap((pool) => pool.slice(0, Math.ceil(this.most / pools.length)));
    const feasible = best.filter((portfolio) => missOf(problem, portfolio) === 0);
    for (const [t, pool] of kept.entries()) {
      if (pool.length > 0 && !problem.turnover) continue;
      pool.push(...(yield* this.ranking(t, pool.length + feasible.length > 0 ? feasible : best, Infinity)));
    }
    const trades = sum(kept.slice(1).map(({ length }, t) => length * kept[t].length));
    yield trades * problem.assets.length * NANOSECONDS.amplitude;
    [this.plan, this.pools] = [joinPools(problem, kept), pools];
    this.samplings.push(round.map(({ sampling }) => sampling));
  }

  /** Some round must have been added. */
  get sampling(): Sampling {
    const [all, last] = [this.samplings.flat(), this.samplings.at(-1)!];
    const verdict = judge(this.problem, this.plan!);
    const shots = sum(all.map((each) => each.shots));
    const chances = last.flatMap((each) => each.bestProbability ?? []);
    return {
      shots,
      feasibleShare: sum(all.map((each) => each.shots * each.feasibleShare)) / shots,
      lastFeasibleShare: mean(last.map((each) => each.lastFeasibleShare)),
      bestProbability: chances.length > 0 ? mean(chances) : null,
      objective: verdict.excess === 0 ? verdict.objective : null,
    };
  }
}
