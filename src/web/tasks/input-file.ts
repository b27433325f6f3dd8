// The files that were given to the page, as the readers take them.
import { InputError } from '../../core/errors.js';
import type { InputFile } from '../../core/input-file.js';
import { collected, damagedGzip, isGzip } from '../../core/packed.js';
import { LIMITS, tooLarge } from '../../core/size-limits.js';
import { decompressXz, isXz } from '../../core/xz.js';
import { tablesAmong } from '../../market/read/folders.js';
import { pathOf, type Given } from '../settings/files.js';

const inflated = (members: Uint8Array[], file: string): Promise<Uint8Array> =>
  collected(members, (packed) => packed.pipeThrough(new DecompressionStream('gzip')), file);

/** The members of a gzip file. Joining files with `cat` gives several, and the browser's decoder takes only one. */
async function membersOf(bytes: Uint8Array, file: string): Promise<Uint8Array[]> {
  const { Gunzip } = await import('fflate');
  const starts = [0];
  let size = 0;
  const finder = new Gunzip((chunk) => {
    if ((size += chunk.length) > LIMITS.fileBytes) throw tooLarge(file);
  });
  finder.onmember = (start) => starts.push(start);
  const step = 2 ** 16;
  for (let at = 0; at < bytes.length; at += step) finder.push(bytes.subarray(at, at + step), at + step >= bytes.length);
  return starts.map((start, k) => bytes.subarray(start, starts[k + 1]));
}

async function gunzip(bytes: Uint8Array, file: string): Promise<Uint8Array> {
  const unlessTooLarge = (error: unknown): void => {
    if (error instanceof InputError) throw error;
  };
  const content =
    (await inflated([bytes], file).catch(unlessTooLarge)) ??
    (await membersOf(bytes, file)
      .then((members) => inflated(members, file))
      .catch(unlessTooLarge));
  if (!content) throw damagedGzip(file);
  return content;
}

async function read(blob: Blob, file: string): Promise<Uint8Array> {
  try {
    return new Uint8Array(await blob.arrayBuffer());
  } catch {
    throw new InputError({
      file,
      cause: 'cannot be read: it has changed or moved since it was chosen',
      fix: 'Choose it again',
    });
  }
}

function inputFile(file: File, path: string): InputFile {
  return {
    path,
    async bytes() {
      if (file.size > LIMITS.fileBytes) throw tooLarge(path);
      const bytes = await read(file, path);
      return isXz(bytes) ? decompressXz(bytes, path) : isGzip(bytes) ? gunzip(bytes, path) : bytes;
    },
  };
}

/** A file, or the tables in a folder, each with its path. */
function tablesOf(given: Given): [File, path: string][] {
  const [{ content }, path] = [given, pathOf(given)];
  if (!Array.isArray(content)) return [[content, path]];
  const byName = new Map(content.map((file) => [file.name, file]));
  return tablesAmong([...byName.keys()], path).map((name) => [byName.get(name)!, `${path}/${name}`]);
}

export const inputFiles = (given: Given): InputFile[] => tablesOf(given).map((table) => inputFile(...table));

/** Refuses files that the browser knows to have changed on disk, so that what was read earlier does not pass for them. */
export async function checkUnchanged(given: Given[]): Promise<void> {
  await Promise.all(given.flatMap(tablesOf).map(([file, path]) => read(file.slice(0, 1), path)));
}
