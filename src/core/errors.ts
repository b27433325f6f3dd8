import { quoted, suggest } from './wording.js';

/** Where bad input lies: a file, a line in it (from 1), or a key path or option such as `returns[2]` or `--from`. */
export interface Place {
  file?: string;
  line?: number;
  path?: string;
}

export interface Fault extends Place {
  /** What is wrong, as a clause without a full stop. */
  cause: string;
  /** What the user can do, as a sentence without its full stop. */
  fix: string;
}

/** Bad input or options. The message gives the place, the cause and the remedy, and is fit to show as it is. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(readonly fault: Fault) {
    const { file, line, path, cause, fix } = fault;
    const place = [file !== undefined && line !== undefined ? `${file}:${line}` : file, path];
    super(`${[...place.filter(Boolean), cause].join(': ')}. ${fix}.`);
  }
}

/** The error for a name that is not among `known`. `what` is a noun with its article, such as "a solver". */
export function unknownName(name: string, what: string, known: readonly string[], place: Place = {}): InputError {
  return new InputError({ ...place, cause: `${quoted(name)} is not ${what}`, fix: suggest(name, known) });
}

/** Adds to the place of an input error. Any other error comes back as it is. */
export function withPlace<Thrown>(error: Thrown, place: Place): Thrown | InputError {
  return error instanceof InputError ? new InputError({ ...error.fault, ...place }) : error;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
