// `exact` where a period has too many portfolios to list.
// 1. Prices on the trades part the periods. They start from the relaxation's, and column generation improves them.
// 2. Each period's tree lists every portfolio whose priced cost is under a floor. A node's bound comes from weak
//    duality, and so is valid however well its active-set method solved the quadratic programme.
// 3. A shortest path runs through the lists, and may take an open state for all that is unlisted: see open-path.ts.
// 4. The floors of the periods where the path is open are raised. When it is open in none, it is the optimum.
import { range, sum } from '../../core/arrays.js';
import { periodCost } from '../../model/costs.js';
import { convexSlopes } from '../../model/limits/usage.js';
import { planOf, portfolioOf, type TrajectoryProblem } from '../../model/trajectory.js';
import { joinPools } from '../../solver/join-pools.js';
import type { Run } from '../../solver/run.js';
import { stepWork } from '../relaxation/defaults.js';
import { relax } from '../relaxation/relaxation.js';
import { roundPlan } from '../relaxation/rounding.js';
import { allowanceGrowth, firstRise, nextRise, TREES } from './defaults.js';
import { openPath } from './open-path.js';
import { PeriodTrees } from './period-trees.js';
import { Pricing, WorkingSet } from './pricing.js';
import { costOf, type TreeOutcome } from './tree-search.js';
import { hasWholeObjective, roundedUp } from './whole-objective.js';

/** Why the trees cannot take a problem, if they cannot. */
export function declinesTrees({ limits, turnover, assets }: TrajectoryProblem): string | undefined {
  const name = turnover ? 'turnover' : limits.find((limit) => !convexSlopes(limit, assets.length))?.name;
  if (name) return `its trees cannot follow the limit on ${name}`;
  return assets.length > 1000 ? 'its trees take at most 1,000 assets' : undefined;
}

/** A proof that is taken step by step. After every step the run has a valid bound. It needs a feasible plan in the run. */
export class TreeProof {
  /** `stuck` means that the lists grew too long. */
  state: 'open' | 'proven' | 'stuck' = 'open';
  private readonly pricing: Pricing;
  private readonly isWhole: boolean;
  private readonly trees: PeriodTrees;
  private readonly steps = this.allSteps();
  private lists: TreeOutcome[] = [];
  private relaxed = -Infinity;

  constructor(
    private readonly problem: TrajectoryProblem,
    private readonly run: Run,
  ) {
    this.pricing = new Pricing(problem);
    this.isWhole = hasWholeObjective(problem);
    this.trees = new PeriodTrees(problem, run);
  }

  /** The trees' multiplications and nodes so far. */
  get effort(): { work: number; nodes: number } {
    return { work: this.trees.work, nodes: this.trees.nodes };
  }

  /** The share of the relaxation's gap that has been closed. */
  get progress(): number {
    return 1 - (this.run.incumbent - this.run.bound) / (this.run.incumbent - this.relaxed);
  }

  /** Takes steps while `mayGoOn` says so, and the run has time. */
  async advance(mayGoOn: () => boolean): Promise<void> {
    while (this.state === 'open' && !(await this.run.shouldStop()) && mayGoOn()) await this.steps.next();
  }

  private async *allSteps(): AsyncGenerator<void> {
    const { problem, run } = this;
    const iterations = Math.ceil(Math.min(TREES.relaxation.steps, TREES.relaxation.work / stepWork(problem)));
    const { units, linkPrices } = await relax(problem, run, TREES.relaxation.tolerance, iterations);
    run.offer(roundPlan(problem, units));
    this.relaxed = run.bound;
    this.trees.starts.set(units);
    this.pricing.prices.set(linkPrices);
    yield;
    yield* this.price();
    yield* this.deepen();
  }

  /** A better plan costs less than this, apart from the constant. Plans that differ by rounding alone count as tied. */
  private get cutoff(): number {
    const magnitude = sum(this.lists.map(({ root }) => Math.abs(root)));
    const incumbent = this.run.incumbent - this.problem.costs.constant;
    return incumbent - (this.isWhole && magnitude < 1e10 ? 0.9 : 1e-13 * magnitude);
  }

  private prove(cost: number): void {
    const { run, problem } = this;
    const bound = cost + problem.costs.constant;
    run.prove(this.isWhole ? roundedUp(bound) : bound);
    run.report({ bound: run.bound, nodes: this.trees.nodes });
  }

