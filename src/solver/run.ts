import { range } from '../core/arrays.js';
import type { Job } from '../core/host.js';
import { Random } from '../core/random.js';
import { answerLength, isBetter, judge, type Problem, type Verdict } from '../problems/problem.js';
import { Clock, type Stops } from '../core/clock.js';
import type { Cloud } from './cloud.js';
import type { CountsSettings } from './counts.js';
import { KEPT_STEPS, SECONDS_WORTH_THREADS } from './defaults.js';
import { Helpers } from './helpers.js';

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

export interface RunSettings extends Stops {
  /** Default 1. */
  seed?: number;
  /** Seconds. Without it, each solver does a fixed amount of work. */
  timeLimit?: number;
  /** The most threads that the solver may use. Default 1. */
  threads?: number;
  /** Called at each step of the solver's work. */
  observer?: Observer;
  /** Needed by `dwave` and by a `backend` of IBM's, and used by nothing else. */
  cloud?: Cloud;
}

/** The best answer of a run, with the model's verdict and the time at which it was offered. */
export type Best = Readonly<Verdict & { answer: Int32Array; seconds: number }>;

/** Work that could be shared among threads. */
export interface SharedWork {
  /** The independent pieces that it has. */
  tasks: number;
  /** A rough estimate of its time on one thread: Infinity if it goes on to the time limit. */
  seconds: number;
}

/**
 * A solver's link to the outside: its clock, its threads, its random numbers, and the model that scores its answers.
 * A solver changes the best answer only through `offer`, and the bound only through `prove`.
 */
export class Run extends Clock {
  readonly seed: number;
  /** The most threads that the solver may use. */
  readonly threads: number;
  /** Seconds that the solver should fill. Without it, the solver does a fixed amount of work. */
  readonly timeLimit: number | undefined;
  readonly cloud: Cloud | undefined;
  /** @internal */
  readonly onCounts: CountsSettings['onCounts'];
  /** Seeded random numbers. */
  readonly random: Random;
  /** Each improvement of the best feasible objective. */
  readonly trace: { seconds: number; objective: number }[] = [];
  steps: Step[] = [];

  readonly #problem: Problem;
  readonly #parent: Run | undefined;
  readonly #observer: Observer | undefined;
  readonly #helpers: Helpers;
  #best: Best | undefined;
  #bound = -Infinity;
  #controlSeconds = 0;
  #reported = 0;
  #stride = 1;

  /** @internal */
  constructor(problem: Problem, settings: RunSettings & CountsSettings, parent?: Run) {
    super({ cutoff: Math.min(settings.timeLimit ?? Infinity, settings.cutoff ?? Infinity), signal: settings.signal });
    this.seed = settings.seed ?? 1;
    this.threads = settings.threads ?? 1;
    this.timeLimit = settings.timeLimit;
    this.cloud = settings.cloud;
    this.onCounts = settings.onCounts;
    this.random = new Random(this.seed);
    this.#problem = problem;
    this.#parent = parent;
    this.#observer = settings.observer;
    this.#helpers = parent ? parent.#helpers : new Helpers(settings.signal);
  }

  /** The best answer offered so far, feasible or not. Its `answer` is a copy. */
  get best(): Best | undefined {
    return this.#best;
  }

  /** The highest lower bound that was proven, or −Infinity. */
  get bound(): number {
    return this.#bound;
  }

  /** @internal The time so far without that of controls, which are no part of the method. */
  get methodSeconds(): number {
    return this.seconds - this.#controlSeconds;
  }

  /** @internal Does work that only shows what a part of the method contributes, and so does not count as its time. */
  async asControl<Output>(work: () => Promise<Output>): Promise<Output> {
    const began = this.seconds;
    try {
      return await work();
    } finally {
      this.#controlSeconds += this.seconds - began;
    }
  }

  /** @internal */
  get controlSeconds(): number {
    return this.#controlSeconds;
  }

  /** The best feasible objective so far, or Infinity. */
  get incumbent(): number {
    return this.#best?.excess === 0 ? this.#best.objective : Infinity;
  }

