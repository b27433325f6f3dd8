import { InputError } from '../../core/errors.js';
import type { InputFile } from '../../core/input-file.js';
import { LIMITS, tooLarge } from '../../core/size-limits.js';

async function gunzip(file: File): Promise<Blob> {
  const reader = file.stream().pipeThrough(new DecompressionStream('gzip')).getReader();
  const parts: BlobPart[] = [];
  for (let size = 0; size <= LIMITS.fileBytes;) {
    const { value } = await reader.read().catch(() => {
      throw new InputError({
        file: file.name,
        cause: 'the gzip data is damaged or cut short',
        fix: 'Download or compress it again',
      });
    });
    if (!value) return new Blob(parts);
    parts.push(value);
    size += value.length;
  }
  throw tooLarge(file.name);
}

/** A file that the user gave the page, as the readers take it. */
export function inputFile(file: File): InputFile {
  const read = async (blob: Blob): Promise<Uint8Array> =>
    new Uint8Array(
      await blob.arrayBuffer().catch(() => {
        throw new InputError({
          file: file.name,
          cause: 'cannot be read: it is a folder, or has changed since it was chosen',
          fix: 'Choose the files again',
        });
      }),
    );
  return {
    path: file.name,
    async bytes() {
      if (file.size > LIMITS.fileBytes) throw tooLarge(file.name);
      const bytes = await read(file);
      return bytes[0] === 0x1f && bytes[1] === 0x8b ? read(await gunzip(file)) : bytes;
    },
  };
}
