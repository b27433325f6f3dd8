// Tells from a file's content where it belongs.
import { InputError } from '../../core/errors.js';
import { isNotData, isTableName } from '../../market/read/folders.js';
import { ADJUSTED, CLOSE, isHeading, Vocabulary } from '../../market/read/headings.js';
import { findLayout } from '../../market/read/layout.js';
import { isValueHeading, quantityColumn } from '../../market/read/value-headings.js';
import { isDate } from '../../table/dates.js';
import { isGap, isNumber } from '../../table/numbers.js';
import { openSheet } from '../../table/open-sheet.js';
import type { Cell, Sheet } from '../../table/sheet.js';
import { decodeText } from '../../table/text-encoding.js';
import type { Language } from '../settings/examples.js';
import { PICKERS, type FileKind, type Given } from '../settings/files.js';
import { inputFiles } from './input-file.js';

/** A picker, the editor with the file's text, or nowhere, with the reason as a sentence that names the file. */
export type Sorted =
  { kind: FileKind; skipped?: string[] } | { language: Language; code: string } | { refusal: string };

const HEADINGS: [FileKind, Vocabulary][] = [
  ['fee', new Vocabulary('fee fees feerate feebps feebp commission costbps bps buy sell buyfee sellfee')],
  ['expectedReturns', new Vocabulary('expectedreturn expectedreturns return returns mu mean forecast')],
  ['weights', new Vocabulary('weight weights allocation targetweight')],
  ['groups', new Vocabulary('group groups sector industry country region assetclass class category')],
];
const FORECAST = new Vocabulary('forecast forecasts expectedreturn expectedreturns prediction horizon');
const BAR = new Vocabulary('open high low');

/** The editor takes no longer a text than this, in bytes. */
const MOST_CODE = 2 ** 20;

const isName = (cell: Cell): boolean => !isNumber(cell) && !isDate(cell) && !isGap(cell);

function hasLayout(sheet: Sheet): boolean {
  try {
    return Boolean(findLayout(sheet, {}));
  } catch {
    return false;
  }
}

/** What a table holds, and whether it has dates. The kind is undefined if neither its headings nor its shape tell. */
function kindOf(sheet: Sheet): { kind?: FileKind; isDated: boolean } {
  const rows = sheet.head.map(({ cells }) => cells).filter((cells) => cells.length > 1);
  const headings = rows
    .filter((cells) => !cells.some((cell) => isNumber(cell) || isDate(cell)))
    .slice(0, 10)
    .flat();
  const figures = rows.filter((cells) => cells.some(isNumber));
  const isDated = hasLayout(sheet) || figures.filter((cells) => cells.some(isDate)).length > figures.length / 2;
  const isHeaded = (words: Vocabulary): boolean => headings.some((cell) => words.has(cell));
  // An account names another asset in nearly every row, where a list of trades or prices repeats its few.
  const names = new Set(figures.map((cells) => cells.filter(isName).join()).filter(Boolean));
  const isAccount = names.size > (isDated ? figures.length / 2 : 0) && ![BAR, ADJUSTED].some(isHeaded);
  if (isAccount && quantityColumn(headings) >= 0) return { kind: 'holdings', isDated };
  if (isDated) return { kind: isHeaded(FORECAST) || /forecast/i.test(sheet.file) ? 'forecasts' : 'prices', isDated };
  if (figures.length > 1 && figures.every(([name]) => headings.includes(name))) return { kind: 'covariance', isDated };
  if (isHeaded(CLOSE)) return { isDated };
  const [kind] = HEADINGS.find(([, words]) => isHeaded(words)) ?? [];
  if (kind === 'weights' && /bench|index/i.test(sheet.file)) return { kind: 'benchmark', isDated };
  const isList = figures.length > 0 && figures.every((cells) => cells.length === 2 && isName(cells[0]));
  return { kind: kind ?? (isList ? 'holdings' : undefined), isDated };
}

/** A picker keeps a table that could be its own: headings may mislead, but a table has dates or it has none. */
function tableKind(sheet: Sheet, picker?: FileKind): FileKind {
  const { kind, isDated } = kindOf(sheet);
  if (!picker || !['market', 'trade'].includes(PICKERS[picker].view)) return kind ?? 'prices';
  if (picker === 'prices' || picker === 'forecasts') return isDated ? picker : (kind ?? picker);
  // A statement may date its rows, so only a history is moved.
  const isHistory = new Set(sheet.head.map(({ cells }) => cells.find(isDate))).size > 0.9 * sheet.head.length;
  return isDated && isHistory && kind !== 'holdings' ? kind! : picker;
}

function textKind(bytes: Uint8Array, name: string): Sorted | undefined {
  const opening = decodeText(bytes.subarray(0, 4096));
  const language =
    /\.qasm$/i.test(name) || /^\s*OPENQASM\b/m.test(opening)
      ? 'openqasm'
      : /\.m?js$/i.test(name)
        ? 'javascript'
        : undefined;
  if (language)
    return bytes.length > MOST_CODE
      ? { refusal: `${name}: it is too long for the editor. Give it to the command line.` }
      : { language, code: decodeText(bytes) };
  if (!/^\s*\{/.test(opening)) return undefined;
  const text = decodeText(bytes);
  const format = /"format"\s*:\s*"tensorfolio\.([\w-]+)"/.exec(text)?.[1];
  if (format) return { kind: format === 'problem' ? 'problem' : 'stored' };
  return /"backend_name"/.test(text) && /"gates"/.test(text) ? { kind: 'calibration' } : undefined;
}

async function sortOne(given: Given, picker: FileKind | undefined, isAlone: boolean): Promise<Sorted> {
  const { name, content } = given;
  try {
    const [file] = inputFiles(given);
    if (Array.isArray(content))
      return {
        kind: 'prices',
        skipped: content.map((each) => each.name).filter((each) => !isTableName(each) && !each.startsWith('.')),
      };
    if (!isAlone && isNotData(name)) return { refusal: `${name}: by its name it holds no data.` };
    const bytes = await file.bytes();
    const known = textKind(bytes, name);
    if (known) return known;
    // A QUBO file is text of many forms, which only its own reader can tell.
    if (picker === 'problem') return { kind: picker };
    const options = { isHeading: (cell: string) => isHeading(cell) || isValueHeading(cell) };
    const kinds: FileKind[] = [];
    // Of a workbook's sheets, the first with figures counts: a cover sheet has none.
    await openSheet(file.path, bytes, options, (sheet) => {
      kinds.unshift(tableKind(sheet, picker));
      if (!sheet.head.some(({ cells }) => cells.some(isNumber))) throw new InputError({ cause: 'no figures', fix: '' });
    }).catch((error: unknown) => (kinds.length > 0 ? undefined : Promise.reject(error)));
    return { kind: kinds[0] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { refusal: error.message };
  }
}

/** Where each file belongs. `picker` is the one that they were given to, if they were given to one. */
export async function sortFiles({ given, picker }: { given: Given[]; picker?: FileKind }): Promise<Sorted[]> {
  const sorted: Sorted[] = [];
  for (const each of given) sorted.push(await sortOne(each, picker, given.length === 1));
  return sorted;
}