  /** For each period: the best plan's portfolio, and then the cheapest of a list. */
  private favourites(lists: TreeOutcome[]): Int32Array[][] {
    return lists.map(({ found }, t) => [
      portfolioOf(this.problem, this.run.best!.answer, t),
      ...found.slice(0, TREES.pool).map(({ portfolio }) => portfolio),
    ]);
  }

  private offerJoined(lists: TreeOutcome[]): void {
    const { problem } = this;
    const pools = this.favourites(lists).map((pool, t) =>
      pool.map((portfolio) => ({ portfolio, cost: periodCost(problem.costs, t, portfolio) })),
    );
    this.run.offer(joinPools(problem, pools));
  }

  /** Improves the prices by column generation, for as long as that pays and the trees are small. */
  private async *price(): AsyncGenerator<void> {
    const { problem, pricing, trees, run } = this;
    const untilted = problem.periods.map((_, t) => trees.cost(t, new Float64Array(problem.assets.length)));
    const working = untilted.map(() => new WorkingSet());
    const learn = (t: number, portfolios: Int32Array[]): void =>
      working[t].add(portfolios.map((portfolio) => ({ portfolio, cost: costOf(problem, untilted[t], portfolio) })));
    working.forEach((_, t) => learn(t, [portfolioOf(problem, run.best!.answer, t)]));
    let best = { bound: -Infinity, prices: pricing.prices };
    for (let round = 0, idle = 0; round < TREES.mostRounds && idle < TREES.idleRounds; round++) {
      if (round > 0) pricing.ascend(working, run.incumbent - problem.costs.constant);
      const lists = await trees.search(
        working.map((known, period) => {
          const tilt = pricing.tilt(period);
          return { period, tilt, ceiling: known.lowest(tilt), most: TREES.batch, allowance: TREES.firstAllowance };
        }),
      );
      this.offerJoined(lists);
      this.favourites(lists).forEach((portfolios, t) => learn(t, portfolios));
      const bound = pricing.links() + sum(lists.map(({ found, floor }) => Math.min(floor, found[0]?.cost ?? Infinity)));
      this.prove(bound);
      idle = bound - best.bound > (this.cutoff - bound) / TREES.idleParts ? 0 : idle + 1;
      if (bound > best.bound || round === 0) [best, this.lists] = [{ bound, prices: pricing.prices.slice() }, lists];
      if (best.bound >= this.cutoff || lists.length === 1 || !lists.every(({ finished }) => finished)) break;
      yield;
    }
    pricing.prices = best.prices;
  }

  /** Raises the floors of the periods in which the shortest path is open, until it is open in none. */
  private async *deepen(): AsyncGenerator<void> {
    const { problem, pricing, trees, run, lists } = this;
    const rises = lists.map(() => 0);
    const allowances = lists.map(() => TREES.firstAllowance);
    for (let path; (path = await openPath(problem, pricing.prices, lists, run));) {
      const { portfolios, cost } = path;
      const open = range(lists.length).filter((t) => !portfolios[t]);
      if (open.length === 0) run.offer(planOf(portfolios as Int32Array[]));
      this.prove(cost);
      if (open.length === 0 || cost >= this.cutoff) {
        this.state = 'proven';
        run.prove(run.incumbent);
      } else if (open.some((t) => lists[t].found.length >= TREES.longestList)) this.state = 'stuck';
      yield;

      const missing = this.cutoff - cost;
      const outcomes = await trees.search(
        open.map((period) => {
          const { floor, root } = lists[period];
          rises[period] ||= firstRise(floor - root, missing, open.length);
          const ceiling =
            floor + Math.max(0, Math.min(rises[period], TREES.overshoot * missing)) + 1e-12 * Math.abs(floor);
          return {
            period,
            tilt: pricing.tilt(period),
            ceiling,
            most: TREES.longestList,
            allowance: allowances[period],
          };
        }),
      );
      this.offerJoined(lists.map((list, t) => outcomes[open.indexOf(t)] ?? list));
      outcomes.forEach((outcome, k) => {
        const t = open[k];
        rises[t] = nextRise(rises[t], outcome, lists[t].work);
        allowances[t] = Math.max(allowances[t], outcome.work * allowanceGrowth(outcome.finished));
        if (outcome.floor > lists[t].floor) lists[t] = outcome;
      });
    }
  }
}
