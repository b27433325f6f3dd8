// The proof for problems with an asset count or a minimum weight: the hull relaxation, and a tree over what is held.
// Each asset gets the largest part of the risk that it can carry alone, and is relaxed to a mixture of its own paths
// through the periods.
import { range, sum } from '../../core/arrays.js';
import { planOf, type TrajectoryProblem } from '../../model/trajectory.js';
import { roundingOf } from '../../solver/rounding.js';
import type { Run } from '../../solver/run.js';
import { stepWork } from '../relaxation/defaults.js';
import { Hull } from '../relaxation/hull/hull.js';
import { hullModel, type HullModel } from '../relaxation/hull/model.js';
import { RiskSplitter, type RiskSplit } from '../relaxation/hull/risk-split.js';
import { rootBox } from '../relaxation/hull/root-box.js';
import { momentsOf, startAt } from '../relaxation/hull/start.js';
import type { Box } from '../relaxation/period-projection.js';
import { relax } from '../relaxation/relaxation.js';
import { mayHoldPlan } from './boxes.js';
import { HOLDINGS } from './defaults.js';
import { holdingTree, type HoldingJob, type HoldingNode } from './holding-tree.js';
import { PseudoCosts } from './pseudo-costs.js';
import { roundHeld } from './round-held.js';

/** A number above the objective of every plan within the bounds. A box whose bound passes it is empty. */
function ceilingOf({ costs, upper, initial }: TrajectoryProblem): number {
  const assets = upper.length;
  let total = Math.abs(costs.constant);
  costs.linear.forEach((slope, at) => {
    const [matrix, n] = [costs.quadratic[Math.floor(at / assets)], at % assets];
    const reach = upper[n] + Math.abs(initial[n]);
    let rate = Math.abs(slope) + Math.abs(costs.absolute[at]) + costs.tradeLinear[at];
    for (let m = 0; m < assets; m++) rate += Math.abs(matrix[n * assets + m]) * upper[m];
    total += costs.tradeFixed[at] + reach * (rate + reach * Math.abs(costs.tradeSquare[at]));
  });
  return 2 * total || 1;
}

/** A proof that is taken step by step. After every step the run has a valid bound, and any plans that were met. */
export class HoldingProof {
  /** `proven` means that no plan is better than the run's best. `stuck` means that the tree has no room to grow. */
  state: 'open' | 'proven' | 'stuck' = 'open';
  /** Multiplications and nodes so far. */
  readonly effort = { work: 0, nodes: 0 };
  /** Highest bound first. Together they have every plan that is better than the run's best. */
  private open: HoldingNode[] = [];
  private readonly steps = this.allSteps();
  private ceiling = Infinity;
  private closeGap = 0;

  constructor(
    private readonly problem: TrajectoryProblem,
    private readonly run: Run,
    private readonly mostNodes = Infinity,
  ) {}

  get openNodes(): number {
    return this.open.length;
  }

  get hasBound(): boolean {
    return this.open.some(({ bound }) => bound > -Infinity);
  }

  /** Whether the gap that is left is too small to matter. Closing it means settling the last units of each holding. */
  get isClose(): boolean {
    return this.run.incumbent - this.run.bound <= this.closeGap;
  }

  /** Whether it has done the work of a run without a time limit. */
  get hasDoneDefaultWork(): boolean {
    return this.effort.work >= (this.isClose ? HOLDINGS.closeWork : HOLDINGS.work);
  }

  /** Takes steps while `mayGoOn` says so, and the run has time. */
  async advance(mayGoOn: () => boolean): Promise<void> {
    while (this.state === 'open' && mayGoOn() && !(await this.run.shouldStop()))
      if ((await this.steps.next()).done) return;
  }

  private get target(): Pick<HoldingJob, 'incumbent' | 'tie'> {
    const { problem, run } = this;
    if (run.incumbent === Infinity) return { incumbent: this.ceiling, tie: 0 };
    return { incumbent: run.incumbent, tie: roundingOf(problem, run.best!.answer) };
  }

  /** Drops the nodes that have no better plan, and gives the run the bound of the others. */
  private keep(nodes: HoldingNode[]): void {
    const { run } = this;
    const { incumbent, tie } = this.target;
    this.open = nodes.filter(({ bound }) => bound < incumbent - tie).sort((a, b) => b.bound - a.bound);
    run.prove(this.open.at(-1)?.bound ?? run.incumbent);
    if (this.open.length === 0) this.state = 'proven';
    else if (run.bound > -Infinity) run.report({ node: this.effort.nodes, open: this.open.length, bound: run.bound });
  }

  private async *allSteps(): AsyncGenerator<void> {
    const { problem, run } = this;
    const model = hullModel(problem);
    const box = rootBox(problem, model);
    this.closeGap = HOLDINGS.closeGap * model.costScale;
    this.ceiling = ceilingOf(problem);
    this.effort.nodes = 1;
    if (box.lower.some((units, at) => units > box.upper[at]) || !mayHoldPlan(problem, box)) return this.keep([]);
    const units = run.incumbent < Infinity ? run.best!.answer : planOf(problem.periods.map(() => problem.initial));
    this.open = [{ cuts: [], bound: -Infinity, start: startAt(model, units) }];
    const split = yield* this.solveRoot(model, box);
    if (split) yield* this.branch(model, split, box);
  }

