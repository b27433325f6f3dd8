import type { AnsatzContext } from '../../circuit/ansatz.js';
import { Circuit } from '../../circuit/circuit.js';
import { InputError, messageOf, withPlace } from '../../core/errors.js';
import { counted } from '../../core/wording.js';
import { LOOP_GUARD, withGuardedLoops } from './loops.js';
import { moduleBody } from './module-body.js';
import { record, type Evaluation, type Recording } from './recording.js';

export interface CodeJob {
  code: string;
  /** The name that messages give the code. */
  file: string;
  /** That of the problem, and then those of the narrower problems. */
  contexts: AnsatzContext[];
}

/** `new Function` puts this many lines before the code. */
const LEADING_LINES = 2;

const SOURCE_NAME = 'user-ansatz';

/** The line of a fault of syntax, or else the innermost line of the user's code in the stack. */
function lineOf(error: unknown): number | undefined {
  const { loc, stack } = Object(error) as { loc?: { line: number }; stack?: string };
  const frame = new RegExp(`${SOURCE_NAME}:(\\d+)`).exec(String(stack));
  return loc?.line ?? (frame ? Number(frame[1]) - LEADING_LINES : undefined);
}

function refuse(cause: string, fix: string): never {
  throw new InputError({ cause, fix });
}

/**
 * The most passes through loops, and the most milliseconds, for one circuit. The largest circuit that is allowed needs a
 * tenth of either, and a loop that fills a list would take the tab's memory soon after.
 */
const [MOST_PASSES, MOST_MILLISECONDS] = [5_000_000, 1500];

/** What each loop calls on each pass, with its line. */
function loopGuard(): (line: number) => void {
  const deadline = performance.now() + MOST_MILLISECONDS;
  let passes = 0;
  return (line) => {
    if (++passes <= MOST_PASSES && performance.now() < deadline) return;
    const limit = passes > MOST_PASSES ? counted(MOST_PASSES, 'round') : `${MOST_MILLISECONDS / 1000} s`;
    const fix = 'See that it ends. Code that needs longer can run on the command line';
    throw new InputError({ line, cause: `this loop was still running after ${limit}`, fix });
  };
}

/** Runs a module's default export on an empty circuit. Whatever it throws becomes an input error with its line. */
function recordOne({ code, file }: CodeJob, context: AnsatzContext): Recording {
  try {
    const exports: { default?: unknown } = {};
    const body = `${moduleBody(withGuardedLoops(code))}\n//# sourceURL=${SOURCE_NAME}`;
    new Function('exports', LOOP_GUARD, body)(exports, loopGuard());
    if (typeof exports.default !== 'function')
      refuse('the default export must be a function', 'Write "export default (circuit, context) => { … }"');
    const circuit = new Circuit(context.qubits);
    if (exports.default(circuit, context) instanceof Promise)
      refuse('the ansatz returns a promise', 'Add the gates without async');
    return record(circuit);
  } catch (error) {
    const exportLine = Math.max(1, code.split('\n').findLastIndex((line) => /^\s*export\b/.test(line)) + 1);
    const place = { file, line: lineOf(error) ?? exportLine };
    if (error instanceof InputError) throw withPlace(error, { file, line: error.fault.line ?? place.line });
    const cause = messageOf(error)
      .split('\n')[0]
      .replace(/(?:\.| \(\d+:\d+\))$/, '');
    throw new InputError({ ...place, cause, fix: 'Correct the ansatz' });
  }
}

/** Code that was written for one size may fail on the narrower problems, which are then left out. */
export function evaluate(job: CodeJob): Evaluation {
  const [{ random }, [own, ...narrower]] = [Math, job.contexts];
  const evaluation: Evaluation = { recordings: [], isRandom: false };
  Object.assign(Math, { random: () => ((evaluation.isRandom = true), random()) });
  try {
    evaluation.recordings.push(recordOne(job, own));
    const deadline = performance.now() + MOST_MILLISECONDS;
    for (const context of narrower) {
      try {
        if (performance.now() < deadline) evaluation.recordings.push(recordOne(job, context));
      } catch {
        continue;
      }
    }
    return evaluation;
  } finally {
    Object.assign(Math, { random });
  }
}
