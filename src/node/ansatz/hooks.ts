// Module hooks that load ansatz files. Node runs them on their own thread, and they touch only URLs with ANSATZ_MARK.
import { existsSync } from 'node:fs';
import type { LoadHook, ResolveHook } from 'node:module';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';
import { transform } from 'sucrase';
import { messageOf } from '../../core/errors.js';
import { readText } from '../files.js';
import { ANSATZ_MARK, MODULE_EXTENSIONS } from './import-module.js';

const isMarked = (url: string): boolean => url.startsWith('file:') && url.includes(ANSATZ_MARK);

/** Node gives no line for a fault in loading a module, so this writes one into the stack. */
function atLine(error: Error, url: string, line: number): Error {
  return Object.assign(error, { stack: `${error.name}\n    at ${url}:${line}` });
}

/** TypeScript lets `./a.js` or `./a` stand for `./a.ts`. */
function existingForm(specifier: string, parent: string): string {
  const forms = [specifier, specifier.replace(/js$/, 'ts'), `${specifier}.ts`];
  return forms.find((form) => existsSync(new URL(form, parent))) ?? specifier;
}

export const resolve: ResolveHook = async (specifier, context, next) => {
  const { parentURL = '' } = context;
  if (!isMarked(parentURL)) return next(specifier, context);
  try {
    if (!specifier.startsWith('.')) return await next(specifier, context);
    const { url, ...rest } = await next(existingForm(specifier, parentURL), context);
    return { ...rest, url: MODULE_EXTENSIONS.includes(extname(url)) ? url + new URL(parentURL).search : url };
  } catch (error) {
    // The file may lie outside any project that has installed this package.
    if (specifier === 'tensorfolio') return next(specifier, { ...context, parentURL: import.meta.url });
    const lines = (await readText(fileURLToPath(parentURL))).split('\n');
    const line = lines.findIndex((text) => text.includes(`'${specifier}'`) || text.includes(`"${specifier}"`));
    throw line < 0 ? error : atLine(new Error(messageOf(error)), parentURL, line + 1);
  }
};

/** Strips TypeScript's types without moving any line, and throws a syntax error with its line if there is one. */
function withoutTypes(source: string, url: string, typed: boolean): string {
  try {
    const stripped = typed ? transform(source, { transforms: ['typescript'], disableESTransforms: true }).code : source;
    // Sucrase lets some faults pass, such as a name declared twice. V8 gives their line in a script, not in a module.
    const script = transform(stripped, { transforms: ['imports'], disableESTransforms: true }).code;
    new Script(`async () => {${script.replace(/^#!/, '//').replaceAll('import.meta', 'import_meta')}\n}`);
    return stripped;
  } catch (error) {
    const { loc, stack } = error as Error & { loc?: { line: number } };
    const line = loc?.line ?? Number(/:(\d+)\n/.exec(stack ?? '')?.[1] ?? 1);
    throw atLine(new SyntaxError(messageOf(error).replace(/ \(\d+:\d+\)$/, '')), url, line);
  }
}

export const load: LoadHook = async (url, context, next) => {
  if (!isMarked(url)) return next(url, context);
  const file = fileURLToPath(url);
  const source = await readText(file);
  const isCommonJs = extname(file) === '.js' && /\bexports\b/.test(source) && !/^\s*(import|export)\b/m.test(source);
  if (isCommonJs) return next(url, context);
  return { format: 'module', source: withoutTypes(source, url, file.endsWith('ts')), shortCircuit: true };
};
