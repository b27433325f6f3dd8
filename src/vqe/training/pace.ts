import type { Clock } from '../../core/clock.js';
import { GRACE, RESERVE } from '../defaults.js';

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
