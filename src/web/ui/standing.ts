// Whether a result may be taken at its word. Its mark, the status and its downloads all follow from this, in every view.
import { changesBetween, type Request } from '../settings/request.js';
import type { Sheet } from '../tasks/sheet.js';
import type { Failure } from '../workers/protocol.js';
import { isBusy, type JobState } from './use-job.js';

export interface Standing {
  /** Only a `current` result is whole, and is what its commands give for the settings on the screen. */
  mark?: 'current' | 'stale' | 'running' | 'stopped';
  /** The settings that have changed since the result was made. */
  changes: string[];
  status: { text: string; tone: 'idle' | 'busy' | 'done' | 'failed' | 'outdated' };
  failure?: Failure;
  mayDownload: boolean;
}

/** `request` is what the screen asks for now. */
export function standingOf(job: JobState<Request, Sheet>, request: Request): Standing {
  const { phase, inputs, result } = job;
  const changes = result ? changesBetween(result.inputs, request) : [];
  const isRunOutdated = inputs !== undefined && changesBetween(inputs, request).length > 0;
  const hasFailed = phase === 'failed' && !isRunOutdated;
  // The same request can fail after it has worked, as when a file has changed on disk.
  const isStale = changes.length > 0 || (hasFailed && !result?.isOfLatestRun);
  const unfinished = isBusy(job) && result?.isOfLatestRun ? 'running' : 'stopped';
  const mark = result && (isStale ? 'stale' : result.output.isWhole ? 'current' : unfinished);
  const cases: [boolean, string, Standing['status']['tone']][] = [
    [phase === 'stopping', 'Stopping…', 'busy'],
    [phase === 'busy', (result?.isOfLatestRun && result.output.progress) || 'Working…', 'busy'],
    [hasFailed, 'Failed', 'failed'],
    [mark === 'current', 'Done', 'done'],
    [isRunOutdated, 'Settings have changed', 'outdated'],
    [phase !== 'idle', 'Stopped', 'outdated'],
    [true, 'Not run yet', 'idle'],
  ];
  const [, text, tone] = cases.find(([applies]) => applies)!;
  return {
    ...{ mark, changes, status: { text, tone } },
    failure: mark === 'current' ? undefined : job.failure,
    mayDownload: !(isStale && result?.output.hasOrders),
  };
}
