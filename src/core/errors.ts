import { quoted, suggest } from './wording.js';

/** Where bad input lies: a file, a line in it (from 1), or a key path or option such as `returns[2]` or `--from`. */
export interface Place {
  file?: string;
  line?: number;
  path?: string;
}

/** A setting that may mend a fault, by its name as an option, and the value for it if one is known, as it would be typed. */
export interface Remedy {
  setting: string;
  value?: string;
}

export interface Fault extends Place {
  /** What is wrong, as a clause without a full stop. */
  cause: string;
  /** What the user can do, as a sentence without its full stop. */
  fix: string;
  /** The choices that `fix` offers, and any settings that it means without naming their flags. */
  remedies?: Remedy[];
}

/** A flag in a message. The first group is `no-` or `set `, and the second is the setting, as a flag or as a key of --set. */
export const FLAG_IN_TEXT = /(?<![\w-])--(no-|set )?([a-z][a-zA-Z]*(?:-[a-z]+)*)/g;

export const settingOfFlag = (words: string): string =>
  words.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

/** The settings whose flags a message names. */
export const settingsNamedIn = (text: string): string[] =>
  [...text.matchAll(FLAG_IN_TEXT)].map(([, , words]) => settingOfFlag(words));

/** Bad input or options. The message gives the place, the cause and the remedy, and is fit to show as it is. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(readonly fault: Fault) {
    const { file, line, path, cause, fix } = fault;
    const place = [file !== undefined && line !== undefined ? `${file}:${line}` : file, path];
    super(`${[...place.filter(Boolean), cause].join(': ')}. ${fix}.`);
  }

  /** The option at fault, if the fault lies in one: `from` for `--from`, and `groupLimit` for `groupLimit.UK.max`. */
  get setting(): string | undefined {
    const { file, path = '' } = this.fault;
    return settingsNamedIn(path)[0] ?? (file === undefined ? /^[a-z]\w*/.exec(path)?.[0] : undefined);
  }

  /** Every setting that the message offers to change, so that a program can show its control. */
  get remedies(): Remedy[] {
    const { cause, fix, remedies = [] } = this.fault;
    const others = settingsNamedIn(`${cause} ${fix}`).filter(
      (name) => !remedies.some(({ setting }) => setting === name),
    );
    return [...remedies, ...[...new Set(others)].map((setting) => ({ setting }))];
  }
}

/** The remedies of giving one setting any of these values. */
export const choicesOf = (setting: string, ...values: (string | number)[]): Remedy[] =>
  values.map((value) => ({ setting, value: String(value) }));

/** The remedies of changing any of these settings. */
export const changing = (...settings: string[]): Remedy[] => settings.map((setting) => ({ setting }));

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
