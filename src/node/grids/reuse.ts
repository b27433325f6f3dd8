// Which outcomes a run folder keeps and reuses: those that follow from the cell's hashed inputs alone, and are right.
import { isTie } from '../../core/ties.js';
import type { Frontier } from '../../frontier/frontier.js';
import type { Result } from '../../solver/result.js';
import type { StrategyStudy } from '../../study/allocate-strategies.js';
import type { TimeToTarget } from '../../study/time-to-target.js';
import type { GridCell, GridOutcome } from './grid-cell.js';
import type { PlannedCell } from './grid.js';
import type { StoredCell } from './run-store.js';

/** A refusal for want of an optional package, which the user may install before the next run. */
const PACKAGE_MISSING = /\bcannot load @/;

/** Whether a cutoff ended a solve, so that its answer depends on the load. */
export const isCut = ({ timeLimit }: GridCell, output: object): boolean =>
  timeLimit === undefined && (output as Result).stopped === 'time limit';

/** Whether the same inputs would give this outcome on any day. Code may be refused for what lies outside them. */
export function isOwnResult({ cell, modules }: PlannedCell, outcome: GridOutcome): boolean {
  if (outcome.outcome === 'failed' || modules.some(({ isComplete }) => !isComplete)) return false;
  // A faulty proof is worked out again, in case a later release has mended it.
  if (outcome.outcome === 'solved') return !('fault' in outcome.output) && !isCut(cell, outcome.output);
  return modules.length === 0 && !PACKAGE_MISSING.test(outcome.reason);
}

/** The releases that had the faults below. */
const FAULTY_RELEASE = /^0\.[12]\./;

const UNSOUND_IN_BACKTESTS = ['marketImpact', 'cash', 'expectedReturns', 'covariance'];

/** Those releases spaced a frontier's returns as if all its limits were convex. This sees where that showed. */
function hasLooseEnds({ cell }: StoredCell, { points: [first], unreached }: Frontier): boolean {
  if (cell.model.targets !== undefined || !first) return false;
  return !isTie(first.variance, first.bound, first.variance) || unreached.length > 0;
}

/** Whether a stored cell may state something false, by a fault of the release that worked it out. */
export function isUnsound(stored: StoredCell): boolean {
  if (stored.outcome !== 'solved' || !FAULTY_RELEASE.test(stored.release)) return false;
  const { cell, output } = stored;
  if (cell.task === 'frontier')
    return (output as Frontier).method === 'exact' && hasLooseEnds(stored, output as Frontier);
  // Market impact was a gain, orders could break limits, and undated estimates were not called hindsight.
  if (cell.task === 'backtest') return UNSOUND_IN_BACKTESTS.some((key) => key in cell.model);
  if (cell.task === 'strategies') {
    // Mixes that equal the allocation were counted as beaten.
    const { inSample, outOfSample } = output as StrategyStudy;
    return [inSample, outOfSample].some((each) => each?.beaten && isTie(each.allocation.sharpe, each.random.sharpe));
  }
  // This solver could miss a portfolio of whole shares that spends its cash to the cent, and still claim a proof.
  const { solver, status, orders } = output as Result;
  return solver === 'branch-and-bound' && status === 'optimal' && orders !== undefined;
}

/** What a reader must know of a stored cell that claims nothing false, but that this release would work out otherwise. */
export function reuseNotes(stored: StoredCell): string[] {
  if (stored.outcome !== 'solved' || !FAULTY_RELEASE.test(stored.release)) return [];
  if (stored.cell.task === 'time-to-target' && (stored.output as TimeToTarget).points.length > 1)
    return [
      `Release ${stored.release} took a time to target from the trials that chose its options, so it reads low. Choose another run folder to work it out again.`,
    ];
  const { details = {} } = stored.output as Result;
  if ('anneals' in details || 'uniform' in details)
    return [`The times of release ${stored.release} include the controls.`];
  if (stored.cell.task !== 'frontier' || !hasLooseEnds(stored, stored.output as Frontier)) return [];
  return [
    `An annealed frontier of release ${stored.release} may not start at the least risk under its limits. Choose another run folder to work it out again.`,
  ];
}
