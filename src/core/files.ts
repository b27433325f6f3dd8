import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdir, open, rename, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { InputError, messageOf } from './errors.js';
import { LIMITS } from './limits.js';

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

export function tooLarge(file: string): InputError {
  return new InputError({
    file,
    cause: `holds more than the limit of ${LIMITS.fileBytes / 2 ** 20} MiB, uncompressed`,
    fix: 'Split the file, or leave out what is not needed',
  });
}

/** A file's bytes, decompressed if they are gzip. */
export async function readBytes(file: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  try {
    if ((await stat(file)).size > LIMITS.fileBytes) throw tooLarge(file);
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

export function decompress(bytes: Buffer, file: string): Buffer {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.fileBytes });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(file);
    throw new InputError({
      file,
      cause: 'the gzip data is damaged or cut short',
      fix: 'Download or compress it again',
    });
  }
}

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark; other bytes are taken as Windows-1252. */
function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0))
    return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0))
    return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Without `stream`, some Node releases decode Latin-1 instead, which has no euro sign at 0x80.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true });
  }
}

/** Old Macs, and Excel on new ones, end a line with a carriage return alone. */
export function decodeText(bytes: Uint8Array): string {
  return decode(bytes).replace(/\r(?!\n)/g, '\n');
}

export async function readText(file: string): Promise<string> {
  return decodeText(await readBytes(file));
}

/** Writes a whole file or leaves the old one: the content goes to a neighbour, which is then renamed. */
export async function writeAtomically(
  file: string,
  content: string | Uint8Array | Iterable<string>,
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
