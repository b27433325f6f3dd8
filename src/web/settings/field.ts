import type { Typed } from '../../flags/typed.js';
import type { FileKind } from './files.js';

/** One control of a form. Its key is part of every link, so it is never renamed or given another meaning. */
export interface Field {
  key: string;
  /** The name of the command's flag, if that is not the key. */
  flag?: string;
  /** Whether it is a solver's own option, which the command takes through --set. */
  isSolverOption?: boolean;
  label: string;
  /** One line that explains it. */
  help?: string;
  /** A `toggle` is `on` or `off`. A `repeated` flag has semicolons between its values. */
  kind?: 'toggle' | 'repeated';
  /** Values with their labels. With these, the control is a list to choose from. */
  choices?: [value: string, label: string][];
  /** What the page starts with. Empty leaves the choice to the library, whose default `placeholder` then shows. */
  initial?: string;
  placeholder?: string;
  /** The files that it speaks of. A link has none, so its value waits until they are given. */
  needs?: FileKind;
}

/** A view's settings by key, as they were typed. */
export type Values = Record<string, string>;

export const plainChoices = (values: readonly unknown[]): [string, string][] =>
  values.map((value) => [`${value}`, `${value}`]);

export const initialValues = (fields: Field[]): Values =>
  Object.fromEntries(fields.map(({ key, initial = '' }) => [key, initial]));

/** The flags that some fields give. An empty field gives none, and nor does a toggle that was left as it was. */
export function typedOf(fields: Field[], values: Values): Typed {
  const [typed, set]: [Typed, string[]] = [{}, []];
  for (const { key, flag = key, isSolverOption, kind, initial } of fields) {
    const text = (values[key] ?? '').trim();
    if (text === '' || (kind === 'toggle' && text === initial)) continue;
    if (isSolverOption) set.push(`${key}=${kind === 'toggle' ? text === 'on' : text}`);
    else if (kind === 'repeated') typed[flag] = text.split(/\s*;\s*/).filter(Boolean);
    else typed[flag] = kind === 'toggle' ? text === 'on' : text;
  }
  return set.length > 0 ? { ...typed, set } : typed;
}

/** The fields that have been given a value. */
export const filledAmong = (fields: Field[], values: Values): Field[] =>
  fields.filter((field) => Object.keys(typedOf([field], values)).length > 0);
