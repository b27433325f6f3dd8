import { range } from '../core/arrays.js';
import type { Random } from '../core/random.js';
import { isBetter, judge, type Problem, type Verdict } from '../problems/problem.js';
import type { Encoding } from '../qubo/encode.js';
import { bitsOfState } from '../simulator/basis.js';
import type { Engine } from '../simulator/engine.js';

interface Seen extends Verdict {
  state: number;
  answer: Int32Array;
  count: number;
}

/** The shots of a circuit, each scored by the model. */
export class Tally {
  shots = 0;
  feasibleShots = 0;
  best: Seen | undefined;
  private readonly seen = new Map<number, Seen>();

  constructor(
    private readonly problem: Problem,
    private readonly encoding: Encoding,
  ) {}

  add(states: number[]): this {
    for (const state of states) {
      let entry = this.seen.get(state);
      if (!entry) {
        const answer = this.encoding.decode(bitsOfState(state, this.encoding.qubo.size));
        this.seen.set(state, (entry = { state, answer, count: 0, ...judge(this.problem, answer) }));
        if (!this.best || isBetter(entry, this.best)) this.best = entry;
      }
      entry.count++;
      this.shots++;
      if (entry.excess === 0) this.feasibleShots++;
    }
    return this;
  }

  /** The lowest feasible states, or failing any, the least infeasible one. */
  lowest(count: number): Seen[] {
    const feasible = [...this.seen.values()].filter(({ excess }) => excess === 0);
    return feasible.length > 0 ? feasible.sort((a, b) => a.objective - b.objective).slice(0, count) : [this.best!];
  }

  /** A baseline: as many shots as this tally has, drawn uniformly from the states that the engine tracks. */
  uniform(engine: Engine, random: Random): Tally {
    return new Tally(this.problem, this.encoding).add(
      range(this.shots).map(() => engine.basisState(random.below(engine.dimension))),
    );
  }
}

export function probability(engine: Engine, state: number): number {
  return Math.hypot(...engine.amplitude(state)) ** 2;
}

/** What sampling achieved, for a circuit or for the uniform baseline. */
export interface Sampling {
  shots: number;
  feasibleShare: number;
  /** The chance of measuring the best state found, from the trained circuit without noise. */
  bestProbability: number;
  /** Null if nothing feasible was drawn. */
  objective: number | null;
}
