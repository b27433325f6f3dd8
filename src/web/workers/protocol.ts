// What passes between a worker and its caller. A worker does one task at a time.
import { InputError, messageOf, type Fault } from '../../core/errors.js';

export interface TaskContext<Output> {
  signal: AbortSignal;
  /** Gives the caller the work so far. */
  update(partial: Output): void;
}

export type Task<Input, Output> = (input: Input, context: TaskContext<Output>) => Promise<Output>;

export type Request = { task: string; input: unknown } | 'stop';

/** An error as plain data, since cloning one would lose its fault. */
export type Failure = { message: string; fault?: Fault };

export type Reply<Output> = { update: Output } | { output: Output } | { failure: Failure };

export const toFailure = (error: unknown): Failure => ({
  message: messageOf(error),
  fault: error instanceof InputError ? error.fault : undefined,
});

export const toError = ({ message, fault }: Failure): Error => (fault ? new InputError(fault) : new Error(message));

/** Makes this worker do the tasks that it is sent, once `ready` has resolved. */
export function serve(tasks: Record<string, Task<never, unknown>>, ready?: Promise<unknown>): void {
  let controller: AbortController | undefined;
  const reply = (message: Reply<unknown>): void => postMessage(message);
  addEventListener('message', async ({ data }: MessageEvent<Request>) => {
    if (data === 'stop') return controller?.abort();
    const { signal } = (controller = new AbortController());
    try {
      await ready;
      reply({ output: await tasks[data.task](data.input as never, { signal, update: (update) => reply({ update }) }) });
    } catch (error) {
      reply({ failure: toFailure(error) });
    }
  });
}
