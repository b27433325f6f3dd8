// Guesses the code page of text that is not Unicode.

/** Each code page as TextDecoder takes it and as a message shows it, the likeliest first. */
const CODE_PAGES = [
  ...['Windows-1252', 'GBK', 'Shift_JIS', 'EUC-KR', 'Big5', 'Windows-1251', 'EUC-JP', 'KOI8-R', 'IBM866'],
  ...['Windows-1250', 'Windows-1253', 'Windows-1254', 'Windows-1255', 'Windows-1256'],
];
const MULTIBYTE: Record<string, string> = {
  GB18030: 'GBK',
  Shift_JIS: 'Shift_JIS',
  'EUC-KR': 'EUC-KR',
  Big5: 'Big5',
  'EUC-JP': 'EUC-JP',
};
const MOST_CELLS = 200;
/** chardet wants more text than a header has, so it is given several copies. */
const COPIES = 6;

/** The first distinct cells that are not ASCII, with one character for each byte. */
function foreignCells(bytes: Uint8Array): string[] {
  const isBreak = (byte: number): boolean => byte < 0x20 || byte === 0x22 || byte === 0x2c || byte === 0x3b;
  const cells = new Set<string>();
  for (let at = 0, start = 0, foreign = false; at <= bytes.length && cells.size < MOST_CELLS; at++) {
    if (at < bytes.length && !isBreak(bytes[at])) foreign ||= bytes[at] > 0x7f;
    else {
      if (foreign) cells.add(String.fromCharCode(...bytes.subarray(start, Math.min(at, start + 200))));
      start = at + 1;
      foreign = false;
    }
  }
  return [...cells];
}

/** The decoded text, or undefined if the bytes are invalid or this runtime lacks the code page. */
function decoded(bytes: Uint8Array, codePage: string): string | undefined {
  try {
    return new TextDecoder(codePage, { fatal: true }).decode(bytes, { stream: true });
  } catch {
    return undefined;
  }
}

/** The likeliest code pages of text that has whole words beyond ASCII, where Western text has single letters. */
function byByteRanges(text: string): string[] {
  // Big5's common characters may end in an ASCII byte, or begin with one at which GBK has only symbols.
  const big5 = text.match(/^(?:[\xa4-\xc6][\x40-\x7e\xa1-\xfe]){2,}/gm) ?? [];
  const isBig5Only = (word: string): boolean => /^(?:[^]{2})*(?:[\xa4-\xaf]|[^][\x40-\x7e])/.test(word);
  if (2 * big5.length >= text.split('\n').length - 1 && big5.some(isBig5Only)) return ['Big5'];
  const high = text.match(/[\x80-\xff]/g) ?? [];
  const inWords = text.match(/[\x80-\xff]{3,}/g)?.join('') ?? '';
  if (2 * inWords.length < high.length) return [];
  if (high.every((byte) => byte >= '\xc0' || '\xa8\xb8'.includes(byte))) return ['Windows-1251'];
  return ['GBK', 'Shift_JIS'];
}

/**
 * The code page under which the most cells are words that the caller knows. Without any, it is the one whose common
 * characters the text uses, and at last Windows-1252.
 */
export async function guessCodePage(bytes: Uint8Array, isKnown: (cell: string) => boolean): Promise<string> {
  const text = `${foreignCells(bytes).join('\n')}\n`;
  const sample = Uint8Array.from(text.repeat(COPIES), (byte) => byte.charCodeAt(0));
  const cellsIn = (codePage: string) => decoded(sample.subarray(0, text.length), codePage)?.split(/[\n|]/);
  // A known word that has lost its letters beyond ASCII, such as "Price €", fits any code page.
  const known = CODE_PAGES.map(
    (codePage) => cellsIn(codePage)?.filter((cell) => /[^\p{ASCII}\P{L}]/u.test(cell) && isKnown(cell)).length ?? 0,
  );
  if (Math.max(...known) > 0) return CODE_PAGES[known.indexOf(Math.max(...known))];
  // chardet is CommonJS, of which a bundler that splits code keeps only the default export.
  const { analyse } = (await import('chardet')).default;
  const common = analyse(sample).flatMap(({ name, confidence }) => (confidence >= 50 && MULTIBYTE[name]) || []);
  return [...common, ...byByteRanges(text)].find(cellsIn) ?? CODE_PAGES[0];
}
