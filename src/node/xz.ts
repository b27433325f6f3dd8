import { InputError } from '../core/errors.js';
import { LIMITS, tooLarge } from '../core/size-limits.js';

const OPENING = Buffer.from('\xfd7zXZ\0', 'latin1');
const CLOSING = Buffer.from('YZ');

export const isXz = (bytes: Buffer): boolean => OPENING.equals(bytes.subarray(0, OPENING.length));

/** The content of an xz file, within the limit on a file's size. `file` is named in errors. */
export async function decompressXz(bytes: Buffer, file: string): Promise<Buffer> {
  const { XzReadableStream } = (await import('xz-decompress')).default;
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for (const stream of streamsOf(bytes, file)) {
      const decoded = new XzReadableStream(new Blob([stream as Buffer<ArrayBuffer>]).stream());
      for await (const chunk of decoded as ReadableStream<Uint8Array> & AsyncIterable<Uint8Array>) {
        if ((size += chunk.length) > LIMITS.fileBytes) throw tooLarge(file);
        chunks.push(chunk);
      }
    }
  } catch (error) {
    throw error instanceof InputError ? error : unreadable(file);
  }
  return Buffer.concat(chunks);
}

/** An xz file may hold several streams, with zeros after each. The decoder would read the first and ignore the rest. */
function* streamsOf(bytes: Buffer, file: string): Generator<Buffer> {
  for (let start = 0; start < bytes.length;) {
    const found = bytes.indexOf(OPENING, start + 1);
    const next = found < 0 ? bytes.length : found;
    const end = start + bytes.subarray(start, next).findLastIndex(Boolean) + 1;
    if (!CLOSING.equals(bytes.subarray(end - CLOSING.length, end))) throw unreadable(file);
    yield bytes.subarray(start, end);
    start = next;
  }
}

const unreadable = (file: string): InputError =>
  new InputError({
    file,
    cause: 'the xz data is damaged or cut short, or was compressed with unusual options',
    fix: 'Download it again, or unpack it with "xz -d"',
  });
