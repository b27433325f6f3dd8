import { useEffect, useRef, useState } from 'preact/hooks';
import { toFailure, type Failure, type TaskContext } from '../workers/protocol.js';

interface JobState<Output> {
  phase: 'idle' | 'busy' | 'done' | 'stopped' | 'failed';
  /** The latest output, whole or in part. It outlasts a later run that fails. */
  output?: Output;
  failure?: Failure;
  /** The key of the run in hand, and that of the run which gave `output`. */
  key?: string;
  outputKey?: string;
}

export interface Job<Output> extends JobState<Output> {
  /** Stops the run in hand, and starts this one. `key` stands for its inputs. */
  start(key: string, work: (context: TaskContext<Output>) => Promise<Output>): void;
  stop(): void;
}

/** Work of which only the latest run counts. */
export function useJob<Output>(): Job<Output> {
  const [state, setState] = useState<JobState<Output>>({ phase: 'idle' });
  const latest = useRef<{ controller: AbortController; ended: Promise<void> } | undefined>(undefined);
  const stop = (): void => latest.current?.controller.abort();
  useEffect(() => stop, []);

  const start: Job<Output>['start'] = (key, work) => {
    stop();
    const [controller, before] = [new AbortController(), latest.current?.ended];
    const { signal } = controller;
    const set = (change: Partial<JobState<Output>>): void => {
      if (latest.current?.controller === controller) setState((old) => ({ ...old, ...change }));
    };
    const run = async (): Promise<void> => {
      // Waiting lets this run take over the last one's worker, with the prices that it has read.
      await before;
      try {
        signal.throwIfAborted();
        const output = await work({ signal, update: (output) => set({ output, outputKey: key }) });
        set({ phase: signal.aborted ? 'stopped' : 'done', output, outputKey: key });
      } catch (error) {
        set(signal.aborted ? { phase: 'stopped' } : { phase: 'failed', failure: toFailure(error) });
      }
    };
    latest.current = { controller, ended: run() };
    set({ phase: 'busy', failure: undefined, key });
  };
  return { ...state, start, stop };
}

/** Calls `act` once `key` has stayed the same for `delay` milliseconds, and at once the first time. */
export function useWhenSettled(key: string, delay: number, act: () => void): void {
  const isFirst = useRef(true);
  useEffect(() => {
    const timer = setTimeout(act, isFirst.current ? 0 : delay);
    isFirst.current = false;
    return () => clearTimeout(timer);
  }, [key]);
}
