import { bitsOfState, type BasisState } from '../../circuit/basis.js';
import { range } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import { isBetter, judge, type Problem, type Verdict } from '../../problems/problem.js';
import type { Encoding } from '../../qubo/encode.js';
import type { Engine } from '../../simulator/engine.js';

interface Seen extends Verdict {
  state: BasisState;
  answer: Int32Array;
  count: number;
}

/** The shots of a circuit, each scored by the model. */
export class Tally {
  shots = 0;
  feasibleShots = 0;
  /** The share of the latest shots that were feasible. */
  lastFeasibleShare = 0;
  best: Seen | undefined;
  /** Keyed by text, since a Map hashes only the lowest bits of a bigint. */
  private readonly seen = new Map<string, Seen>();

  constructor(
    private readonly problem: Problem,
    private readonly encoding: Encoding,
  ) {}

  add(states: BasisState[]): this {
    const feasibleBefore = this.feasibleShots;
    for (const state of states) {
      const key = state.toString(32);
      let entry = this.seen.get(key);
      if (!entry) {
        const answer = this.encoding.decode(bitsOfState(state, this.encoding.qubo.size));
        this.seen.set(key, (entry = { state, answer, count: 0, ...judge(this.problem, answer) }));
        if (!this.best || isBetter(entry, this.best)) this.best = entry;
      }
      entry.count++;
      this.shots++;
      if (entry.excess === 0) this.feasibleShots++;
    }
    this.lastFeasibleShare = (this.feasibleShots - feasibleBefore) / states.length;
    return this;
  }

  /** The distinct feasible states. */
  get feasible(): Seen[] {
    return [...this.seen.values()].filter(({ excess }) => excess === 0);
  }

  summary(bestProbability: number): Sampling {
    const { shots, feasibleShots, lastFeasibleShare, best } = this;
    const objective = best!.excess === 0 ? best!.objective : null;
    return { shots, feasibleShare: feasibleShots / shots, lastFeasibleShare, bestProbability, objective };
  }

  /** A baseline: as many shots as this tally has, drawn uniformly from the states that the engine tracks. */
  uniform(engine: Engine, random: Random): Tally {
    return new Tally(this.problem, this.encoding).add(range(this.shots).map(() => engine.uniformState(random)));
  }
}

export function probability(engine: Engine, state: BasisState): number {
  return Math.hypot(...engine.amplitude(state)) ** 2;
}

/** What sampling achieved, for a circuit or for a control. */
export interface Sampling {
  shots: number;
  feasibleShare: number;
  /** The same share among the shots of the last evaluation. */
  lastFeasibleShare: number;
  /** The chance of measuring the best state found, from the trained circuit without noise. */
  bestProbability: number;
  /** Null if nothing feasible was drawn. */
  objective: number | null;
}
