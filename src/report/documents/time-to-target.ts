import { counted } from '../../core/wording.js';
import type { Problem } from '../../problems/problem.js';
import { rowLabel } from '../../study/cell.js';
import type { TargetPoint, TimeToTarget } from '../../study/time-to-target.js';
import { cellText, percent, seconds, type Cell, type Document } from '../document.js';
import { problemLabel } from '../sections/labels.js';
import { precise } from '../sections/plan.js';

export function timeToTargetDocument(
  problem: Problem,
  { solver, target, bound, trials, points, chosen, seconds: least, notes }: TimeToTarget,
): Document {
  const rowOf = (point: TargetPoint): Cell[] => [
    rowLabel(solver, point.options),
    percent(0)(point.success),
    seconds(point.trialSeconds),
    seconds(point.seconds),
  ];
  const header = ['solver', 'reached', 'seconds a trial', 'seconds to target'];
  const title = `The quickest of those, on ${counted(trials, 'fresh seed')}`;
  const isReached = points.some(({ success }) => success > 0);
  return {
    title:
      least === null
        ? `No ${isReached ? 'fresh ' : ''}trial ${points.length > 0 ? 'reached the target' : 'was finished'}`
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
        header,
        rows: points.map(rowOf),
      },
      ...(chosen ? [{ id: 'chosen', title, header, rows: [rowOf(chosen)] }] : []),
    ],
    notes: ['Seconds to target: the time of as many trials as reach it with 99% confidence.'],
  };
}
