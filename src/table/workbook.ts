import { InputError } from '../core/errors.js';
import { checkLimit, LIMITS, tooLarge } from '../core/size-limits.js';
import { cleanText, makeSheet, StoredRows, type Cell, type Row, type Sheet } from './sheet.js';

const MOST_PARTS = 10_000;
/** Excel's own limit. */
const MOST_ROWS = 2 ** 20;

/** The sheets of an xlsx workbook that hold anything, by name. */
export async function workbookSheets(file: string, bytes: Uint8Array): Promise<Map<string, Sheet>> {
  const sheets = new Map<string, Sheet>();
  for (const { sheet, data } of await parseWorkbook(file, bytes)) {
    const rows: Row[] = [];
    data.forEach((values, index) => {
      const cells = values.map(toCell);
      if (cells.some((cell) => cell !== '')) rows.push({ line: index + 1, cells });
    });
    if (rows.length > 0)
      sheets.set(
        String(sheet),
        makeSheet({ file, name: String(sheet) }, (margin) => new StoredRows(rows, margin)),
      );
  }
  return sheets;
}

/**
 * Parses a workbook. read-excel-file checks no sizes, so the parts are unpacked and measured here, then zipped for it.
 */
async function parseWorkbook(file: string, bytes: Uint8Array): Promise<{ sheet: string; data: unknown[][] }[]> {
  const [{ unzipSync, zipSync }, { default: readWorkbook }] = await Promise.all([
    import('fflate'),
    import('read-excel-file/universal'),
  ]);
  try {
    let count = 0;
    let size = 0;
    const parts = unzipSync(bytes, {
      // A part is unpacked into a buffer of its declared size, which never grows.
      filter: (part) => {
        checkLimit(++count, MOST_PARTS, 'parts of a workbook', 'Save the one sheet by itself', { file });
        if (!/\.(xml|rels)$/.test(part.name)) return false;
        size += Math.max(part.originalSize, part.size);
        if (size > LIMITS.fileBytes) throw tooLarge(file);
        return true;
      },
    });
    const cells = Object.values(parts).reduce((total, part) => total + cellCount(file, part), 0);
    checkLimit(cells, LIMITS.prices, 'cells', 'Delete stray cells far from the table', { file });
    return await readWorkbook(new Blob([zipSync(parts, { level: 0 }) as Uint8Array<ArrayBuffer>]));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError({
      file,
      cause: 'this is a damaged workbook, or a zip archive of another kind',
      fix: 'Unpack it, or save the table as xlsx or CSV',
    });
  }
}

/** Rows × columns up to a part's farthest cell, all of which the reader would fill in. */
function cellCount(file: string, part: Uint8Array): number {
  const xml = new TextDecoder().decode(part);
  let rows = 0;
  let columns = 0;
  for (const [tag] of xml.matchAll(/<(?:\w{1,32}:)?(?:row|c)\s[^<>]*/g)) {
    const [, letters, digits] = /\sr\s*=\s*["']([A-Z]*)([^"']*)/.exec(tag) ?? ['', '', '0'];
    checkLimit(Number(digits), MOST_ROWS, 'rows', 'Save the workbook again', { file });
    if (tag.endsWith('/')) continue;
    rows = Math.max(rows, Number(digits));
    columns = Math.max(
      columns,
      [...letters].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0),
    );
  }
  return rows * columns;
}

function toCell(value: unknown): Cell {
  if (typeof value === 'number') return value;
  if (!(value instanceof Date)) return cleanText(String(value ?? ''));
  // Midnight may be stored as a fraction that falls just short of it.
  const written = new Date(value.getTime() + 500).toJSON();
  if (!written) return 'invalid date';
  const [date, time] = [written.slice(0, 10), written.slice(11, 19)];
  // A time without a date falls on the day from which the workbook counts.
  if (date < '1900-01-02' || date === '1904-01-01') return time;
  return time === '00:00:00' ? date : `${date} ${time}`;
}
