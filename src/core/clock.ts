import { host } from './host.js';

/** How long a solver may hold the event loop, which must turn for an abort to arrive. A turn costs microseconds. */
const SECONDS_BETWEEN_TURNS = 0.01;

export type StopReason = 'done' | 'time limit' | 'aborted';

/** What ends a piece of work early. */
export interface Stops {
  /**
   * Seconds after which a solver is stopped. Unlike `timeLimit`, it never makes a solver do more than its fixed work.
   */
  cutoff?: number;
  /** Stops the work when it is aborted. What was found so far is kept. */
  signal?: AbortSignal;
}

/** Seconds since 1970, from a source that never steps back and that all threads share. */
const now = (): number => (performance.timeOrigin + performance.now()) / 1000;

/** The time that some work has. A run is a clock, and every other clock of a solver is a share of its run's. */
export class Clock {
  readonly signal: AbortSignal | undefined;
  /** Why the work ended early, or `done` if it has not. */
  stopped: StopReason = 'done';

  readonly #allowed: number;
  readonly #started = performance.now();
  #lastTurn = 0;

  constructor({ cutoff = Infinity, signal }: Stops = {}) {
    this.#allowed = cutoff;
    this.signal = signal;
  }

  /** The clock of a job, which may be on another thread than the clock whose `deadline` it was given. */
  static until(deadline: number, signal?: AbortSignal): Clock {
    return new Clock({ cutoff: deadline - now(), signal });
  }

  /** Seconds since the work began. */
  get seconds(): number {
    return (performance.now() - this.#started) / 1000;
  }

  /** Infinity if there is no limit, and negative once it has passed. */
  get secondsLeft(): number {
    return this.#allowed - this.seconds;
  }

  /** @internal When the time is up, as a number that can be sent to another thread. */
  get deadline(): number {
    return now() + this.secondsLeft;
  }

  /** @internal Settings that make a run on another problem end no later than this clock. */
  get stops(): Stops {
    return { cutoff: this.secondsLeft, signal: this.signal };
  }

  /** @internal A clock with a share of the time that is left. Its running out does not stop this one. */
  share(share: number): Clock {
    const left = this.secondsLeft;
    return new Clock({ cutoff: Number.isFinite(left) ? share * left : left, signal: this.signal });
  }

  /** @internal Records that work was left out for lack of time, although the time has not quite run out. */
  cutShort(): void {
    if (this.stopped === 'done') this.stopped = 'time limit';
  }

  /** @internal `shouldStop` for code that cannot wait. An abort arrives only when the event loop turns. */
  isOver(): boolean {
    if (this.signal?.aborted) this.stopped = 'aborted';
    else if (this.secondsLeft <= 0) this.stopped = 'time limit';
    return this.stopped !== 'done';
  }

  /** Whether the time is up or the run was aborted. Await it every few milliseconds of work. */
  async shouldStop(): Promise<boolean> {
    if (this.seconds - this.#lastTurn > SECONDS_BETWEEN_TURNS) {
      await host().nextTurn();
      this.#lastTurn = this.seconds;
    }
    return this.isOver();
  }
}
