// No command writes over a file that it was given to read.
import { statSync } from 'node:fs';
import { InputError } from '../core/errors.js';
import type { Flags } from './flag-kinds.js';

const INPUT_FLAGS = ['prices', 'holdings', 'weights', 'expectedReturns', 'covariance', 'floor', 'ceiling', 'ansatz'];

/** The same under any spelling of the path, and through links. Undefined where there is no file. */
function identity(path: unknown): string | undefined {
  try {
    const entry = statSync(path as string, { bigint: true });
    return entry.isFile() ? `${entry.dev} ${entry.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** Tells whether a path is one of a command's inputs. */
export function inputTest(flags: Flags, operands: unknown[]): (path: string) => boolean {
  const inputs = new Set([...operands, ...INPUT_FLAGS.map((name) => flags[name])].flat().map(identity));
  inputs.delete(undefined);
  return (path) => inputs.has(identity(path));
}

export function checkNotInput(flags: Flags, key: 'output' | 'solution'): void {
  if (flags[key] === undefined || !flags.isInput(flags[key])) return;
  throw new InputError({ path: key, cause: `${flags[key]} is an input, and would be lost`, fix: 'Name another file' });
}
