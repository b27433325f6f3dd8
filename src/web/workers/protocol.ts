// What passes between a worker and its caller. A worker does one task at a time.
import { InputError, messageOf, type Fault, type Remedy } from '../../core/errors.js';

export interface TaskContext<Output> {
  signal: AbortSignal;
  /** Gives the caller the work so far. */
  update(partial: Output): void;
}

export type Task<Input, Output> = (input: Input, context: TaskContext<Output>) => Promise<Output>;

export type Order = { task: string; input: unknown } | 'stop';

/** An error as plain data, since cloning one would lose its fault. */
export interface Failure {
  message: string;
  /** These three are those of an `InputError`. */
  fault?: Fault;
  setting?: string;
  remedies?: Remedy[];
  /** What the flags and the readers had said by then. */
  warnings?: string[];
}

export type Reply<Output> = { update: Output } | { output: Output } | { failure: Failure };

export const NOT_LOADED = 'A part of the page did not load. Check that its server is running, and try again.';

/** How Chromium, Firefox and Safari say that a script or a kernel could not be fetched. */
const FETCH_FAILED = /failed to fetch|dynamically imported|NetworkError|load failed|module script failed/i;

export function toFailure(error: unknown): Failure {
  const [message, { warnings }] = [messageOf(error), Object(error)];
  if (!(error instanceof InputError)) return { message: FETCH_FAILED.test(message) ? NOT_LOADED : message, warnings };
  return { message, fault: error.fault, setting: error.setting, remedies: error.remedies, warnings };
}

export const toError = ({ message, fault, warnings }: Failure): Error =>
  Object.assign(fault ? new InputError(fault) : new Error(message), { warnings });

/** Makes this worker do the tasks that it is sent, once `ready` has resolved. */
export function serve(tasks: Record<string, Task<never, unknown>>, ready?: Promise<unknown>): void {
  let controller: AbortController | undefined;
  const listen = (port: Pick<MessagePort, 'postMessage' | 'onmessage'>): void => {
    const reply = (message: Reply<unknown>): void => port.postMessage(message);
    port.onmessage = async ({ data, ports }: MessageEvent<Order | 'listen'>) => {
      if (data === 'listen') return listen(ports[0]);
      if (data === 'stop') return controller?.abort();
      const { signal } = (controller = new AbortController());
      try {
        await ready;
        reply({
          output: await tasks[data.task](data.input as never, { signal, update: (update) => reply({ update }) }),
        });
      } catch (error) {
        reply({ failure: toFailure(error) });
      }
    };
  };
  listen(globalThis as unknown as MessagePort);
}
