import { guessCodePage } from './code-pages.js';

interface Decoded {
  text: string;
  encoding: string;
}

function decodeAs(bytes: Uint8Array, encoding: string, fatal = false): Decoded {
  // Without `stream`, some Node releases decode Windows-1252 as Latin-1, which has no euro sign at 0x80.
  const text = new TextDecoder(encoding, { fatal }).decode(bytes, { stream: encoding === 'Windows-1252' });
  // Old Macs and Excel for Mac end a line with a lone carriage return.
  return { text: text.includes('\r') ? text.replace(/\r(?!\n)/g, '\n') : text, encoding };
}

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark. Undefined for other bytes. */
function decodeUnicode(bytes: Uint8Array): Decoded | undefined {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return decodeAs(bytes, 'UTF-16LE');
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return decodeAs(bytes, 'UTF-16BE');
  try {
    return decodeAs(bytes, 'UTF-8', true);
  } catch {
    return undefined;
  }
}

/** Decodes Unicode, or else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  return (decodeUnicode(bytes) ?? decodeAs(bytes, 'Windows-1252')).text;
}

/** Decodes Unicode, or else the code page that fits best. `isKnown` tells the words that such a table may have. */
export async function decodeTable(bytes: Uint8Array, isKnown: (cell: string) => boolean): Promise<Decoded> {
  return decodeUnicode(bytes) ?? decodeAs(bytes, await guessCodePage(bytes, isKnown));
}
