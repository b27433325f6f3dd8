import { randomUUID } from 'node:crypto';
import { realpath } from 'node:fs/promises';
import nodeModule from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { InputError, messageOf, withPlace, type Place } from '../../core/errors.js';
import { builtFile } from '../built-files.js';
import { readText } from '../files.js';
import { USER_MARK, type ModuleTexts } from './module-files.js';
import { snapshotOf } from './snapshot.js';

const MARKED_FRAME = /(file:\S+)\?tensorfolio-module=[\w-]+:(\d+)/;

/** The way to the hooks, once they are registered. */
let hooks: MessagePort | undefined;

function registerHooks(): MessagePort {
  const { port1, port2 } = new MessageChannel();
  nodeModule.register(builtFile('node/user-code/hooks.js'), { data: port2, transferList: [port2] });
  return port1;
}

async function importMarked(path: string, texts?: ModuleTexts): Promise<Record<string, unknown>> {
  hooks ??= registerHooks();
  // A new URL each time, so that an edited file is read afresh.
  const mark = USER_MARK + randomUUID();
  if (texts) hooks.postMessage([mark, texts]);
  const url = pathToFileURL(path).href + mark;
  // Test runners and bundlers take over import() of a file, but leave a data URL, and what it imports, to Node.
  const relay = `export * as exported from ${JSON.stringify(url)}`;
  return (await import(`data:text/javascript,${encodeURIComponent(relay)}`)).exported;
}

/** The innermost line of the user's code in an error's stack. `path` is `file` with its links resolved. */
function placeOf(error: unknown, file: string, path: string): Place | undefined {
  const stack = String((error as Error | undefined)?.stack);
  const frame = MARKED_FRAME.exec(stack);
  if (frame) {
    const source = fileURLToPath(frame[1]);
    return { file: source === path ? file : source, line: Number(frame[2]) };
  }
  // CommonJS frames give a path.
  const line = parseInt(stack.split(`${path}:`)[1]);
  return line > 0 ? { file, line } : undefined;
}

/** A module's default export, with the line that exports it, and the way to place whatever its code throws. */
interface Imported {
  exported: unknown;
  atExport: Place;
  explained(error: unknown): InputError;
}

/** Imports a JavaScript or TypeScript module, from its snapshot if one is in force. `fix` is the remedy for its errors. */
export async function importDefault(file: string, fix: string): Promise<Imported> {
  const snapshot = snapshotOf(file);
  const text = snapshot?.text ?? (await readText(file));
  const path = snapshot?.path ?? (await realpath(file));
  const exportLine = Math.max(1, text.split('\n').findLastIndex((line) => /^\s*export\b/.test(line)) + 1);
  const atExport = { file, line: exportLine };
  const explained = (error: unknown): InputError => {
    const place = placeOf(error, file, path) ?? atExport;
    if (error instanceof InputError) return withPlace(error, place);
    const cause = messageOf(error).split('\n')[0].replace(/\.$/, '');
    return new InputError({ ...place, cause, fix });
  };

  const module = await importMarked(path, snapshot?.modules).catch((error) => Promise.reject(explained(error)));
  return { exported: module.default, atExport, explained };
}
