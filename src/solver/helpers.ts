import { host, type Threads } from '../core/host.js';

/** The threads beside a run's own. They start when first given work, and stay until the run ends. */
export class Helpers {
  private readonly pools: { size: number; threads: Threads }[] = [];

  constructor(private readonly signal: AbortSignal | undefined) {}

  /** At least `count` threads. */
  open(count: number): Threads {
    if (count > (this.pools.at(-1)?.size ?? 0))
      this.pools.push({ size: count, threads: host().openThreads(count, this.signal) });
    return this.pools.at(-1)!.threads;
  }

  async close(): Promise<void> {
    await Promise.all(this.pools.splice(0).map(({ threads }) => threads.close()));
  }
}
