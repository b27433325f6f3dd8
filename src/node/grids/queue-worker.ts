import { deserialize } from 'node:v8';
import { Worker, type Job } from 'bullmq';
import { WorkerThreads } from '../threads/threads.js';
import { VERSION } from '../version.js';
import { gridCell, type GridOutcome, type Source } from './grid-cell.js';
import { aborted, codeIn, connect, QUEUE, sourceKey, withoutPassword, type JobData, type Message } from './queue.js';

/** A worker that has not renewed its lock for this many milliseconds is taken for dead, and its cell goes to another. */
const LOCK = 6000;
/** The first and the longest pause after Redis refuses a command, in milliseconds. */
const [FIRST_PAUSE, LONGEST_PAUSE] = [1000, 16_000];

/**
 * Reports each error once until Redis works again. BullMQ waits after a lost connection, but repeats a refused command
 * at once, so a refusal pauses the worker, for twice as long each time.
 */
function backOffOnErrors(worker: Worker, address: string, signal: AbortSignal, onMessage: Message): void {
  const reported = new Set<string>();
  let pause = FIRST_PAUSE;
  const recovered = (): void => {
    reported.clear();
    pause = FIRST_PAUSE;
  };
  worker.on('active', recovered).on('drained', recovered);
  worker.on('error', (error) => {
    if (signal.aborted) return;
    const refused = error.name === 'ReplyError';
    const reason = withoutPassword(error.message || error.name, address).replace(/\.$/, '');
    if (!reported.has(reason))
      onMessage?.(`${refused ? 'Redis refuses a command' : 'The queue reports an error'}: ${reason}. Trying again.`);
    reported.add(reason);
    if (!refused || worker.isPaused()) return;
    void worker.pause(true);
    setTimeout(() => signal.aborted || worker.resume(), pause).unref();
    pause = Math.min(2 * pause, LONGEST_PAUSE);
  });
}

/** Takes cells from a queue until aborted, `threads` at a time. They run on other threads, so that locks are renewed meanwhile. */
export async function serveQueue(
  address: string,
  threads: number,
  signal: AbortSignal,
  onMessage?: Message,
): Promise<void> {
  const redis = await connect(address, onMessage);
  const workers = new WorkerThreads(threads, signal);
  let held: { hash: string; source: Source } | undefined;
  const work = async ({ id, data: { release, cell } }: Job<JobData>): Promise<GridOutcome> => {
    if (release !== VERSION) throw new Error(`a worker has release ${VERSION}, but the run has ${release}`);
    const code = codeIn(cell);
    if (code) return { outcome: 'failed', reason: `a worker loads no ${code}` };
    if (held?.hash !== cell.source) {
      const bytes = await redis.getBuffer(sourceKey(cell.source));
      if (!bytes) throw new Error("the cell's data is not in Redis");
      held = { hash: cell.source, source: deserialize(bytes) };
    }
    const outcome = await workers.run(gridCell, { cell, source: held.source });
    // Throwing hands the cell back to the queue.
    signal.throwIfAborted();
    onMessage?.(`${outcome.outcome} ${id}: ${cell.task} by ${cell.solver}, seed ${cell.seed}`);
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
  backOffOnErrors(worker, address, signal, onMessage);
  onMessage?.('Waiting for cells.');
  await aborted(signal);
  await worker.close(redis.status !== 'ready');
  await workers.close();
  redis.disconnect();
}
