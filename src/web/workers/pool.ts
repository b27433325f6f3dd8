import { toError, type Reply, type Request, type TaskContext } from './protocol.js';

/** Workers of one script, started when none is idle and then kept. */
export class Pool<Tasks extends Record<string, (input: never, context: never) => Promise<unknown>>> {
  private readonly idle: Worker[] = [];

  /** A task that has not ended `grace` milliseconds after an abort loses its worker, and rejects with the abort's reason. */
  constructor(
    private readonly script: string,
    private readonly grace = 0,
  ) {}

  run<Name extends keyof Tasks & string, Output extends Awaited<ReturnType<Tasks[Name]>>>(
    task: Name,
    input: Parameters<Tasks[Name]>[0],
    { signal, update }: Partial<TaskContext<Output>> = {},
  ): Promise<Output> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const worker = this.idle.pop() ?? new Worker(new URL(this.script, import.meta.url), { type: 'module' });
      const send = (request: Request): void => worker.postMessage(request);
      let deadline: ReturnType<typeof setTimeout> | undefined;
      const release = (): void => {
        clearTimeout(deadline);
        signal?.removeEventListener('abort', stop);
        worker.onmessage = worker.onerror = null;
      };
      const discard = (reason: unknown): void => {
        release();
        worker.terminate();
        reject(reason);
      };
      const stop = (): void => {
        send('stop');
        deadline = setTimeout(() => discard(signal!.reason), this.grace);
      };
      signal?.addEventListener('abort', stop);
      worker.onerror = ({ message }) =>
        discard(new Error(message || 'A part of the page did not load. Check that its server is still running.'));
      worker.onmessage = ({ data }: MessageEvent<Reply<Output>>) => {
        if ('update' in data) return update?.(data.update);
        release();
        this.idle.push(worker);
        if ('output' in data) resolve(data.output);
        else reject(toError(data.failure));
      };
      send({ task, input });
    });
  }

  /** Starts a worker now, so that it has loaded by the time of the first task. */
  warm(): void {
    const worker = new Worker(new URL(this.script, import.meta.url), { type: 'module' });
    worker.onerror = () => this.idle.includes(worker) && this.idle.splice(this.idle.indexOf(worker), 1);
    this.idle.push(worker);
  }
}
