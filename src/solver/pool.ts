import { setMaxListeners } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { InputError, type Fault } from '../core/errors.js';
import { builtFile } from '../core/kernel.js';

/** Work for another thread: an exported function of a built module, and its plain-data input. */
export interface Job {
  module: string;
  name: string;
  input: unknown;
  /** A message here aborts the job's signal. */
  stop: MessagePort;
}

/** A thrown error loses its class on the way between threads, so an input error travels as its fault. */
export type Reply = { output: unknown } | { fault: Fault };

/** Worker threads that run exported functions of the form `(input, signal) => output`. Close it after use. */
export class WorkerPool {
  private pool: Promise<Piscina> | undefined;
  private readonly signal: AbortSignal;

  /** An abort reaches running jobs as their own signal, so that they can return what they have. */
  constructor(
    private readonly threads: number,
    signal?: AbortSignal,
  ) {
    this.signal = AbortSignal.any(signal ? [signal] : []);
    setMaxListeners(0, this.signal);
  }

  /** `module` is a path under dist/, such as `experiment/cell.js`. */
  async run<Output>(module: string, name: string, input: unknown): Promise<Output> {
    this.pool ??= import('piscina').then(({ Piscina }) => {
      const [minThreads, maxThreads] = [this.threads, this.threads];
      // Jobs listen for messages while they run, which the pool's blocking wait would keep from them.
      return new Piscina({
        filename: builtFile('solver/worker.js').href,
        minThreads,
        maxThreads,
        atomics: 'disabled',
        execArgv: [],
      });
    });
    const { port1, port2: stop } = new MessageChannel();
    const abort = (): void => port1.postMessage('stop');
    if (this.signal.aborted) abort();
    this.signal.addEventListener('abort', abort);
    try {
      const job: Job = { module, name, input, stop };
      const reply: Reply = await (await this.pool).run(job, { transferList: [stop] as never });
      if ('fault' in reply) throw new InputError(reply.fault);
      return reply.output as Output;
    } finally {
      this.signal.removeEventListener('abort', abort);
      port1.close();
    }
  }

  /** Resolves when the jobs given so far are on their way, so that the caller may then block its own thread. */
  async dispatched(): Promise<void> {
    await this.pool;
    await setImmediate();
  }

  async close(): Promise<void> {
    await (await this.pool)?.destroy();
  }
}

/** Runs `work` on each item, at most `width` at a time and in order of starting, and gives the outputs in order. */
export async function mapLimited<Item, Output>(
  items: readonly Item[],
  width: number,
  work: (item: Item, index: number) => Promise<Output>,
): Promise<Output[]> {
  const outputs: Output[] = [];
  let next = 0;
  const lane = async (): Promise<void> => {
    while (next < items.length) {
      const index = next++;
      outputs[index] = await work(items[index], index).catch((error) => {
        next = items.length;
        throw error;
      });
    }
  };
  await Promise.all(Array.from({ length: Math.min(width, items.length) }, lane));
  return outputs;
}
