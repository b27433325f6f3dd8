import { randomUUID } from 'node:crypto';
import { realpath } from 'node:fs/promises';
import nodeModule from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Ansatz } from '../../circuit/ansatz.js';
import { InputError, messageOf, withPlace, type Place } from '../../core/errors.js';
import { builtFile } from '../built-files.js';

export const MODULE_EXTENSIONS = ['.mjs', '.js', '.ts', '.mts'];

/** The query on the URL of an ansatz module, and of the modules that it imports by relative paths. */
export const ANSATZ_MARK = '?tensorfolio-ansatz=';

const MARKED_FRAME = /(file:\S+)\?tensorfolio-ansatz=[\w-]+:(\d+)/;

let hooksRegistered = false;

async function importMarked(path: string): Promise<Record<string, unknown>> {
  if (!hooksRegistered) nodeModule.register(builtFile('node/ansatz/hooks.js'));
  hooksRegistered = true;
  // A new URL each time, so that an edited file is read afresh.
  const url = pathToFileURL(path).href + ANSATZ_MARK + randomUUID();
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

/** The default export of a JavaScript or TypeScript module, with whatever it throws made an input error. */
export async function importAnsatz(file: string, text: string): Promise<Ansatz> {
  const path = await realpath(file);
  const exportLine = Math.max(1, text.split('\n').findLastIndex((line) => /^\s*export\b/.test(line)) + 1);
  const atExport = { file, line: exportLine };
  const explained = (error: unknown): InputError => {
    const place = placeOf(error, file, path) ?? atExport;
    if (error instanceof InputError) return withPlace(error, place);
    const cause = messageOf(error).split('\n')[0].replace(/\.$/, '');
    return new InputError({ ...place, cause, fix: 'Correct the ansatz' });
  };

  const { default: ansatz } = await importMarked(path).catch((error) => Promise.reject(explained(error)));
  if (typeof ansatz !== 'function') {
    throw new InputError({
      ...atExport,
      cause: ansatz === undefined ? 'there is no default export' : 'the default export is not a function',
      fix: 'Write "export default (circuit, context) => { … }"',
    });
  }
  return (circuit, context) => {
    let returned: unknown;
    try {
      returned = ansatz(circuit, context);
    } catch (error) {
      throw explained(error);
    }
    if (!(returned instanceof Promise)) return;
    returned.catch(() => undefined);
    throw new InputError({ ...atExport, cause: 'the ansatz returns a promise', fix: 'Add the gates without async' });
  };
}
