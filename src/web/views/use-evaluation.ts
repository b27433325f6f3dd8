import { useRef } from 'preact/hooks';
import type { Evaluation } from '../sandbox/recording.js';
import { runCode } from '../sandbox/run-code.js';
import { LANGUAGES } from '../settings/examples.js';
import { keyOf, type Request } from '../settings/request.js';
import { viewWorkers } from '../ui/pools.js';

const { file } = LANGUAGES.javascript;

interface Pending {
  key: string;
  evaluation: Promise<Evaluation>;
  controller: AbortController;
  /** The signals of those who have asked for it. */
  askers: AbortSignal[];
}

/**
 * Runs the user's JavaScript once for each circuit, so that the drawing and the training are of the same gates whatever
 * the code does. It is given up when all who wait for it have stopped. Other ansätze have no evaluation.
 */
export function useEvaluation(): (circuit: Request, signal: AbortSignal) => Promise<Evaluation | undefined> {
  const last = useRef<Pending | undefined>(undefined);
  const begin = (circuit: Request): Pending => {
    const controller = new AbortController();
    const { signal } = controller;
    const evaluation = viewWorkers
      .run('contexts', circuit, { signal })
      .then((contexts) => runCode({ code: circuit.code!, file, contexts }, signal));
    const pending = { key: keyOf(circuit), evaluation, controller, askers: [] };
    evaluation.catch(() => last.current === pending && (last.current = undefined));
    return pending;
  };
  return async (circuit, signal) => {
    if (circuit.typed.ansatz !== file) return undefined;
    if (last.current?.key !== keyOf(circuit)) last.current = begin(circuit);
    const { evaluation, controller, askers } = last.current;
    askers.push(signal);
    signal.addEventListener('abort', () => askers.every(({ aborted }) => aborted) && controller.abort());
    return evaluation;
  };
}
