import { bitsOfState, type BasisState } from '../../circuit/basis.js';
import { Shots } from '../../circuit/shots.js';
import { range } from '../../core/arrays.js';
import { fixedBudget } from '../../model/trajectory.js';
import { isBetter, judge, type Problem, type Verdict } from '../../problems/problem.js';
import type { Encoding } from '../../qubo/encode.js';
import { energy, registerBits } from '../../qubo/qubo.js';
import { energyWork, NANOSECONDS } from '../../simulator/defaults.js';
import type { Engine } from '../../simulator/engine.js';
import { finish, visiting, type Work } from '../../core/work.js';
import type { FinalState } from '../../solver/final-state.js';
import { sampleDetails, type SampleDetails } from '../../solver/samples.js';
import { JOINT_SHOTS, MOST_KEPT_SHOTS } from '../defaults.js';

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

  /** The shots that are not in `seen`, by whether they are feasible. */
  private readonly unlisted = [0, 0];
  private bitsOf: number[][] | undefined;

  constructor(
    readonly problem: Problem,
    private readonly encoding: Encoding,
  ) {}

  answerOf(state: BasisState): Int32Array {
    return this.encoding.decode(bitsOfState(state, this.encoding.qubo.size));
  }

  /** Undefined for a new state for which there is no room. It is then counted. */
  private entryOf(state: BasisState): Seen | undefined {
    const key = BigInt.asUintN(this.encoding.qubo.size, state).toString(32);
    let entry = this.seen.get(key);
    if (entry) return entry;
    const { objective, excess } = judge(this.problem, this.answerOf(state));
    entry = { state, count: 0, objective, excess };
    if (!this.best || isBetter(entry, this.best)) this.best = entry;
    if (this.seen.size < MOST_KEPT_SHOTS || !isBetter(this.best, entry)) return this.seen.set(key, entry).get(key);
    return void this.addUnlisted(1, excess === 0);
  }

  private addUnlisted(count: number, areFeasible: boolean): void {
    this.unlisted[Number(areFeasible)] += count;
    this.shots += count;
    if (areFeasible) this.feasibleShots += count;
  }

  /** The shots that may be the best so far. Where a budget is the only limit, the others are told by how far they miss it. */
  private *screening(shots: Shots): Work<number[]> {
    const [{ qubo, misses }, { problem }] = [this.encoding, this];
    if (problem.kind === 'qubo' || fixedBudget(problem) === undefined) return range(shots.count);
    yield shots.count * qubo.size * NANOSECONDS.amplitude;
    const [totals, own] = [new Float64Array(shots.count), new Float64Array(shots.count)];
    this.bitsOf ??= registerBits(qubo);
    for (const { constant, terms } of misses) {
      own.fill(constant);
      for (const [register, factor] of terms)
        for (const bit of this.bitsOf[register]) shots.addWhereOne(bit, factor * qubo.weight[bit], own);
      for (let k = 0; k < own.length; k++) totals[k] += Math.abs(own[k]);
    }
    const most = this.best?.excess ?? Infinity;
    return range(shots.count).filter((shot) => totals[shot] <= most);
  }

  /** Scores one evaluation's shots. If it is given up, those that were scored count. */
  *adding(shots: BasisState[] | Shots): Work {
    const [shotsBefore, feasibleBefore] = [this.shots, this.feasibleShots];
    const states = shots instanceof Shots ? (yield* this.screening(shots)).map((shot) => shots.state(shot)) : shots;
    if (shots instanceof Shots) this.addUnlisted(shots.count - states.length, false);
    else if (states.length > 0) this.latest = states.slice(0, JOINT_SHOTS);
    let entry: Seen | undefined;
    try {
      yield* visiting(states, energyWork(this.encoding.qubo), (state) => {
        if (entry?.state !== state) entry = this.entryOf(state);
        if (!entry) return;
        entry.count++;
        this.shots++;
        if (entry.excess === 0) this.feasibleShots++;
      });
    } finally {
      if (this.shots > shotsBefore)
        this.lastFeasibleShare = (this.feasibleShots - feasibleBefore) / (this.shots - shotsBefore);
    }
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
    const unlisted = [Infinity, 0].map((excess, k) => ({ count: this.unlisted[k], excess, objective: Infinity }));
    const entries: (Omit<Seen, 'state'> & Partial<Seen>)[] = [
      ...this.seen.values(),
      ...unlisted.filter(({ count }) => count > 0),
    ];
    return sampleDetails(entries, ({ state }) => {
      if (state === undefined) return undefined;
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
