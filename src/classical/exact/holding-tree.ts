// A best-first tree on the hull relaxation. It splits on whether an asset is held, and once that is decided, on its units.
import { argmin, range } from '../../core/arrays.js';
import type { Job } from '../../core/host.js';
import { planCost } from '../../model/costs.js';
import { mayTrade } from '../../model/limits/turnover.js';
import { meetsLimits } from '../../model/limits/usage.js';
import { Clock } from '../../core/clock.js';
import { Hull, type Solved } from '../relaxation/hull/hull.js';
import type { HullModel } from '../relaxation/hull/model.js';
import type { RiskSplit } from '../relaxation/hull/risk-split.js';
import { momentsOf, type Moments } from '../relaxation/hull/start.js';
import type { Box } from '../relaxation/period-projection.js';
import { mayHoldPlan, type Rules } from './boxes.js';
import { HOLDINGS } from './defaults.js';
import { PseudoCosts } from './pseudo-costs.js';
import { roundHeld } from './round-held.js';

/** A box of plans with its bound. `cuts` has three numbers for each narrowed holding: its place, and its new range. */
export interface HoldingNode extends Solved {
  cuts: number[];
}

export interface HoldingJob {
  rules: Rules;
  model: HullModel;
  split: RiskSplit;
  root: Box;
  /** Highest bound first. */
  open: HoldingNode[];
  /** The best objective so far, or a number above every objective, and how much better a plan must be not to be a tie. */
  incumbent: number;
  tie: number;
  /** The table of `PseudoCosts`. */
  learned: Float64Array;
  /** The work that dives may still take. */
  divingCredit: number;
  /** The most multiplications and nodes, and when the time is up. */
  allowance: number;
  mostNodes: number;
  deadline: number;
}

export interface HoldingOutcome {
  /** Every plan of the nodes that were given is in one of these, or is no better than the incumbent or `plan`. */
  open: HoldingNode[];
  plan?: Int32Array;
  learned: Float64Array;
  divingCredit: number;
  work: number;
  nodes: number;
}

class HoldingTree {
  private readonly hull: Hull;
  private readonly box: Box;
  private readonly costs: PseudoCosts;
  private readonly open: HoldingNode[];
  private incumbent: number;
  private plan: Int32Array | undefined;
  private nodes = 0;
  private ownWork = 0;

  constructor(
    private readonly job: HoldingJob,
    private readonly clock: Clock,
  ) {
    this.hull = new Hull(job.model, job.split);
    this.box = { lower: job.root.lower.slice(), upper: job.root.upper.slice() };
    this.costs = new PseudoCosts(job.learned.slice());
    this.open = [...job.open];
    this.incumbent = job.incumbent;
  }

  private get cutoff(): number {
    return this.incumbent - this.job.tie;
  }

  private get work(): number {
    return this.ownWork + this.hull.work;
  }

  /** The box is overwritten by the next call. */
  private boxOf(cuts: number[]): Box {
    const [{ box }, { root }] = [this, this.job];
    box.lower.set(root.lower);
    box.upper.set(root.upper);
    for (let k = 0; k < cuts.length; k += 3) {
      box.lower[cuts[k]] = cuts[k + 1];
      box.upper[cuts[k]] = cuts[k + 2];
    }
    return box;
  }

  /** Keeps a plan within the bounds if it is feasible and the best. */
  private judge(plan: Int32Array): void {
    const { rules, model } = this.job;
    const portfolios = range(model.periods).map((t) => plan.subarray(t * model.assets, (t + 1) * model.assets));
    const isFeasible = portfolios.every(
      (portfolio, t) =>
        meetsLimits(rules.limits, portfolio) && mayTrade(rules, t, portfolios[t - 1] ?? rules.initial, portfolio),
    );
    const objective = isFeasible ? planCost(rules.costs, rules.initial, plan) : Infinity;
    if (objective < this.incumbent) [this.incumbent, this.plan] = [objective, plan];
  }

  /** A node within one more cut. */
  private async narrowed(node: HoldingNode, cut: number[]): Promise<HoldingNode> {
    const { rules, model } = this.job;
    const cuts = node.cuts.concat(cut);
    const box = this.boxOf(cuts);
    this.ownWork += HOLDINGS.nodeWork * box.lower.length;
    if (!model.hasAllLimits && !mayHoldPlan(rules, box)) return { ...node, bound: Infinity };
    const { bound, start } = await this.hull.solve(box, node.start, this.cutoff, this.clock);
    return { cuts, start, bound: Math.max(bound, node.bound) };
  }

  /** The two parts of a node: that in which one holding has at most `most` units, and that in which it has more. */
  private async part(node: HoldingNode, at: number, most: number): Promise<HoldingNode[]> {
    const { model } = this.job;
    const { lower, upper } = this.boxOf(node.cuts);
    const least = model.least[at % model.assets];
    const fewer = [at, lower[at], most < least ? 0 : most];
    const more = [at, Math.max(most + 1, least), upper[at]];
    this.nodes += 2;
    return [await this.narrowed(node, fewer), await this.narrowed(node, more)];
  }

