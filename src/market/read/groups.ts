import { InputError } from '../../core/errors.js';
import type { InputFile } from '../../core/input-file.js';
import { checkLimit, LIMITS } from '../../core/size-limits.js';
import { quoted } from '../../core/wording.js';
import { openSheet } from '../../table/open-sheet.js';
import { SYMBOL } from './headings.js';
import { isSameHeader } from './row-kinds.js';
import type { TableOptions } from '../../table/options.js';
import { filledWidth, nameIn, type Sheet } from '../../table/sheet.js';

const GROUP_SEPARATOR = /[;|]/;

/** Headings that say that the first row is not an asset's. */
const ASSET_HEADING =
  /^(?:|assets?|tickers?|symbols?|names?|securit(?:y|ies)|stocks?|instruments?|codes?|isin|id|ric)$/i;

const NOTE = /^#(?: |$)|^[^:]+:$/;
/** A row with only an asset, which is then in no group. Other rows of one cell are notes. */
const ONE_NAME = /^\S*[\p{L}\d]\S*$/u;

/** Cells of a table that has a column for each group, and marks the members. */
const [MARKED, UNMARKED] = [/^(?:1(?:\.0*)?|x|y|yes|true)$/i, /^(?:|0(?:\.0*)?|-|n|no|false)$/i];

/** The rows of the table, with the assets first, and without the titles and notes around it. */
function tableIn(sheet: Sheet): string[][] {
  const all: string[][] = [];
  sheet.scan(({ line, cells }) => {
    checkLimit(all.length, 100 * LIMITS.assets, 'rows', 'Leave out what is not needed', { file: sheet.file, line });
    if (filledWidth(cells) > 1 ? !NOTE.test(String(cells[0])) : all.length > 0 && ONE_NAME.test(String(cells[0])))
      all.push(cells.map(nameIn));
  });
  const start = all.findIndex((cells) => cells.some((cell) => SYMBOL.has(cell)) && filledWidth(cells) > 1);
  // Further down, a word such as Assets is more likely the name of a group.
  const isHeader = start >= 0 && (start === 0 || SYMBOL.has(all[start][0]));
  if (!isHeader) return all;
  const header = all[start];
  const column = header[0] !== '' && ASSET_HEADING.test(header[0]) ? 0 : SYMBOL.bestOf(header);
  const body = all.slice(start + 1).filter((cells) => !isSameHeader(cells, header));
  return [header.with(column, ''), ...body].map((cells) => [cells[column] ?? '', ...cells.toSpliced(column, 1)]);
}

function groupsIn(sheet: Sheet): Record<string, string[]> {
  const rows = tableIn(sheet);
  const isMarks = (column: number): boolean =>
    rows.length > 1 &&
    rows.slice(1).every(({ [column]: cell = '' }) => MARKED.test(cell) || UNMARKED.test(cell)) &&
    !MARKED.test(rows[0][column] ?? '');
  const header = rows[0] && (ASSET_HEADING.test(rows[0][0]) || isMarks(1)) ? rows[0] : undefined;
  const marks = (header ?? []).map((_, column) => isMarks(column));
  const groups = new Map<string, Set<string>>();
  const spellings = new Map<string, string>();
  const asFirstSpelt = (name: string): string => {
    if (!spellings.has(name.toLowerCase())) spellings.set(name.toLowerCase(), name);
    return spellings.get(name.toLowerCase())!;
  };
  for (const [asset, ...cells] of rows.slice(header ? 1 : 0)) {
    const named = cells.flatMap((cell, k) =>
      marks[k + 1] ? (MARKED.test(cell) ? [header![k + 1]] : []) : cell.split(GROUP_SEPARATOR),
    );
    // Merged cells leave such rows, and the asset above would lose these groups in silence.
    if (asset === '' && named.some(Boolean))
      throw new InputError({
        file: sheet.file,
        cause: `a row names the group ${quoted(named.find(Boolean)!)} but no asset`,
        fix: 'Write the asset on each of its rows, or remove the row',
      });
    groups.set(
      asset,
      new Set([...(groups.get(asset) ?? []), ...named.map((name) => asFirstSpelt(name.trim())).filter(Boolean)]),
    );
  }
  if ([...groups.values()].some(({ size }) => size > 0))
    return Object.fromEntries([...groups].map(([asset, own]) => [asset, [...own]]));
  throw new InputError({
    file: sheet.file,
    cause: 'no row gives an asset and its group',
    fix: 'Write rows such as AAA,Energy,UK',
  });
}

/**
 * The groups of each asset, from a table with the asset in its first column or under a heading such as Ticker. The other columns hold the names of groups,
 * or are each one group, with marks for its members. An asset may have several rows.
 */
export async function readGroups(
  { path, bytes }: InputFile,
  options: TableOptions = {},
): Promise<Record<string, string[]>> {
  return openSheet(path, await bytes(), { ...options, sheetFlag: '--value-sheet' }, groupsIn);
}
