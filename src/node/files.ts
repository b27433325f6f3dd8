import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdir, open, readFile, rename, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { InputError, messageOf } from '../core/errors.js';
import type { InputFile } from '../core/input-file.js';
import { damagedGzip, isGzip } from '../core/packed.js';
import { LIMITS, tooLarge } from '../core/size-limits.js';
import { decodeText } from '../table/text-encoding.js';
import { decompressXz, isXz } from '../core/xz.js';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is a file',
  EEXIST: 'a part of the path is a file',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
};

/** A failed file operation as an input error. */
export function fileError(file: string, action: 'read' | 'written', error: unknown): InputError {
  if (error instanceof InputError) return error;
  const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
  return new InputError({ file, cause: `cannot be ${action}: ${reason}`, fix: 'Check the path' });
}

export async function isFolder(path: string): Promise<boolean> {
  return stat(path).then(
    (entry) => entry.isDirectory(),
    () => false,
  );
}

/** A file's bytes, decompressed if they are gzip or xz. */
export async function readBytes(file: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  try {
    const entry = await stat(file);
    if (entry.size > LIMITS.fileBytes) throw tooLarge(file);
    if (entry.isFile() && entry.size > 0) return decompress(await readFile(file), file);
    // A pipe has no size, so the bytes are counted too.
    let size = 0;
    for await (const chunk of createReadStream(file, { highWaterMark: 2 ** 20 })) {
      if ((size += chunk.length) > LIMITS.fileBytes) throw tooLarge(file);
      chunks.push(chunk);
    }
  } catch (error) {
    throw fileError(file, 'read', error);
  }
  return decompress(Buffer.concat(chunks), file);
}

export async function decompress(bytes: Buffer, file: string): Promise<Buffer> {
  if (isXz(bytes)) return Buffer.from((await decompressXz(bytes, file)).buffer);
  if (!isGzip(bytes)) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.fileBytes });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(file);
    throw damagedGzip(file);
  }
}

export async function readText(file: string): Promise<string> {
  return decodeText(await readBytes(file));
}

/** Writes a whole file or leaves the old one: the content goes to a temporary file, which is then renamed. */
export async function writeAtomically(
  file: string,
  content: string | Uint8Array | Iterable<string | Uint8Array>,
  signal?: AbortSignal,
): Promise<void> {
  const draft = `${file}.${randomUUID()}.tmp`;
  try {
    await mkdir(dirname(file), { recursive: true });
    const handle = await open(draft, 'wx');
    try {
      const chunks = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
      for (const chunk of chunks) await handle.writeFile(chunk, { signal });
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(draft, file);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw signal?.aborted ? new Error(`interrupted, so ${file} was not written`) : fileError(file, 'written', error);
  }
}

export const inputFile = (path: string): InputFile => ({ path, bytes: () => readBytes(path) });
