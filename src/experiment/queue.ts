import { setTimeout as sleep } from 'node:timers/promises';
import { deserialize, serialize } from 'node:v8';
import { Queue, Worker, type Job } from 'bullmq';
import { Redis } from 'ioredis';
import { InputError } from '../core/errors.js';
import { VERSION } from '../core/version.js';
import { WorkerPool } from '../solver/pool.js';
import { ANSATZE } from '../vqe/ansatze.js';
import type { GridCell, GridOutcome, Source } from './grid-cell.js';
import type { Grid, PlannedCell } from './grid.js';

const QUEUE = 'tensorfolio';
const sourceKey = (hash: string): string => `tensorfolio:source:${hash}`;

/** A worker that has not renewed its lock for this many milliseconds is taken for dead, and its cell goes to another. */
const LOCK = 6000;
const POLL = 50;
/** Milliseconds between checks that Redis still has every job and its data, which a restart may have lost. */
const RENEWAL = 3000;
const SOURCE_SECONDS = 86_400;

interface JobData {
  release: string;
  cell: GridCell;
}

type Message = ((message: string) => void) | undefined;

/** The first connection must succeed; after that it reconnects for as long as it takes. No message shows the password. */
async function connect(address: string, onMessage: Message): Promise<Redis> {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !['redis:', 'rediss:'].includes(url.protocol))
    throw new InputError({ path: 'queue', cause: 'this is not a Redis address', fix: 'Write it as redis://host:6379' });
  let [connected, reason] = [false, ''];
  const redis = new Redis(address, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: (tries) => (connected ? Math.min(100 * tries, 2000) : null),
  });
  redis.on('error', (error) => (reason = error.message));
  await redis.connect().catch(() => {
    throw new InputError({
      path: 'queue',
      cause: `Redis at ${url.host} cannot be reached: ${reason}`,
      fix: 'Start it, or correct the address',
    });
  });
  connected = true;
  redis.on('ready', () => onMessage?.(`Reconnected to Redis at ${url.host}.`));
  return redis;
}

const aborted = (signal?: AbortSignal): Promise<void> =>
  new Promise((resolve) =>
    signal?.aborted ? resolve() : signal?.addEventListener('abort', () => resolve(), { once: true }),
  );

/** Whether options name an ansatz module at any depth, which a worker would have to load as code. */
function namesCode(options: unknown): boolean {
  if (typeof options !== 'object' || options === null) return false;
  return Object.entries(options).some(([key, value]) =>
    key === 'ansatz' && typeof value === 'string' ? !Object.hasOwn(ANSATZE, value) : namesCode(value),
  );
}

/** Has workers do the cells, and calls `finish` exactly once for each. A job's id is its cell's hash, so adding it again does nothing. */
export async function runOnQueue(
  address: string,
  { cells, sources }: Grid,
  finish: (cell: PlannedCell, outcome: GridOutcome) => Promise<void>,
  signal?: AbortSignal,
  onMessage?: Message,
): Promise<void> {
  if (cells.some(({ cell }) => namesCode([cell.options, cell.target]))) {
    throw new InputError({
      path: 'queue',
      cause: 'an ansatz module is code, and jobs carry only data',
      fix: 'Export it with "tensorfolio circuit --qasm", or run without a queue',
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
    if (!job || !planned || !pending.delete(id)) return;
    await finish(planned, job.returnvalue ?? { outcome: 'failed', reason: job.failedReason });
    await job.remove();
  };
  const drain = async (): Promise<void> => {
    onMessage?.(
      `Queueing ${cells.length} cells. Each machine that runs "tensorfolio worker" on this queue takes some.`,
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

/** Takes cells from a queue until aborted, `threads` at a time. They run on other threads, so that locks are renewed meanwhile. */
export async function serveQueue(
  address: string,
  threads: number,
  signal: AbortSignal,
  onMessage?: Message,
): Promise<void> {
  const redis = await connect(address, onMessage);
  const pool = new WorkerPool(threads, signal);
  let held: { hash: string; source: Source } | undefined;
  const work = async ({ id, data: { release, cell } }: Job<JobData>): Promise<GridOutcome> => {
    if (release !== VERSION) throw new Error(`a worker has release ${VERSION}, but the run has ${release}`);
    if (namesCode([cell.options, cell.target])) return { outcome: 'failed', reason: 'a worker loads no ansatz module' };
    if (held?.hash !== cell.source) {
      const bytes = await redis.getBuffer(sourceKey(cell.source));
      if (!bytes) throw new Error("the cell's data is not in Redis");
      held = { hash: cell.source, source: deserialize(bytes) };
    }
    const outcome = await pool.run<GridOutcome>('experiment/grid-cell.js', 'runGridCell', {
      cell,
      source: held.source,
    });
    // Throwing hands the cell back to the queue.
    signal.throwIfAborted();
    onMessage?.(`${outcome.outcome} ${id}`);
    return outcome;
  };
  const worker = new Worker<JobData, GridOutcome>(QUEUE, work, {
    connection: redis,
    concurrency: threads,
    lockDuration: LOCK,
    stalledInterval: LOCK / 2,
    maxStalledCount: 5,
    runRetryDelay: 1000,
    drainDelay: 1,
  });
  worker.on('error', () => undefined);
  onMessage?.('Waiting for cells.');
  await aborted(signal);
  await worker.close(redis.status !== 'ready');
  await pool.close();
  redis.disconnect();
}
