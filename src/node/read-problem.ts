import { readdir } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { refuseUnknownKeys } from '../core/arguments.js';
import { InputError } from '../core/errors.js';
import { validate } from '../core/validate.js';
import { isOrLibrary, parseOrLibrary } from '../formats/or-library.js';
import {
  checkNoQuboOptions,
  parseProblemText,
  readProblemOptions,
  type ReadProblemOptions,
} from '../formats/problem-text.js';
import { readQoblib } from '../formats/qoblib-instance.js';
import type { Moments } from '../market/moments.js';
import type { Problem } from '../problems/problem.js';
import { FieldReader } from '../table/fields.js';
import { fileError, isFolder, readText } from './files.js';

async function openPart(folder: string, name: string): Promise<FieldReader> {
  const names = await readdir(folder).catch((error) => Promise.reject(fileError(folder, 'read', error)));
  const found = [name, `${name}.gz`, `${name}.xz`].find((candidate) => names.includes(candidate));
  if (found) return new FieldReader(await readText(join(folder, found)), join(folder, found));
  throw new InputError({
    file: folder,
    cause: `the folder has no ${name}, plain or as .gz or .xz, so it is not a QOBLIB instance`,
    fix: "Give an instance's folder, a problem file or a QUBO file",
  });
}

/** Reads a problem file, a QOBLIB instance folder, or a QUBO file. Files may be gzip or xz. */
export async function readProblem(path: string, options: ReadProblemOptions = {}): Promise<Problem> {
  const checked = validate(readProblemOptions, refuseUnknownKeys(options, Object.keys(readProblemOptions.shape)));
  if (!(await isFolder(path))) return parseProblemText(await readText(path), path, checked);
  checkNoQuboOptions(checked, path);
  return readQoblib({ path, name: basename(resolve(path)), open: (file) => openPart(path, file) }, checked);
}

/** An OR-Library portfolio file, or undefined if the path is something else. */
export async function readOrLibrary(path: string): Promise<Moments | undefined> {
  const text = (await isFolder(path)) ? '' : await readText(path);
  return isOrLibrary(text) ? parseOrLibrary(text, path) : undefined;
}
