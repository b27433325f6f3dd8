// What users rely on, as lists of words. Each release's folder holds what these functions gave for it, less what an
// earlier release had.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';

export const RELEASES = ['266ed81', '9125267'];

export const pinned = (release: string, name: string) =>
  parse(readFileSync(new URL(`${release}/${name}.yaml`, import.meta.url), 'utf8'));

export const words = (text: string | null) => text?.trim().split(/\s+/) ?? [];

/** The words of a pinned list that are no longer in `present`. A word may be added, and never removed. */
export const missing = (list: string | null, present: string[]) =>
  words(list).filter((word) => !present.includes(word));

/** A word for each argument, each spelling of a flag and each choice: `1:<argument>`, `--json`, `--form=<value>`, `--form=paper`. */
export function commandWords({ registeredArguments, options }): string[] {
  const shape = (name, { required, variadic }) => (required ? `<${name}>` : `[${name}]`) + (variadic ? '...' : '');
  const operands = registeredArguments.map((operand, k) => `${k + 1}:${shape('argument', operand)}`);
  const flags = options.flatMap((option) =>
    [option.short, option.long]
      .filter(Boolean)
      .flatMap((flag) =>
        option.required || option.optional
          ? [shape('value', option), ...(option.argChoices ?? [])].map((value) => `${flag}=${value}`)
          : [flag],
      ),
  );
  return [...operands, ...flags];
}

/** A word for each of a solver's options and each choice: `form`, `form=budget`. */
export function solverWords({ options }): string[] {
  return options.flatMap(({ name, choices = [] }) => [name, ...choices.map((choice) => `${name}=${choice}`)]);
}

/** The path of every key in a JSON value, with `[]` for any entry of a list: `points`, `points[].risk`. */
export function keyPaths(value: unknown, path = ''): string[] {
  if (Array.isArray(value)) return [...new Set(value.flatMap((entry) => keyPaths(entry, `${path}[]`)))];
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => {
    const own = `${path}${path && '.'}${key.replaceAll(' ', '_')}`;
    return [own, ...keyPaths(inner, own)];
  });
}

/** The content of every JSON file in a folder. */
export const jsonIn = (folder: string) =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.json'))
    .map((name) => JSON.parse(readFileSync(join(folder, name), 'utf8')));
