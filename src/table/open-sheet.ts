import { InputError, withPlace } from '../core/errors.js';
import { listed, quoted } from '../core/wording.js';
import { delimitedSheet } from './delimited.js';
import type { TableOptions } from './options.js';
import type { Sheet } from './sheet.js';
import { decodeTable } from './text-encoding.js';
import { workbookSheets } from './workbook.js';

const EXPORT = 'Export the table as CSV or xlsx';

/** What people mistake for a table, by how its text begins. */
const OTHER_FORMATS = [
  {
    start: /^\s*<(?:!doctype|!--|\?xml|(?:html|head|body|table|meta|div)[\s>])/i,
    cause: 'this is an HTML or XML page, not a table',
    fix: 'Download the file itself, not the page that shows it',
  },
  {
    start: /^\s*\{[^]*"tensorfolio\.problem"/,
    cause: 'this is a problem file, not a table',
    fix: 'Give it to `tensorfolio solve`',
  },
  { start: /^\s*(?:\{\s*"|\[\s*[[{])/, cause: 'this is JSON, not a table', fix: EXPORT },
  { start: /^%PDF/, cause: 'this is a PDF document, not a table', fix: EXPORT },
  { start: /^ÐÏ.à/, cause: 'this is an old xls workbook, or one with a password', fix: EXPORT },
  { start: /\0/, cause: 'this is binary data, not a table', fix: EXPORT },
];

interface SheetOptions extends TableOptions {
  /** The flag that names a sheet of this file, for messages. */
  sheetFlag?: string;
  /** Whether a cell is a heading that such a table may have. It helps to tell the encoding of a short file. */
  isHeading?: (cell: string) => boolean;
}

/**
 * Opens a text table or a workbook, and hands it to `interpret`.
 * Of a workbook's sheets it takes the one named, or else the first that `interpret` does not refuse.
 */
export async function openSheet<T>(
  file: string,
  bytes: Uint8Array,
  { sheetFlag = '--sheet', ...options }: SheetOptions,
  interpret: (sheet: Sheet) => T,
): Promise<T> {
  if (String.fromCharCode(...bytes.subarray(0, 4)) !== 'PK\x03\x04')
    return interpret(await textSheet(file, bytes, options));

  const sheets = await workbookSheets(file, bytes);
  const names = listed([...sheets.keys()].map(quoted));
  if (sheets.size === 0) throw emptyFile(file);
  let refusal: InputError | undefined;
  for (const [name, sheet] of sheets) {
    if (options.sheet !== undefined && options.sheet.trim().toLowerCase() !== name.trim().toLowerCase()) continue;
    try {
      const result = interpret(sheet);
      if (options.sheet === undefined && sheets.size > 1)
        options.onWarning?.(`${file}: read the sheet ${quoted(name)} of ${names}. Choose another with ${sheetFlag}.`);
      return result;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusal ??= sheets.size > 1 ? withPlace(error, { path: `sheet ${quoted(name)}` }) : error;
    }
  }
  throw (
    refusal ??
    new InputError({
      file,
      cause: `there is no filled sheet named ${quoted(options.sheet ?? '')}`,
      fix: `Give ${sheetFlag} one of ${names}`,
    })
  );
}

async function textSheet(
  file: string,
  bytes: Uint8Array,
  { isHeading = () => false, onWarning }: SheetOptions,
): Promise<Sheet> {
  const { text, encoding } = await decodeTable(bytes, isHeading);
  // A guessed code page would garble the signatures of binary formats.
  const opening = encoding.startsWith('UTF') ? text.slice(0, 1024) : String.fromCharCode(...bytes.subarray(0, 1024));
  const other = OTHER_FORMATS.find(({ start }) => start.test(opening));
  if (other) throw new InputError({ file, cause: other.cause, fix: other.fix });
  const sheet = delimitedSheet(file, text, encoding);
  if (sheet.head.length === 0) throw emptyFile(file);
  if (!encoding.startsWith('UTF'))
    onWarning?.(`${file}: the text is not UTF-8 and was read as ${encoding}. If names look wrong, save it as UTF-8.`);
  return sheet;
}

function emptyFile(file: string): InputError {
  return new InputError({ file, cause: 'the file is empty', fix: 'Download or export it again' });
}
