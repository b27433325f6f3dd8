// What the loader of users' modules, its hooks and a snapshot must agree on.
import { existsSync } from 'node:fs';
import { extname } from 'node:path';

export const MODULE_EXTENSIONS = ['.mjs', '.js', '.ts', '.mts'];

/** The query on the URL of a user's module, and of the modules that it imports by relative paths. */
export const USER_MARK = '?tensorfolio-module=';

/** Modules to load from memory, by their real paths: the text of each, and the path behind each of its imports. */
export type ModuleTexts = Record<string, { text: string; imports: Record<string, string> }>;

/** TypeScript lets `./a.js` or `./a` stand for `./a.ts`. */
export function existingForm(specifier: string, parent: string | URL): string {
  const forms = [specifier, specifier.replace(/js$/, 'ts'), `${specifier}.ts`];
  return forms.find((form) => existsSync(new URL(form, parent))) ?? specifier;
}

export function isCommonJs(file: string, text: string): boolean {
  return extname(file) === '.js' && /\bexports\b/.test(text) && !/^\s*(import|export)\b/m.test(text);
}