  /** Splits on the choice to hold that promises most. A choice of which little is known is tried out first. */
  private async chooseHolding(node: HoldingNode, undecided: number[], held: Float64Array): Promise<HoldingNode[]> {
    const { costs } = this;
    const ranked = costs.ranked(undecided, held);
    let best = { score: -1, children: [] as HoldingNode[] };
    for (const { at, score: promised } of ranked.slice(0, HOLDINGS.trials)) {
      if (promised <= best.score && costs.isKnown(at)) continue;
      if (best.score >= 0 && (this.nodes + 2 > this.job.mostNodes || this.isSpent)) break;
      const children = await this.part(node, at, 0);
      const ceiling = Math.min(this.cutoff, node.bound + this.job.model.costScale);
      const [out, within] = children.map(({ bound }) => Math.max(0, Math.min(bound, ceiling) - node.bound));
      const score = costs.learn(at, held[at], out, within);
      if (score > best.score) best = { score, children };
      if (children.some(({ bound }) => bound >= this.cutoff)) return children;
    }
    return best.children;
  }

  /**
   * Splits the units of the holding that is furthest from a whole number. What the relaxation leaves out can leave a gap
   * even at whole units. Then any open holding will do, held ones first. A box that is one plan is judged.
   */
  private async chooseUnits(node: HoldingNode, { units }: Moments): Promise<HoldingNode[]> {
    const { lower, upper } = this.boxOf(node.cuts);
    let [chosen, furthest] = [-1, -1];
    units.forEach((value, at) => {
      const distance = Math.abs(value - Math.round(value)) + (value > lower[at] ? 1e-4 : 0);
      if (lower[at] < upper[at] && distance > furthest) [chosen, furthest] = [at, distance];
    });
    if (chosen >= 0)
      return this.part(node, chosen, Math.max(lower[chosen], Math.min(upper[chosen] - 1, Math.floor(units[chosen]))));
    this.judge(lower.slice());
    return [];
  }

  /** The holdings that a node's paths disagree on. */
  private undecided({ cuts }: HoldingNode, { held }: Moments): number[] {
    const { lower, upper } = this.boxOf(cuts);
    const places: number[] = [];
    for (let at = 0; at < held.length; at++)
      if (lower[at] === 0 && upper[at] > 0 && Math.min(held[at], 1 - held[at]) > HOLDINGS.decided) places.push(at);
    return places;
  }

  private round({ units }: Moments): void {
    this.judge(roundHeld(this.job.model, this.job.root, units));
    this.ownWork += HOLDINGS.roundingWork * units.length;
  }

  private async expand(node: HoldingNode): Promise<HoldingNode[]> {
    const moments = momentsOf(this.job.model, node.start);
    const undecided = this.undecided(node, moments);
    if (undecided.length > 0) return this.chooseHolding(node, undecided, moments.held);
    this.round(moments);
    return node.bound < this.cutoff ? this.chooseUnits(node, moments) : [];
  }

  /** Looks for a plan under a node, and leaves the tree as it is. It holds the largest undecided holding each time, if it can. */
  private async dive(from: HoldingNode): Promise<void> {
    const { model, root } = this.job;
    const began = this.work;
    for (let node = from; node.bound < this.cutoff && !this.clock.isOver();) {
      const moments = momentsOf(model, node.start);
      const undecided = this.undecided(node, moments);
      if (undecided.length === 0) return this.round(moments);
      if (this.work - began > HOLDINGS.divingWork) return;
      const at = undecided[argmin(undecided.map((place) => -moments.units[place]))];
      const held = await this.narrowed(node, [at, model.least[at % model.assets], root.upper[at]]);
      node = held.bound < this.cutoff ? held : await this.narrowed(node, [at, 0, 0]);
    }
  }

  private insert(node: HoldingNode): void {
    const { open } = this;
    let [low, high] = [0, open.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (open[middle].bound >= node.bound) low = middle + 1;
      else high = middle;
    }
    open.splice(low, 0, node);
  }

  private get isSpent(): boolean {
    return this.work >= this.job.allowance || this.clock.isOver();
  }

  /** Splits the node with the lowest bound each time, and spends a share of its work on dives. */
  async grow(): Promise<HoldingOutcome> {
    const { open, job } = this;
    let { divingCredit } = job;
    while (open.length > 0 && this.nodes + 2 <= job.mostNodes && !this.isSpent) {
      const node = open.pop()!;
      const began = this.work;
      if (divingCredit >= 0) await this.dive(node);
      divingCredit -= this.work - began;
      if (node.bound < this.cutoff)
        for (const child of await this.expand(node)) if (child.bound < this.cutoff) this.insert(child);
      divingCredit += HOLDINGS.divingShare * (this.work - began);
      await this.clock.shouldStop();
    }
    return { open, plan: this.plan, divingCredit, learned: this.costs.table, work: this.work, nodes: this.nodes };
  }
}

export const holdingTree: Job<HoldingJob, HoldingOutcome> = {
  name: 'holding tree',
  run: (job, signal) => new HoldingTree(job, Clock.until(job.deadline, signal)).grow(),
};
