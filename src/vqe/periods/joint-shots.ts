// The samples of vqe-constrained. Its periods' circuits are independent, so one shot of each is a shot of the whole plan.
import { range } from '../../core/arrays.js';
import { periodProblem, planOf, type TrajectoryProblem } from '../../model/trajectory.js';
import { judge } from '../../problems/problem.js';
import { encodingName } from '../../qubo/holding-bits.js';
import { energy } from '../../qubo/qubo.js';
import type { Clock } from '../../core/clock.js';
import { encoderInTime } from '../../solver/encode-in-time.js';
import { Samples, type SampleDetails } from '../../solver/samples.js';
import type { PeriodOutcome } from './round.js';

/** Joins the last shots of each period in a round, in the order in which they were taken. Nothing if a period has none. */
export async function jointShots(
  problem: TrajectoryProblem,
  round: PeriodOutcome[],
  clock: Clock,
): Promise<SampleDetails> {
  const whole =
    round.length === problem.periods.length && !(await clock.shouldStop()) && (await encoderInTime(problem, clock)());
  if (!whole) return {};
  const samples = new Samples();
  for (const k of range(Math.min(...round.map(({ lastShots }) => lastShots.length)))) {
    if (await clock.shouldStop()) break;
    const shots = round.map(({ lastShots }) => lastShots[k]);
    const answer = planOf(shots.map(({ portfolio }) => portfolio));
    // Where a period alone has other bits than it has in the whole, as under linear fees, its plan is spelt afresh.
    const joined = shots.flatMap(({ bits }) => [...bits]);
    const isAlike =
      joined.length === whole.qubo.size && encodingName(periodProblem(problem, 0)) === encodingName(problem);
    const bits = Uint8Array.from(isAlike ? joined : whole.bitsOf(answer));
    samples.add(bits, judge(problem, answer), () => energy(whole.qubo, bits));
  }
  return samples.details;
}
