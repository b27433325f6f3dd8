// What the readers of compressed files share.
import { InputError } from './errors.js';
import { LIMITS, tooLarge } from './size-limits.js';

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

export const damagedGzip = (file: string): InputError =>
  new InputError({ file, cause: 'the gzip data is damaged or cut short', fix: 'Download or compress it again' });

type Bytes = Uint8Array<ArrayBuffer>;

/** The content of some compressed parts, one after another, within the limit on a file's size. */
export async function collected(
  parts: Uint8Array[],
  decode: (packed: ReadableStream<Bytes>) => ReadableStream<Uint8Array>,
  file: string,
): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (const part of parts) {
    const reader = decode(new Blob([part as Bytes]).stream()).getReader();
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      chunks.push(chunk.value);
      if ((size += chunk.value.length) <= LIMITS.fileBytes) continue;
      // The decoder of xz does one stream at a time, and would wait for this one for ever.
      await reader.cancel();
      throw tooLarge(file);
    }
  }
  return new Uint8Array(await new Blob(chunks as Bytes[]).arrayBuffer());
}
