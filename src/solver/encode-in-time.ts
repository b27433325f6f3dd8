import { toQubo, type Problem } from '../problems/problem.js';
import { encoder, type Encoding } from '../qubo/encode.js';
import type { Clock } from '../core/clock.js';
import { SECONDS_TO_ENCODE_ANYWAY } from './defaults.js';

/** The note of a solver that was stopped before it had a QUBO to work on. */
export const NO_QUBO_YET = 'It was stopped while the QUBO was being built, and so has no answer. Give it more time.';

/** Builds a problem's QUBO at a multiple of the derived penalties. Undefined if the clock stops first. */
export type EncodeInTime = (penaltyScale?: number) => Promise<Encoding | undefined>;

/** `toQubo` for solvers: the QUBO of hundreds of assets takes seconds to build, which a time limit must be able to end. */
export function encoderInTime(problem: Problem, clock: Clock): EncodeInTime {
  if (problem.kind === 'qubo') return async () => toQubo(problem);
  const stepsAt = encoder(problem);
  return async (penaltyScale = 1) => {
    const [steps, began] = [stepsAt(penaltyScale), clock.seconds];
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
      if (clock.seconds - began > SECONDS_TO_ENCODE_ANYWAY && (await clock.shouldStop())) return undefined;
    }
  };
}
