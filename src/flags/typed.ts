// Flags as they were typed into a form. They give the values that a command line would, and that command line.
import { InputError, unknownName } from '../core/errors.js';
import { quoted } from '../core/wording.js';
import { BadValue, type Flag, type Flags, type Values } from './flag.js';

/** By a flag's name: its text, its texts if it is repeated, or for a toggle whether it is on. */
export type Typed = Record<string, string | string[] | boolean>;

/** `dateOrder` is --date-order. */
export const flagOf = (name: string, isNegated = false): string =>
  `--${isNegated ? 'no-' : ''}${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

function valueOf(
  name: string,
  { choices, parse }: Flag,
  texts: string[],
  onWarning: (message: string) => void,
): unknown {
  return texts.reduce<unknown>((earlier, text) => {
    if (choices && !choices.includes(text)) throw unknownName(text, 'among the choices', choices, { path: name });
    try {
      return parse ? parse(text, earlier, onWarning) : text;
    } catch (error) {
      if (!(error instanceof BadValue)) throw error;
      throw new InputError({
        path: name,
        cause: `${quoted(text)} cannot be taken`,
        fix: error.message.replace(/\.$/, ''),
      });
    }
  }, undefined);
}

/** The values of those of `flags` that were typed. As on a command line, a negated flag is on unless it was given. */
export function valuesOf<F extends Flags>(flags: F, typed: Typed, onWarning: (message: string) => void): Values<F> {
  const entries = Object.entries(flags).map(([name, flag]) => {
    const given = typed[name] ?? (flag.negated ? true : []);
    return [name, typeof given === 'boolean' ? given : valueOf(name, flag, [given].flat(), onWarning)];
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** The words that give a command those of `flags` that were typed. */
export const wordsOf = (flags: Flags, typed: Typed): string[] =>
  Object.entries(typed).flatMap(([name, given]) => {
    if (!Object.hasOwn(flags, name)) return [];
    return typeof given === 'boolean' ? [flagOf(name, !given)] : [given].flat().flatMap((text) => [flagOf(name), text]);
  });

/** A word as a POSIX shell takes it. Words from files and links are quoted, so that they stay words. */
export const shellWord = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
