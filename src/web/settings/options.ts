// Typed values as the library's options, and as the flags that give the same options on the command line.
import { fromPercent } from '../../core/decimal.js';
import { InputError } from '../../core/errors.js';
import { quoted } from '../../core/wording.js';
import type { Field, Values } from './field.js';

export type Options = Record<string, unknown>;

const toNumber = (text: string): number => (text.endsWith('%') ? fromPercent(Number(text.slice(0, -1))) : Number(text));

/** The number in the text of the field `key`. */
export function numberIn(key: string, text: string): number {
  if (Number.isFinite(toNumber(text))) return toNumber(text);
  throw new InputError({ path: key, cause: `${quoted(text)} is not a number`, fix: 'Write it as 2, 0.5 or 1%' });
}

function parse({ key, kind }: Field, text: string): unknown {
  if (kind === 'text') return text;
  if (kind === 'toggle') return text === 'on';
  if (kind === 'number' || Number.isFinite(toNumber(text))) return numberIn(key, text);
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** The options that the fields give. An empty field gives none, and nor does a toggle that was left as it was. */
export function optionsOf(fields: Field[], values: Values): Options {
  return Object.fromEntries(
    fields.flatMap((field) => {
      const text = (values[field.key] ?? '').trim();
      return text === '' || (field.kind === 'toggle' && text === field.initial)
        ? []
        : [[field.key, parse(field, text)]];
    }),
  );
}

const spelt = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));

export function flags(options: Options): string[] {
  return Object.entries(options).flatMap(([key, value]) => {
    const name = key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    if (typeof value === 'boolean') return [`--${value ? '' : 'no-'}${name}`];
    return value === undefined ? [] : [`--${name}`, spelt(value)];
  });
}

export const setFlags = (options: Options, prefix = ''): string[] =>
  Object.entries(options).flatMap(([key, value]) => ['--set', `${prefix}${key}=${spelt(value)}`]);

/** A command for a POSIX shell. Words from files and links are quoted, so that they stay words. */
export const commandLine = (...words: (string | string[])[]): string =>
  ['npx', 'tensorfolio', ...words.flat()]
    .map((word) => (/^[\w.,:=/+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`))
    .join(' ');
