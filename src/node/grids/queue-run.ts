import { setTimeout as sleep } from 'node:timers/promises';
import { serialize } from 'node:v8';
import { Queue } from 'bullmq';
import { InputError } from '../../core/errors.js';
import { counted } from '../../core/wording.js';
import { VERSION } from '../version.js';
import type { GridOutcome } from './grid-cell.js';
import type { Grid, PlannedCell } from './grid.js';
import { aborted, codeIn, connect, QUEUE, sourceKey, type JobData, type Message } from './queue.js';

/** Milliseconds between checks for finished jobs. */
const POLL = 50;
/** Milliseconds between checks that Redis still has every job and its data, which a restart may have lost. */
const RENEWAL = 3000;
/** How long Redis keeps a cell's data after its last renewal. */
const SOURCE_SECONDS = 86_400;

/**
 * Runs the cells on queue workers, and calls `finish` exactly once for each. A job's id is its cell's hash, so adding
 * it again does nothing.
 */
export async function runOnQueue(
  address: string,
  { cells, sources }: Grid,
  finish: (cell: PlannedCell, outcome: GridOutcome) => Promise<void>,
  signal?: AbortSignal,
  onMessage?: Message,
): Promise<void> {
  const code = cells.map(({ cell }) => codeIn(cell)).find(Boolean);
  if (code) {
    throw new InputError({
      path: 'queue',
      cause: `${code === 'ansatz module' ? 'an' : 'a'} ${code} is code, and jobs carry only data`,
      fix: 'Run without a queue. An ansatz can also be exported, with "tensorfolio circuit --qasm"',
    });
  }
  const redis = await connect(address, onMessage);
  const queue = new Queue<JobData, GridOutcome>(QUEUE, { connection: redis });
  queue.on('error', () => undefined);
  const pending = new Map(cells.map((planned) => [planned.hash, planned]));

  const renew = async (): Promise<void> => {
    for (const hash of new Set([...pending.values()].map(({ cell }) => cell.source))) {
      if (!(await redis.expire(sourceKey(hash), SOURCE_SECONDS)))
        await redis.set(sourceKey(hash), serialize(sources.get(hash)), 'EX', SOURCE_SECONDS);
    }
    const known = new Set(await queue.getRanges(['waiting', 'active', 'delayed', 'completed', 'failed'], 0, -1));
    const opts = { attempts: 10, backoff: { type: 'fixed', delay: RENEWAL / 2 } };
    const lost = [...pending.values()].filter(({ hash }) => !known.has(hash));
    await queue.addBulk(
      lost.map(({ hash, cell }) => ({
        name: cell.task,
        data: { release: VERSION, cell },
        opts: { ...opts, jobId: hash },
      })),
    );
  };
  const collect = async (id: string): Promise<void> => {
    const [job, planned] = [await queue.getJob(id), pending.get(id)];
    // A job that a run of another release left behind is not this run's. Once it is gone, `renew` adds the cell.
    if (job && job.data.release !== VERSION) return job.remove();
    if (!job || !planned || !pending.delete(id)) return;
    await finish(planned, job.returnvalue ?? { outcome: 'failed', reason: job.failedReason });
    await job.remove();
  };
  const drain = async (): Promise<void> => {
    onMessage?.(
      `Queueing ${counted(cells.length, 'cell')}. Each machine that runs "tensorfolio worker" on this queue takes some.`,
    );
    for (let renewed = -Infinity; pending.size > 0 && !signal?.aborted; await sleep(POLL)) {
      if (performance.now() - renewed > RENEWAL) [, renewed] = [await renew(), performance.now()];
      await Promise.all(
        (await queue.getRanges(['completed', 'failed'], 0, -1)).filter((id) => pending.has(id)).map(collect),
      );
    }
  };
  try {
    await Promise.race([drain(), aborted(signal).then(() => sleep(500))]);
  } finally {
    redis.disconnect();
  }
}