  /** Has the model score an answer (period-major units, or bits for a bare QUBO), and keeps it if it is the best. */
  offer(proposal: ArrayLike<number>): Verdict {
    const answer = Int32Array.from(proposal);
    let isWhole = answer.length === answerLength(this.#problem);
    for (let i = 0; isWhole && i < answer.length; i++) isWhole = answer[i] === proposal[i];
    if (!isWhole) {
      throw new RangeError(`An answer to this problem is ${answerLength(this.#problem)} whole numbers`);
    }
    const verdict = judge(this.#problem, answer);
    if (!this.#best || isBetter(verdict, this.#best)) {
      const seconds = this.methodSeconds;
      this.#best = Object.freeze({
        ...verdict,
        seconds,
        get answer() {
          return answer.slice();
        },
      });
      if (verdict.excess === 0) this.trace.push({ seconds, objective: verdict.objective });
      this.#parent?.offer(answer);
    }
    return verdict;
  }

  /**
   * Records that no feasible answer has an objective below `bound`. A search that has ruled out every better answer
   * proves `run.incumbent`. A bound above a feasible objective is a fault: the result says so, and claims no proof.
   */
  prove(bound: number): void {
    if (bound > this.#bound) this.#bound = bound;
    this.#parent?.prove(bound);
  }

  /** Records a step of the work, and tells the observer. */
  report(figures: Record<string, number>, entropies?: Float64Array): void {
    if (this.#parent) return this.#parent.report(figures, entropies);
    const step = { ...figures, seconds: this.methodSeconds };
    if (this.#reported++ % this.#stride === 0) this.steps.push(step);
    if (this.steps.length > KEPT_STEPS) {
      this.steps = this.steps.filter((_, i) => i % 2 === 0);
      this.#stride *= 2;
    }
    this.#observer?.(step, Number.isFinite(this.incumbent) ? this.incumbent : null, entropies);
  }

  /** A run for one of several solvers in turn, whose answers and steps come to this one. It gets a share of a time limit. */
  part(share: number): Run {
    const { threads, cloud, onCounts } = this;
    const timeLimit = this.timeLimit && this.share(share).secondsLeft;
    return new Run(
      this.#problem,
      { ...this.stops, seed: this.random.word(), threads, cloud, onCounts, timeLimit },
      this,
    );
  }

  /** @internal The one rule for threads: one for each task, as far as allowed, unless the work is too short to pay. */
  threadsFor({ tasks, seconds }: SharedWork): number {
    const pays = Math.min(seconds, this.secondsLeft) >= SECONDS_WORTH_THREADS;
    return pays ? Math.max(1, Math.min(this.threads, tasks)) : 1;
  }

  /** @internal Does `own` on this thread, while a thread for each input does `job`. */
  async beside<Own, Input, Output>(
    own: () => Own | Promise<Own>,
    job: Job<Input, Output>,
    inputs: readonly Input[],
  ): Promise<[Own, Output[]]> {
    if (inputs.length === 0) return [await own(), []];
    const threads = this.#helpers.open(inputs.length);
    const elsewhere = Promise.all(inputs.map((input) => threads.run(job, input)));
    return Promise.all([threads.dispatched().then(own), elsewhere]);
  }

  /**
   * @internal Does a job on each input, on `threads` threads of which this is one. A thread that is free takes the next
   * input. The outputs keep the inputs' order.
   */
  async spread<Input, Output>(
    job: Job<Input, Output>,
    inputs: readonly Input[],
    threads = inputs.length,
  ): Promise<Output[]> {
    const outputs: Output[] = [];
    let next = 0;
    const takeTurns = async (work: (input: Input) => Output | Promise<Output>): Promise<void> => {
      for (let k; (k = next++) < inputs.length;) {
        outputs[k] = await work(inputs[k]);
        // A turn of the event loop lets the other threads' outputs arrive.
        if (next < inputs.length) await this.shouldStop();
      }
    };
    const helpers = threads > 1 ? this.#helpers.open(threads - 1) : undefined;
    const here = async (input: Input): Promise<Output> => {
      // The others' first inputs must be on their way before this thread blocks.
      await Promise.resolve().then(() => helpers?.dispatched());
      return job.run(input, this.signal);
    };
    await Promise.all([
      takeTurns(here),
      ...range(threads - 1).map(() => takeTurns((input) => helpers!.run(job, input))),
    ]);
    return outputs;
  }

  /** @internal Ends the run's threads. */
  close(): Promise<void> {
    return this.#helpers.close();
  }
}
