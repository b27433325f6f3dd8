import { bitsOfState, type BasisState } from '../../circuit/basis.js';
import { isBetter, judge, type Problem, type Verdict } from '../../problems/problem.js';
import type { Encoding } from '../../qubo/encode.js';
import { energy } from '../../qubo/qubo.js';
import { energyWork } from '../../simulator/defaults.js';
import type { Engine } from '../../simulator/engine.js';
import { finish, visiting, type Work } from '../../simulator/work.js';
import type { FinalState } from '../../solver/final-state.js';
import { sampleDetails, type SampleDetails } from '../../solver/samples.js';
import { JOINT_SHOTS } from '../defaults.js';

interface Seen extends Verdict {
  state: BasisState;
  count: number;
}

/** The shots of a circuit, each scored by the model. It keeps states and not answers, which take up to 32 times the memory. */
export class Tally {
  shots = 0;
  feasibleShots = 0;
  /** The share of the latest shots that were feasible. */
  lastFeasibleShare = 0;
  best: Seen | undefined;
  /** The first of the latest shots, in order. */
  latest: BasisState[] = [];
  /** Keyed by the bits of the QUBO, without any ancillas. It is text, since a Map hashes only the lowest bits of a bigint. */
  private readonly seen = new Map<string, Seen>();

  constructor(
    readonly problem: Problem,
    private readonly encoding: Encoding,
  ) {}

  answerOf(state: BasisState): Int32Array {
    return this.encoding.decode(bitsOfState(state, this.encoding.qubo.size));
  }

  private entryOf(state: BasisState): Seen {
    const key = BigInt.asUintN(this.encoding.qubo.size, state).toString(32);
    let entry = this.seen.get(key);
    if (entry) return entry;
    const { objective, excess } = judge(this.problem, this.answerOf(state));
    this.seen.set(key, (entry = { state, count: 0, objective, excess }));
    if (!this.best || isBetter(entry, this.best)) this.best = entry;
    return entry;
  }

  /** Scores one evaluation's shots. If it is given up, those that were scored count. */
  adding(states: Iterable<BasisState>): Work {
    const [shotsBefore, feasibleBefore] = [this.shots, this.feasibleShots];
    let entry: Seen | undefined;
    return visiting(states, energyWork(this.encoding.qubo), (state) => {
      if (this.shots === shotsBefore) this.latest = [];
      if (this.latest.length < JOINT_SHOTS) this.latest.push(state);
      if (entry?.state !== state) entry = this.entryOf(state);
      entry.count++;
      this.shots++;
      if (entry.excess === 0) this.feasibleShots++;
      this.lastFeasibleShare = (this.feasibleShots - feasibleBefore) / (this.shots - shotsBefore);
    });
  }

  add(states: BasisState[]): this {
    finish(this.adding(states));
    return this;
  }

  /** The distinct feasible states. */
  get feasible(): Seen[] {
    return [...this.seen.values()].filter(({ excess }) => excess === 0);
  }

  /** Every shot so far, as samples. */
  get details(): SampleDetails {
    const { qubo } = this.encoding;
    return sampleDetails([...this.seen.values()], ({ state }) => {
      const bits = bitsOfState(state, qubo.size);
      return { bits, energy: energy(qubo, bits) };
    });
  }

  /** There must be a shot. */
  summary(bestProbability: number | null): Sampling {
    const { shots, feasibleShots, lastFeasibleShare, best } = this;
    const objective = best!.excess === 0 ? best!.objective : null;
    return { shots, feasibleShare: feasibleShots / shots, lastFeasibleShare, bestProbability, objective };
  }
}

export function* findingProbability(engine: Engine, state: BasisState): Work<number> {
  return Math.hypot(...(yield* engine.findingAmplitude(state))) ** 2;
}

/** What sampling achieved, for a circuit or for a control. */
export interface Sampling {
  /** The measurements that were taken. */
  shots: number;
  /** The share of them that met every limit. */
  feasibleShare: number;
  /** That share among the shots of the last evaluation. */
  lastFeasibleShare: number;
  /** The chance of measuring the best state found, from the trained circuit without noise. Null if a stop left no time for it. */
  bestProbability: number | null;
  /** That of the best shot. Null if nothing feasible was drawn. */
  objective: number | null;
  /** For a control: the figures of its own state, to set beside `trained`. */
  final?: FinalState;
}
