import type { AnsatzContext } from '../../circuit/ansatz.js';
import { Circuit } from '../../circuit/circuit.js';
import { InputError, messageOf, withPlace } from '../../core/errors.js';
import { moduleBody } from './module-body.js';
import { record, type Recording } from './recording.js';

export interface CodeJob {
  code: string;
  /** The name that messages give the code. */
  file: string;
  context: AnsatzContext;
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

/** Runs a module's default export on an empty circuit. Whatever it throws becomes an input error with its line. */
export function evaluate({ code, file, context }: CodeJob): Recording {
  try {
    const exports: { default?: unknown } = {};
    new Function('exports', `${moduleBody(code)}\n//# sourceURL=${SOURCE_NAME}`)(exports);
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
