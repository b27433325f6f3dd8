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

/** Decodes text, and turns a lone carriage return, which old Macs and Excel for Mac write, into a newline. */
export function decodeText(bytes: Uint8Array): string {
  return decode(bytes).replace(/\r(?!\n)/g, '\n');
}

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}
