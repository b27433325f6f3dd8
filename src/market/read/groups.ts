import { InputError } from '../../core/errors.js';
import type { InputFile } from '../../core/input-file.js';
import { checkLimit, LIMITS } from '../../core/size-limits.js';
import { openSheet } from '../../table/open-sheet.js';
import type { TableOptions } from '../../table/options.js';
import { filledWidth, nameIn, type Sheet } from '../../table/sheet.js';

const GROUP_SEPARATOR = /[;|]/;

/** Headings that say that the first row is not an asset's. */
const ASSET_HEADING =
  /^(?:|assets?|tickers?|symbols?|names?|securit(?:y|ies)|stocks?|instruments?|codes?|isin|id|ric)$/i;

/** Cells of a table that has a column for each group, and marks the members. */
const [MARKED, UNMARKED] = [/^(?:1(?:\.0*)?|x|y|yes|true)$/i, /^(?:|0(?:\.0*)?|-|n|no|false)$/i];

function groupsIn(sheet: Sheet): Record<string, string[]> {
  const rows: string[][] = [];
  sheet.scan(({ line, cells }) => {
    checkLimit(rows.length, 100 * LIMITS.assets, 'rows', 'Leave out what is not needed', { file: sheet.file, line });
    if (rows.length > 0 || filledWidth(cells) > 1) rows.push(cells.map(nameIn));
  });
  const isMarks = (column: number): boolean =>
    rows.length > 1 &&
    rows.slice(1).every(({ [column]: cell = '' }) => MARKED.test(cell) || UNMARKED.test(cell)) &&
    !MARKED.test(rows[0][column] ?? '');
  const header = rows[0] && (ASSET_HEADING.test(rows[0][0]) || isMarks(1)) ? rows[0] : undefined;
  const marks = (header ?? []).map((_, column) => isMarks(column));
  const groups = new Map<string, Set<string>>();
  for (const [asset, ...cells] of rows.slice(header ? 1 : 0)) {
    const named = cells.flatMap((cell, k) =>
      marks[k + 1] ? (MARKED.test(cell) ? [header![k + 1]] : []) : cell.split(GROUP_SEPARATOR),
    );
    groups.set(asset, new Set([...(groups.get(asset) ?? []), ...named.map((name) => name.trim()).filter(Boolean)]));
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
 * The groups of each asset, from a table with the asset in its first column. The other columns hold the names of groups,
 * or are each one group, with marks for its members. An asset may have several rows.
 */
export async function readGroups(
  { path, bytes }: InputFile,
  options: TableOptions = {},
): Promise<Record<string, string[]>> {
  return openSheet(path, await bytes(), { ...options, sheetFlag: '--value-sheet' }, groupsIn);
}
