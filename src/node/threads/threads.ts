import { setMaxListeners } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { InputError, type Fault } from '../../core/errors.js';
import type { Job, JobName, Threads } from '../../core/host.js';
import { builtFile } from '../built-files.js';

export interface Request {
  name: JobName;
  input: unknown;
  /** A message here aborts the job's signal. */
  stop: MessagePort;
}

/** A thrown error loses its class on the way between threads, so an input error travels as its fault. */
export type Reply = { output: unknown } | { fault: Fault };

/** Node's worker threads. They start when the first job is given. */
export class WorkerThreads implements Threads {
  private piscina: Promise<Piscina> | undefined;
  private readonly signal: AbortSignal;

  constructor(
    private readonly threads: number,
    signal?: AbortSignal,
  ) {
    this.signal = AbortSignal.any(signal ? [signal] : []);
    setMaxListeners(0, this.signal);
  }

  async run<Input, Output>({ name }: Job<Input, Output>, input: Input): Promise<Output> {
    this.piscina ??= import('piscina').then(({ Piscina }) => {
      const [minThreads, maxThreads] = [this.threads, this.threads];
      // Jobs listen for messages while they run, which Piscina's blocking wait would keep from them.
      return new Piscina({
        filename: builtFile('node/threads/worker.js').href,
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
      const request: Request = { name, input, stop };
      const reply: Reply = await (await this.piscina).run(request, { transferList: [stop] as never });
      if ('fault' in reply) throw new InputError(reply.fault);
      return reply.output as Output;
    } finally {
      this.signal.removeEventListener('abort', abort);
      port1.close();
    }
  }

  async dispatched(): Promise<void> {
    await this.piscina;
    await setImmediate();
  }

  async close(): Promise<void> {
    await (await this.piscina)?.destroy();
  }
}
