import { host, type Job, type Threads } from '../core/host.js';

export const hasFunction = (value: unknown): boolean =>
  typeof value === 'function' ||
  (typeof value === 'object' && !ArrayBuffer.isView(value) && Object.values(value ?? {}).some(hasFunction));

/** Runs jobs in the order in which they are given, a few at a time. One whose input holds a function stays on this thread. */
export class JobPool {
  private readonly threads: Threads | undefined;
  private free: number;
  private readonly waiting: (() => void)[] = [];
  /** Jobs on this thread take turns, or each would count the others' time as its own. */
  private turn: Promise<unknown> = Promise.resolve();
  private isClosed = false;

  constructor(
    wanted: number,
    private readonly signal?: AbortSignal,
  ) {
    this.free = Math.min(wanted, host().cores);
    this.threads = this.free > 1 ? host().openThreads(this.free, signal) : undefined;
  }

  /** Undefined if the pool was aborted or closed before the job began. */
  async run<Input, Output>(job: Job<Input, Output>, input: Input): Promise<Output | undefined> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      if (this.isClosed || this.signal?.aborted) return undefined;
      if (this.threads && !hasFunction(input)) return await this.threads.run(job, input);
      return await ((this.turn = this.turn.then(() => job.run(input, this.signal))) as Promise<Output>);
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.free++;
    }
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.threads?.close();
  }
}
