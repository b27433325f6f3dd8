import { isNumber } from '../../table/numbers.js';
import { rowAt, type Row } from '../../table/sheet.js';
import type { Header } from './header.js';
import { CLOSE, isField, LIKE_SYMBOL, SYMBOL } from './headings.js';
import { distinctRows, filledCells, holdsText } from './sample.js';

/** A later row with the date of one in the sample. In a table sorted by asset, it belongs to the next asset. */
function laterRowOfSampledDate({ sheet, sample, dateColumn }: Header): Row[] {
  const dates = new Set(sample.map(({ cells }) => cells[dateColumn]));
  for (const cursor = sheet.open(); cursor.next();)
    if (cursor.line > sample.at(-1)!.line && dates.has(cursor.cell(dateColumn))) return [rowAt(cursor)];
  return [];
}

/**
 * The column that names the asset of each row, as in `date,ticker,close`, if there is one. `keys` are the columns of
 * the date and any time.
 */
export function findSymbolColumn(header: Header, indices: number[], keys: number[]): number | undefined {
  const { names, sample } = header;
  const headings = indices.map((index) => names[index]);
  const texts = indices.filter((index) => holdsText(header, index));
  const likely = headings.some((heading) => CLOSE.has(heading)) ? indices : texts;
  const headed = indices[SYMBOL.bestOf(headings)] ?? likely[LIKE_SYMBOL.bestOf(likely.map((index) => names[index]))];
  if (headed !== undefined) return headed;

  // Without a known heading, the assets are in a column that tells apart the rows of one date, or in an unnamed level
  // of a pandas index.
  const unknown = texts.filter((index) => !isField(names[index]));
  const isConstant = unknown.some((index) => distinctRows(header, index) === 1);
  const rows = { sample: isConstant ? [...sample, ...laterRowOfSampledDate(header)] : sample };
  const dates = distinctRows(rows, ...keys);
  const named = unknown.find(
    (index) => distinctRows(rows, ...keys, index) > dates || (indices.length === 2 && names[index] === ''),
  );
  if (named !== undefined || 2 * dates > sample.length) return named;
  const holdsCodes = (index: number) =>
    filledCells(header, index).every((cell) => isNumber(cell) && /^'?\d{3,}$/.test(String(cell))) &&
    2 * distinctRows(header, index) <= sample.length &&
    distinctRows(header, ...keys, index) === sample.length;
  return indices.length > 1 ? indices.find((index) => !isField(names[index]) && holdsCodes(index)) : undefined;
}
