import { host } from '../core/host.js';
import { Random } from '../core/random.js';
import { answerLength, isBetter, judge, type Problem, type Verdict } from '../problems/problem.js';
import type { Cloud } from './cloud.js';

/** One step of a solver's work, such as a sweep or an iteration, with the figures that belong to it. */
export interface Step {
  seconds: number;
  [figure: string]: number;
}

/**
 * Follows a run. `best` is the best feasible objective so far. `entropies` comes with a sweep of DMRG: the entropy
 * across each bond, which is too long for the result to keep.
 */
export type Observer = (step: Step, best: number | null, entropies?: Float64Array) => void;

export interface RunSettings {
  /** Default 1. */
  seed?: number;
  /** Seconds. Without it, each solver does a fixed amount of work. */
  timeLimit?: number;
  /**
   * Seconds after which a solver is stopped. Unlike `timeLimit`, it never makes a solver do more than its fixed work.
   */
  cutoff?: number;
  /** The most threads that the solver may use. Default 1. */
  threads?: number;
  signal?: AbortSignal;
  observer?: Observer;
  /** Needed by `dwave` and by the `backend` option, and used by nothing else. */
  cloud?: Cloud;
}

export type StopReason = 'done' | 'time limit' | 'aborted';

/** Milliseconds that a solver may hold the event loop, which must turn for an abort to arrive. */
const TURN = 10;

/** The most steps kept for the result; past it, every second one is dropped. */
const KEPT_STEPS = 1000;

/** A solver's link to the outside: its clock, its random numbers, and the model that scores its answers. */
export class Run {
  readonly seed: number;
  readonly threads: number;
  readonly timeLimit: number | undefined;
  readonly signal: AbortSignal | undefined;
  readonly cloud: Cloud | undefined;
  readonly random: Random;
  best: (Verdict & { answer: Int32Array; seconds: number }) | undefined;
  /** The highest proven lower bound on the objective. */
  bound = -Infinity;
  stopped: StopReason = 'done';
  /** Each improvement of the best feasible objective. */
  readonly trace: { seconds: number; objective: number }[] = [];
  steps: Step[] = [];

  private readonly deadline: number;
  private readonly observer: Observer | undefined;
  private readonly started = performance.now();
  private lastTurn = this.started;
  private reported = 0;
  private stride = 1;

  constructor(
    private readonly problem: Problem,
    settings: RunSettings,
    private readonly parent?: Run,
  ) {
    this.seed = settings.seed ?? 1;
    this.threads = settings.threads ?? 1;
    this.timeLimit = settings.timeLimit;
    this.deadline = Math.min(settings.timeLimit ?? Infinity, settings.cutoff ?? Infinity);
    this.signal = settings.signal;
    this.cloud = settings.cloud;
    this.observer = settings.observer;
    this.random = new Random(this.seed);
  }

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  get secondsLeft(): number {
    return this.deadline - this.seconds;
  }

  /** The best feasible objective so far, or Infinity. */
  get incumbent(): number {
    return this.best?.excess === 0 ? this.best.objective : Infinity;
  }

  /** Has the model score an answer (period-major units, or bits for a bare QUBO), and keeps it if it is the best. */
  offer(proposal: ArrayLike<number>): Verdict {
    const answer = Int32Array.from(proposal);
    if (answer.length !== answerLength(this.problem) || answer.some((value, i) => value !== proposal[i])) {
      throw new RangeError(`An answer to this problem is ${answerLength(this.problem)} whole numbers`);
    }
    const verdict = judge(this.problem, answer);
    if (!this.best || isBetter(verdict, this.best)) {
      const { seconds } = this;
      this.best = { ...verdict, answer, seconds };
      if (verdict.excess === 0) this.trace.push({ seconds, objective: verdict.objective });
      this.parent?.offer(answer);
    }
    return verdict;
  }

  /** A run for one of several solvers in turn, whose answers and steps come to this one. It gets a share of a time limit. */
  part(share: number): Run {
    const { threads, signal, cloud, secondsLeft, timeLimit } = this;
    const settings = { seed: this.random.word(), threads, signal, cloud, cutoff: secondsLeft };
    return new Run(this.problem, { ...settings, timeLimit: timeLimit && share * secondsLeft }, this);
  }

  /** Records that no feasible answer has an objective below `bound`. */
  prove(bound: number): void {
    if (bound > this.bound) this.bound = bound;
  }

  report(figures: Record<string, number>, entropies?: Float64Array): void {
    if (this.parent) return this.parent.report(figures, entropies);
    const step = { ...figures, seconds: this.seconds };
    if (this.reported++ % this.stride === 0) this.steps.push(step);
    if (this.steps.length > KEPT_STEPS) {
      this.steps = this.steps.filter((_, i) => i % 2 === 0);
      this.stride *= 2;
    }
    this.observer?.(step, Number.isFinite(this.incumbent) ? this.incumbent : null, entropies);
  }

  /** Whether the time is up or the run was aborted. Await it every few milliseconds of work. */
  async shouldStop(): Promise<boolean> {
    if (performance.now() - this.lastTurn > TURN) {
      await host().nextTurn();
      this.lastTurn = performance.now();
    }
    if (this.signal?.aborted) this.stopped = 'aborted';
    else if (this.secondsLeft <= 0) this.stopped = 'time limit';
    return this.stopped !== 'done';
  }
}
