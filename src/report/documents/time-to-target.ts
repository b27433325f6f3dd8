import { counted } from '../../core/wording.js';
import type { Problem } from '../../problems/problem.js';
import { rowLabel } from '../../study/cell.js';
import type { TimeToTarget } from '../../study/time-to-target.js';
import { cellText, percent, seconds, type Document } from '../document.js';
import { problemLabel } from '../sections/labels.js';
import { precise } from '../sections/plan.js';

export function timeToTargetDocument(
  problem: Problem,
  { solver, target, bound, trials, points, seconds: least, notes }: TimeToTarget,
): Document {
  const rows = points.map((point) => [
    rowLabel(solver, point.options),
    percent(0)(point.success),
    seconds(point.trialSeconds),
    seconds(point.seconds),
  ]);
  return {
    title:
      least === null
        ? `No trial ${points.length > 0 ? 'reached the target' : 'was finished'}`
        : `Time to target: ${cellText(seconds(least))} s`,
    data: problemLabel(problem),
    summary: [
      `Target ${precise(target)}${bound ? `; the ${bound.optimum ? 'proven optimum' : 'lower bound'} is ${precise(bound.value)}` : ''}.`,
      ...notes,
    ],
    tables: [
      {
        id: 'time-to-target',
        title: `Over ${counted(trials, 'seed')}`,
        header: ['solver', 'reached', 'seconds a trial', 'seconds to target'],
        rows,
      },
    ],
    notes: ['Seconds to target: the time of as many trials as reach it with 99% confidence.'],
  };
}
