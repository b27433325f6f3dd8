import { toError, type TaskContext } from './protocol.js';
import type { Handle } from './start.js';

/** Milliseconds that a task has, after an abort, to hand in its work: if it has shown none yet, and if it has. */
type Grace = Record<'silent' | 'showing', number>;

/** Workers of one script, started when none is idle and then kept. */
export class Pool<Tasks extends Record<string, (input: never, context: never) => Promise<unknown>>> {
  private readonly idle: Handle[] = [];

  /** A task that outlasts its `grace` loses its worker, and rejects with the abort's reason. */
  constructor(
    private readonly start: () => Handle,
    private readonly grace: Grace = { silent: 0, showing: 0 },
  ) {}

  run<Name extends keyof Tasks & string, Output extends Awaited<ReturnType<Tasks[Name]>>>(
    task: Name,
    input: Parameters<Tasks[Name]>[0],
    { signal, update }: Partial<TaskContext<Output>> = {},
  ): Promise<Output> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const worker = this.idle.pop() ?? this.start();
      let deadline: ReturnType<typeof setTimeout> | undefined;
      let grace = this.grace.silent;
      const release = (): void => {
        clearTimeout(deadline);
        signal?.removeEventListener('abort', stop);
        worker.onReply = worker.onError = undefined;
      };
      const discard = (reason: unknown): void => {
        release();
        worker.end();
        reject(reason);
      };
      const stop = (): void => {
        worker.send('stop');
        deadline = setTimeout(() => discard(signal!.reason), grace);
      };
      signal?.addEventListener('abort', stop);
      worker.onError = discard;
      worker.onReply = (data) => {
        if ('update' in data) {
          grace = this.grace.showing;
          return update?.(data.update as Output);
        }
        // A worker remembers a script that failed to load, so only a new one can try again.
        if ('failure' in data && !data.failure.fault) return discard(toError(data.failure));
        release();
        this.idle.push(worker);
        if ('output' in data) resolve(data.output as Output);
        else reject(toError(data.failure));
      };
      worker.send({ task, input });
    });
  }

  /** Starts a worker now, so that it has loaded by the time of the first task. */
  warm(): void {
    const worker = this.start();
    worker.onError = () => this.idle.includes(worker) && this.idle.splice(this.idle.indexOf(worker), 1);
    this.idle.push(worker);
  }
}
