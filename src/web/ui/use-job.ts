import { useEffect, useRef, useState } from 'preact/hooks';
import { toFailure, type Failure, type TaskContext } from '../workers/protocol.js';

export interface JobState<Inputs, Output> {
  phase: 'idle' | 'busy' | 'stopping' | 'done' | 'stopped' | 'failed';
  /** Those of the latest run. */
  inputs?: Inputs;
  /** The latest output, whole or in part, with the inputs that made it. It outlasts a later run that gives none. */
  result?: { inputs: Inputs; output: Output; isOfLatestRun: boolean };
  /** It stays while the next run has nothing to show, so that a control in its message does not vanish under the user's hand. */
  failure?: Failure;
}

export interface Job<Inputs, Output> extends JobState<Inputs, Output> {
  /** Stops the run in hand, and starts this one. */
  start(inputs: Inputs, work: (context: TaskContext<Output>) => Promise<Output>): void;
  stop(): void;
}

export const isBusy = ({ phase }: JobState<unknown, unknown>): boolean => phase === 'busy' || phase === 'stopping';

/** The most milliseconds that a run waits to take over the last one's worker, with the prices that it has read. */
const HANDOVER = 250;

/** Work of which only the latest run counts. */
export function useJob<Inputs, Output>(): Job<Inputs, Output> {
  const [state, setState] = useState<JobState<Inputs, Output>>({ phase: 'idle' });
  const latest = useRef<{ controller: AbortController; ended: Promise<void> } | undefined>(undefined);
  const abort = (): void => latest.current?.controller.abort();
  useEffect(() => abort, []);

  const start: Job<Inputs, Output>['start'] = (inputs, work) => {
    abort();
    const [controller, before] = [new AbortController(), latest.current?.ended];
    const { signal } = controller;
    const set = (change: Partial<JobState<Inputs, Output>>): void => {
      if (latest.current?.controller === controller) setState((old) => ({ ...old, failure: undefined, ...change }));
    };
    const update = (output: Output): void => set({ result: { inputs, output, isOfLatestRun: true } });
    const run = async (): Promise<void> => {
      await Promise.race([before, new Promise((resolve) => setTimeout(resolve, HANDOVER))]);
      try {
        signal.throwIfAborted();
        update(await work({ signal, update }));
        set({ phase: signal.aborted ? 'stopped' : 'done' });
      } catch (error) {
        set(signal.aborted ? { phase: 'stopped' } : { phase: 'failed', failure: toFailure(error) });
      }
    };
    latest.current = { controller, ended: run() };
    setState(({ result, failure }) => ({
      phase: 'busy',
      inputs,
      failure,
      result: result && { ...result, isOfLatestRun: false },
    }));
  };
  const stop = (): void => {
    abort();
    setState((old) => (old.phase === 'busy' ? { ...old, phase: 'stopping' } : old));
  };
  return { ...state, start, stop };
}

/** What `load` gives. If it fails, it is tried again whenever `attempt` changes. */
export function useLoaded<Output>(
  load: () => Promise<Output>,
  attempt: unknown,
): { loaded?: Output; failure?: Failure } {
  const job = useJob<undefined, Output>();
  useEffect(() => void (job.result || isBusy(job) || job.start(undefined, load)), [attempt]);
  return { loaded: job.result?.output, failure: job.failure };
}

/** Calls `act` once `key` has stayed the same for `delay` milliseconds, and at once the first time. */
export function useWhenSettled(key: string, delay: number, act: () => void): void {
  const [isFirst, latest] = [useRef(true), useRef(act)];
  latest.current = act;
  useEffect(() => {
    const timer = setTimeout(() => latest.current(), isFirst.current ? 0 : delay);
    isFirst.current = false;
    return () => clearTimeout(timer);
  }, [key]);
}
