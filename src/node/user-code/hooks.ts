// Module hooks that load users' ansätze and solvers. Node runs them on their own thread, and they touch only URLs with USER_MARK.
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import { extname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { transform } from 'sucrase';
import { messageOf } from '../../core/errors.js';
import { readText } from '../files.js';
import { USER_MARK, existingForm, isCommonJs, MODULE_EXTENSIONS, type ModuleTexts } from './module-files.js';

const isMarked = (url: string): boolean => url.startsWith('file:') && url.includes(USER_MARK);

/** Node gives no line for a fault in loading a module, so this writes one into the stack. */
function atLine(error: Error, url: string, line: number): Error {
  return Object.assign(error, { stack: `${error.name}\n    at ${url}:${line}` });
}

let inbox: MessagePort;
/** The texts of the modules that load from a snapshot, by the query on their URLs. */
const textsByMark = new Map<string, ModuleTexts>();

export const initialize: InitializeHook<MessagePort> = (port) => void (inbox = port);

/** A module as its snapshot has it. The texts are sent before the import begins, so they are waiting here. */
function heldModule(url: string): ModuleTexts[string] | undefined {
  for (let sent; (sent = receiveMessageOnPort(inbox));) textsByMark.set(sent.message[0], sent.message[1]);
  return isMarked(url) ? textsByMark.get(new URL(url).search)?.[fileURLToPath(url)] : undefined;
}

export const resolve: ResolveHook = async (specifier, context, next) => {
  const { parentURL = '' } = context;
  if (heldModule(specifier)) return { url: specifier, shortCircuit: true };
  if (!isMarked(parentURL)) return next(specifier, context);
  const { imports = {} } = heldModule(parentURL) ?? {};
  if (Object.hasOwn(imports, specifier))
    return { url: pathToFileURL(imports[specifier]).href + new URL(parentURL).search, shortCircuit: true };
  try {
    if (!specifier.startsWith('.')) return await next(specifier, context);
    const { url, ...rest } = await next(existingForm(specifier, parentURL), context);
    return { ...rest, url: MODULE_EXTENSIONS.includes(extname(url)) ? url + new URL(parentURL).search : url };
  } catch (error) {
    // The file may lie outside any project that has installed this package.
    if (/^tensorfolio(?:\/|$)/.test(specifier)) return next(specifier, { ...context, parentURL: import.meta.url });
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
  const source = heldModule(url)?.text ?? (await readText(file));
  if (extname(file) === '.json') return { format: 'json', source, shortCircuit: true };
  if (isCommonJs(file, source)) return next(url, context);
  return { format: 'module', source: withoutTypes(source, url, file.endsWith('ts')), shortCircuit: true };
};
