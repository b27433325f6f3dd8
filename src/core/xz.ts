import { InputError } from './errors.js';
import { collected } from './packed.js';

const OPENING = [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0];
const CLOSING = [0x59, 0x5a];

const standsAt = (bytes: Uint8Array, mark: number[], at: number): boolean =>
  mark.every((byte, k) => bytes[at + k] === byte);

export const isXz = (bytes: Uint8Array): boolean => standsAt(bytes, OPENING, 0);

/** The content of an xz file, within the limit on a file's size. `file` is named in errors. */
export async function decompressXz(bytes: Uint8Array, file: string): Promise<Uint8Array> {
  const { XzReadableStream } = (await import('xz-decompress')).default;
  try {
    const streams = [...streamsOf(bytes, file)];
    return await collected(streams, (stream) => new XzReadableStream(stream), file);
  } catch (error) {
    throw error instanceof InputError ? error : unreadable(file);
  }
}

/** An xz file may hold several streams, with zeros after each. The decoder would read the first and ignore the rest. */
function* streamsOf(bytes: Uint8Array, file: string): Generator<Uint8Array> {
  for (let start = 0; start < bytes.length;) {
    let found = start;
    do found = bytes.indexOf(OPENING[0], found + 1);
    while (found >= 0 && !standsAt(bytes, OPENING, found));
    const next = found < 0 ? bytes.length : found;
    const end = start + bytes.subarray(start, next).findLastIndex(Boolean) + 1;
    if (!standsAt(bytes, CLOSING, end - CLOSING.length)) throw unreadable(file);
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
