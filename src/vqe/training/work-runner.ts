// Drives the simulator's work in slices, so that a time limit or an abort can end even one run of a large circuit.
import type { Work } from '../../core/work.js';
import type { Clock } from '../../core/clock.js';
import { ASSURED_SHARE, NANOSECONDS_BETWEEN_LOOKS, OVERTIME_SECONDS } from '../defaults.js';

/** Some work was given up, since its clock stopped or it could not have ended in time. */
export class Stopped extends Error {}

/** The result, or undefined if work towards it was given up. */
export const unlessStopped = <Result>(result: Promise<Result>): Promise<Result | undefined> =>
  result.catch((error: unknown) => {
    if (error instanceof Stopped) return undefined;
    throw error;
  });

/** Records that work was left undone, for an abort if there was one, and otherwise for lack of time. */
export function stopEarly(clock: Clock): void {
  if (!clock.isOver()) clock.cutShort();
}

export class WorkRunner {
  private sinceLook = 0;
  /** The clock's reading when it was first seen to have stopped. */
  private stoppedAt: number | undefined;
  /** The estimated seconds of the work that was done since then. */
  private sinceStop = 0;

  /** `overtime` is the seconds after a stop that all essential work shares. */
  constructor(
    readonly clock: Clock,
    private readonly overtime = OVERTIME_SECONDS,
  ) {}

  /** Does work that can only improve an answer. It throws `Stopped` as soon as the clock stops. */
  optional<Result>(work: Work<Result>): Promise<Result> {
    return this.drive(work, 0);
  }

  /** Does work without which there is no answer, or no figure for it. It throws `Stopped` once the overtime is used up. */
  essential<Result>(work: Work<Result>): Promise<Result> {
    return this.drive(work, this.overtime);
  }

  private async drive<Result>(work: Work<Result>, overtime: number): Promise<Result> {
    const { clock } = this;
    let step = work.next();
    while (!step.done) {
      if ((this.sinceLook += step.value) >= NANOSECONDS_BETWEEN_LOOKS) {
        const seconds = this.sinceLook / 1e9;
        this.sinceLook = 0;
        if (await clock.shouldStop()) this.stoppedAt ??= clock.seconds;
        const left = this.stoppedAt === undefined ? clock.secondsLeft : this.stoppedAt - clock.seconds;
        const isAssured = this.sinceStop + seconds <= ASSURED_SHARE * overtime;
        if (step.value / 1e9 >= left + overtime && !isAssured) {
          clock.cutShort();
          // Thrown within the work, so that it releases what it holds.
          work.throw(new Stopped());
        }
        if (this.stoppedAt !== undefined) this.sinceStop += seconds;
      }
      step = work.next();
    }
    return step.value;
  }
}
