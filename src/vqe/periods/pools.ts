import { argmin, mean, sum } from '../../core/arrays.js';
import { excess, totalUsage } from '../../model/limits/usage.js';
import { portfolioOf, type TrajectoryProblem } from '../../model/trajectory.js';
import { judge } from '../../problems/problem.js';
import { joinPools } from '../../solver/join-pools.js';
import { lowestBetween } from './neighbours.js';
import type { Sampling } from '../results/tally.js';

/** The total by which a portfolio misses its period's limits. */
export const missOf = ({ limits }: TrajectoryProblem, portfolio: Int32Array): number =>
  sum(limits.map((limit) => excess(limit, totalUsage(limit, portfolio))));

/** One period's shots in one round. */
export interface Drawn {
  portfolios: Int32Array[];
  sampling: Omit<Sampling, 'objective'>;
}

/** The pools of one source of shots over the rounds, and the best plan through them. */
export class Pools {
  plan: Int32Array | undefined;
  private readonly pools: Int32Array[][];
  private readonly samplings: Drawn['sampling'][] = [];

  constructor(
    private readonly problem: TrajectoryProblem,
    private readonly most: number,
  ) {
    this.pools = problem.periods.map(() => []);
  }

  /** Adds one round's shots of every period. The plan so far stays in the pools, so it can only improve. */
  add(round: Drawn[]): void {
    const { problem, plan, pools } = this;
    const kept = round.map(({ portfolios, sampling }, t) => {
      const all = [...pools[t], ...portfolios];
      const misses = all.map((portfolio) => missOf(problem, portfolio));
      const least = misses[argmin(misses)];
      const pool = lowestBetween(
        problem,
        t,
        plan,
        all.filter((_, k) => misses[k] === least),
        this.most,
      );
      const held = plan && portfolioOf(problem, plan, t);
      if (held && missOf(problem, held) === least) pool.push(...lowestBetween(problem, t, plan, [held], 1));
      pools[t] = pool.map(({ portfolio }) => portfolio);
      this.samplings.push(sampling);
      return pool;
    });
    // Under a cap on turnover, the periods' own shots may be too far apart for any path. Each period may then also
    // hold another's best shots, so that a plan can stand still.
    const shared = problem.turnover ? pools.flatMap((pool) => pool.slice(0, Math.ceil(this.most / pools.length))) : [];
    this.plan = joinPools(
      problem,
      kept.map((pool, t) => [
        ...pool,
        ...lowestBetween(
          problem,
          t,
          plan,
          shared.filter((portfolio) => missOf(problem, portfolio) === 0),
          Infinity,
        ),
      ]),
    );
  }

  get sampling(): Sampling {
    const { samplings, problem } = this;
    const last = samplings.slice(-problem.periods.length);
    const verdict = judge(problem, this.plan!);
    const shots = sum(samplings.map((each) => each.shots));
    return {
      shots,
      feasibleShare: sum(samplings.map((each) => each.shots * each.feasibleShare)) / shots,
      lastFeasibleShare: mean(last.map((each) => each.lastFeasibleShare)),
      bestProbability: mean(last.map((each) => each.bestProbability)),
      objective: verdict.excess === 0 ? verdict.objective : null,
    };
  }
}
