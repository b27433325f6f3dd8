// A user's module and the local files that it uses, as they were at one moment. Packages are not followed.
import { AsyncLocalStorage } from 'node:async_hooks';
import { createHash } from 'node:crypto';
import { readdirSync, realpathSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, extname, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { readBytes, readText } from '../files.js';
import { existingForm, isCommonJs, MODULE_EXTENSIONS, type ModuleTexts } from './module-files.js';

/** Plain data, which can go to another thread. */
export interface Snapshot {
  /** The module's path as options give it, and with its links resolved. */
  file: string;
  path: string;
  /** A module's text, or the digest of a program. */
  text: string;
  /** The ES modules and the JSON that they import. These run from here, whatever becomes of their files. */
  modules: ModuleTexts;
  /** The digest of each file that Node or the code reads for itself, such as CommonJS and data. */
  watched: Record<string, string>;
  /** The digest of every file but the module itself, in the order in which they are named. */
  dependencies: string[];
  /** False if the code works out the name of a file as it runs, so that some file may be missing here. */
  isComplete: boolean;
}

const IMPORT = /\b(from|import|require)\s*\(?\s*(['"`])([^'"`\n]+)\2/g;
const COMPUTED_IMPORT = /\b(?:import|require)\s*\((?!\s*(['"`])[^'"`$\n]+\1\s*[,)])/;
const LOCAL = /^(?:\.|\/|file:)/;
const READ = /\b(?:readFile(?:Sync)?|createReadStream|openSync)\s*\(/g;
const WRITING_LINE = /^.*\b(?:write|append|copy)File(?:Sync)?\s*\(.*$/gm;
const LITERAL = /(['"`])([^'"`\n]+)\1/g;

const digestOf = (content: string | Uint8Array): string => createHash('sha256').update(content).digest('hex');

/** The real path of what `find` gives, if that is a file. */
function fileAt(find: () => string): string | undefined {
  try {
    const path = realpathSync(find());
    return statSync(path).isFile() ? path : undefined;
  } catch {
    return undefined;
  }
}

/** The local files that a module imports. One that is missing is left for the loader, which names its line. */
function importsIn(text: string, path: string): { specifier: string; target: string; isRequired: boolean }[] {
  const url = pathToFileURL(path);
  return [...text.matchAll(IMPORT)].flatMap(([, keyword, , specifier]) => {
    if (!LOCAL.test(specifier)) return [];
    const isRequired = keyword === 'require';
    const target = fileAt(() =>
      isRequired ? createRequire(url).resolve(specifier) : fileURLToPath(new URL(existingForm(specifier, url), url)),
    );
    return target ? [{ specifier, target, isRequired }] : [];
  });
}

/** For each text in a module that names a file, beside the module or in the working folder: the files it may mean. */
function dataNamedIn(text: string, path: string): string[][] {
  const literals = [...text.replace(IMPORT, '').replace(WRITING_LINE, '').matchAll(LITERAL)];
  return literals
    .map(([, , name]) => [dirname(path), '.'].flatMap((folder) => fileAt(() => resolve(folder, name)) ?? []))
    .filter(({ length }) => length > 0);
}

/** Reads a module, and the files that its text names, and so on through the modules among those. */
export async function takeSnapshot(file: string): Promise<Snapshot> {
  const text = await readText(file);
  const root = realpathSync(file);
  const snapshot: Snapshot = { file, path: root, text, modules: {}, watched: {}, dependencies: [], isComplete: true };
  const watch = async (path: string): Promise<void> => {
    snapshot.watched[path] = digestOf(await readBytes(path));
    if (path !== root) snapshot.dependencies.push(snapshot.watched[path]);
  };
  const visit = async (path: string, code: string, mayBeHeld: boolean): Promise<void> => {
    const isHeld = mayBeHeld && [...MODULE_EXTENSIONS, '.json'].includes(extname(path)) && !isCommonJs(path, code);
    if (isHeld ? path in snapshot.modules : path in snapshot.watched) return;
    if (isHeld) snapshot.modules[path] = { text: code, imports: {} };
    else await watch(path);
    if (isHeld && path !== root) snapshot.dependencies.push(digestOf(code));
    if (extname(path) === '.json') return;

    for (const { specifier, target, isRequired } of importsIn(code, path)) {
      const isMarked = isHeld && !isRequired && specifier.startsWith('.');
      await visit(target, await readText(target), isMarked);
      if (isMarked && target in snapshot.modules) snapshot.modules[path].imports[specifier] = target;
    }
    const reads = code.match(READ)?.length ?? 0;
    const named = reads > 0 ? dataNamedIn(code, path) : [];
    for (const data of new Set(named.flat())) await watch(data);
    if (named.length < reads || COMPUTED_IMPORT.test(code)) snapshot.isComplete = false;
  };
  await visit(root, text, true);
  return snapshot;
}

/**
 * A program reads its own files, so they can only be watched. They are the program itself and, for a script, the files of
 * its kind beside it that it mentions, which it may import.
 */
export async function watchProgram(file: string): Promise<Snapshot> {
  const [path, ending] = [realpathSync(file), extname(file)];
  const beside = ending ? readdirSync(dirname(path)).filter((name) => extname(name) === ending) : [];
  const watched: Record<string, string> = {};
  const paths = new Set([path]);
  for (const each of paths) {
    const bytes = await readBytes(each);
    watched[each] = digestOf(bytes);
    const words = new Set(beside.length > 1 ? new TextDecoder().decode(bytes).match(/[\w-]+/g) : []);
    const mentioned = beside.filter((name) => words.has(basename(name, ending))).sort();
    for (const name of mentioned) paths.add(fileAt(() => resolve(dirname(path), name)) ?? path);
  }
  const [text, ...dependencies] = Object.values(watched);
  return { file, path, text, modules: {}, watched, dependencies, isComplete: true };
}

/** Node keeps the CommonJS that it has loaded, so a file that this thread once saw changed stays in doubt. */
const changed = new Set<string>();

/** A watched file that is, or has been, no longer as in its snapshot. */
export async function changedFile(snapshots: Snapshot[]): Promise<string | undefined> {
  for (const [path, digest] of snapshots.flatMap(({ watched }) => Object.entries(watched))) {
    if (digest !== (await readBytes(path).then(digestOf, () => undefined))) changed.add(path);
    if (changed.has(path)) return path;
  }
  return undefined;
}

const inForce = new AsyncLocalStorage<Snapshot[]>();

/** Does some work during which these modules load from their snapshots. */
export const withSnapshots = <T>(snapshots: Snapshot[], work: () => T): T =>
  snapshots.length > 0 ? inForce.run(snapshots, work) : work();

export const snapshotOf = (file: string): Snapshot | undefined =>
  inForce.getStore()?.find((snapshot) => snapshot.file === file);