  /** Solves the root without a diagonal, and then again and again with more of one for the holdings that it takes in part. */
  private async *solveRoot(model: HullModel, box: Box): AsyncGenerator<void, RiskSplit | undefined> {
    const { problem, run, effort } = this;
    const { fits, work, memory } = HOLDINGS.diagonal;
    const splitter = new RiskSplitter(problem.costs.quadratic, model.assets);
    let best: { split: RiskSplit; bound: number } | undefined;
    let worth: Float64Array = new Float64Array(box.lower.length);
    for (let round = 0, counted = 0; ; round++) {
      const split = await splitter.proven(run);
      if (!split) return undefined;
      const [hull, [root], { incumbent, tie }] = [new Hull(model, split), this.open, this.target];
      const { bound, start } = await hull.solve(box, root.start, incumbent - tie, run, HOLDINGS.rootWork);
      effort.work += hull.work + splitter.work - counted;
      counted = splitter.work;
      // The tree gains from any diagonal, even where the root does not.
      if (round <= 1 || bound > best!.bound) best = { split, bound };
      const { units, variance } = momentsOf(model, start);
      if (!run.best) run.offer(roundHeld(model, box, units));
      this.keep([{ cuts: [], bound: Math.max(bound, root.bound), start }]);
      yield;
      // The plain relaxation may do better where thousands of holdings move at once, or where costs are concave.
      if (round === 0 && (!hull.hasSettled || model.concave.some(Boolean))) yield await this.relaxPlainly();
      // The bound rises with log d at the rate d · variance. At first, an asset is worth what is held of it.
      const rates = variance.map((value, at) =>
        round === 0 ? units[at] + (model.initial[at] ?? 0) : value * Math.max(0, split.diagonal[at]),
      );
      const [old, added] = [sum(worth) || 1, sum(rates) || 1];
      worth = worth.map((value, at) => (memory * value) / old + ((1 - memory) * rates[at]) / added);
      if (round === 0 ? !(await splitter.prepare(worth, run)) : round >= fits || effort.work >= work)
        return best!.split;
      await splitter.fit(worth, run);
    }
  }

  private async relaxPlainly(): Promise<void> {
    const { problem, run } = this;
    const { steps, work, tolerance } = HOLDINGS.relaxation;
    const plain = await relax(problem, run, tolerance, Math.ceil(Math.min(steps, work / stepWork(problem))));
    this.effort.work += plain.iterations * stepWork(problem);
  }

  /** Deals the nodes with the lowest bounds out to some trees, lets each grow for a while, and gathers what is open. */
  private async *branch(model: HullModel, split: RiskSplit, root: Box): AsyncGenerator<void> {
    const { problem, run, effort } = this;
    const { lower, upper, initial, periods, limits, turnover, costs } = problem;
    const rules = { lower, upper, initial, periods, limits, turnover, costs };
    let learned = PseudoCosts.emptyTable(costs.linear.length);
    for (let grown = 0, perTurn = 0, divingCredit = 0; effort.nodes + 2 <= this.mostNodes;) {
      // Without a time limit the trees are as many on any number of threads, so that the result is the same.
      const wanted = run.timeLimit === undefined ? HOLDINGS.trees : run.threads;
      const trees = this.open.length >= HOLDINGS.nodesForATree * wanted && this.mostNodes === Infinity ? wanted : 1;
      const allowance = Math.min(HOLDINGS.turnWork.most, Math.max(HOLDINGS.turnWork.least, grown / trees / 2));
      const dealt = this.open.splice(-trees * Math.max(HOLDINGS.nodesForATree, perTurn));
      const shared = { rules, model, split, root, learned, allowance, ...this.target, deadline: run.deadline };
      const jobs = range(trees).map((k) => ({
        ...shared,
        open: dealt.filter((_, i) => i % trees === k),
        mostNodes: this.mostNodes - effort.nodes,
        divingCredit: divingCredit / trees,
      }));
      const threads = run.threadsFor({ tasks: trees, seconds: grown / HOLDINGS.workASecond + (run.timeLimit ?? 0) });
      const outcomes = await run.spread(holdingTree, jobs, threads);
      const [work, nodes] = [sum(outcomes.map((each) => each.work)), sum(outcomes.map((each) => each.nodes))];
      [grown, perTurn] = [grown + work, Math.ceil(nodes / trees)];
      divingCredit = sum(outcomes.map((each) => each.divingCredit));
      effort.work += work;
      effort.nodes += nodes;
      learned = learned.map((value, i) => value + sum(outcomes.map((each) => each.learned[i] - value)));
      for (const { plan } of outcomes) if (plan) run.offer(plan);
      this.keep(this.open.concat(...outcomes.map(({ open }) => open)));
      const bytes = this.open.reduce((total, { start, cuts }) => total + start.byteLength + 8 * cuts.length + 300, 0);
      if (bytes > HOLDINGS.mostBytes) this.state = 'stuck';
      yield;
    }
  }
}
