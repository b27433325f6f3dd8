import { host } from '../../core/host.js';
import type { Run } from '../../solver/run.js';

/** The time that one training has. A run is one. */
export type Clock = Pick<Run, 'secondsLeft' | 'signal' | 'stopped' | 'shouldStop'>;

/** Milliseconds between turns of the event loop. */
const TURN = 10;

/** A clock with a share of the time that is left on another. Its running out does not stop that one. */
export function shareOf({ secondsLeft, signal }: Pick<Clock, 'secondsLeft' | 'signal'>, share: number): Clock {
  let lastTurn = performance.now();
  const deadline = lastTurn + 1000 * share * secondsLeft;
  return {
    signal,
    stopped: 'done',
    get secondsLeft() {
      return (deadline - performance.now()) / 1000;
    },
    async shouldStop() {
      if (performance.now() - lastTurn > TURN)
        lastTurn = await host()
          .nextTurn()
          .then(() => performance.now());
      if (signal?.aborted) this.stopped = 'aborted';
      else if (this.secondsLeft <= 0) this.stopped = 'time limit';
      return this.stopped !== 'done';
    },
  };
}

/** Work is not hurried within this share of its time, since the first steps run before the code is compiled. */
export const GRACE = 0.2;
/** The share of the time that is kept for the last shots and the result. */
const RESERVE = 0.15;

/** Walks from 0 to 1 in `steps` steps. If it falls behind the clock, it strides to catch up. */
export class Pace {
  progress = 0;
  hurried = false;
  private position = 0;
  private readonly allowed: number;

  constructor(
    private readonly steps: number,
    private readonly clock: Pick<Clock, 'secondsLeft'>,
  ) {
    this.allowed = clock.secondsLeft;
  }

  advance(): void {
    const { steps, allowed } = this;
    const used = allowed === Infinity ? 0 : allowed > 0 ? 1 - this.clock.secondsLeft / allowed : 1;
    const due = Math.min(steps, (steps * (used - GRACE)) / (1 - GRACE - RESERVE));
    if (due > ++this.position) [this.position, this.hurried] = [due, true];
    this.progress = Math.min(1, this.position / steps);
  }
}
