// Quick tests that rule out a box of plans.
import { range, sum } from '../../core/arrays.js';
import { turnoverCap } from '../../model/limits/turnover.js';
import { usageRange, usageRounding } from '../../model/limits/usage.js';
import type { TrajectoryProblem } from '../../model/trajectory.js';
import type { Box } from '../relaxation/period-projection.js';

/** What decides whether a plan is feasible, and its objective. Unlike the whole problem, it is cheap to send to a thread. */
export type Rules = Pick<
  TrajectoryProblem,
  'lower' | 'upper' | 'initial' | 'periods' | 'limits' | 'turnover' | 'costs'
>;

/** Whether each limit, taken alone, can be met within the box. */
function mayMeetLimits({ limits, initial, periods }: Rules, box: Box): boolean {
  return limits.every((limit) => {
    const [min, max] = [limit.min - usageRounding(limit), limit.max + usageRounding(limit)];
    return periods.every((_, t) => {
      const ranges = range(initial.length).map((n) =>
        usageRange(limit, n, box.lower[t * initial.length + n], box.upper[t * initial.length + n]),
      );
      return sum(ranges.map(([least]) => least)) <= max && sum(ranges.map(([, most]) => most)) >= min;
    });
  });
}

/** Whether the gaps between each holding's ranges in neighbouring periods are within the cap on turnover. */
function mayMeetTurnover(problem: Rules, { lower, upper }: Box): boolean {
  const { initial, periods, turnover } = problem;
  const gap = (t: number, n: number): number => {
    const at = t * initial.length + n;
    const [low, high] = t === 0 ? [initial[n], initial[n]] : [lower[at - initial.length], upper[at - initial.length]];
    return Math.max(0, lower[at] - high, low - upper[at]);
  };
  return !turnover || periods.every((_, t) => sum(initial.map((_, n) => gap(t, n))) <= turnoverCap(problem, t));
}

/** False only if the box has no feasible plan. */
export const mayHoldPlan = (rules: Rules, box: Box): boolean =>
  mayMeetLimits(rules, box) && mayMeetTurnover(rules, box);
