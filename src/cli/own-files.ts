// No command writes over a file that it was given to read.
import { statSync } from 'node:fs';
import { InputError } from '../core/errors.js';

export interface Inputs {
  /** Whether a path leads to a file that the command was given to read. */
  isInput(path: string): boolean;
}

/** A file's device and inode, which no spelling of its path and no link changes. Undefined where there is no file. */
function identity(path: string): string | undefined {
  try {
    const entry = statSync(path, { bigint: true });
    return entry.isFile() ? `${entry.dev} ${entry.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** Tests a path against the files among a command's values. Values that name no file are ignored. */
export function inputTest(values: unknown[]): Inputs['isInput'] {
  const inputs = new Set(values.filter((value) => typeof value === 'string').map(identity));
  inputs.delete(undefined);
  return (path) => inputs.has(identity(path));
}

/** Refuses a flag that names one of the inputs as the file to write. */
export function checkNotInput({ isInput }: Inputs, name: string, path: string | undefined): void {
  if (path === undefined || !isInput(path)) return;
  throw new InputError({ path: name, cause: `${path} is an input, and would be lost`, fix: 'Name another file' });
}
