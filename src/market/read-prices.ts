import { readdir } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '../core/errors.js';
import { fileError, isFolder, readBytes } from '../core/files.js';
import { checkLimit, LIMITS } from '../core/limits.js';
import { validate } from '../core/validate.js';
import { counted, listed, quoted } from '../core/wording.js';
import { align } from './align.js';
import { isoDate } from './calendar.js';
import { checkedHistory, type History } from './checks.js';
import { findLayout } from './layout.js';
import { openSheet } from './open-sheet.js';
import { checkOptions, type PriceOptions } from './options.js';
import type { PriceTable } from './prices.js';
import { checkAssetCount, readQuotes, type QuoteList } from './quotes.js';
import { dayRange, locateAssets, type DayRange } from './window.js';

export type { PriceOptions };

const TABLE_FILE = /\.(?:csv|tsv|txt|dat|xlsx|xlsm)(?:\.gz)?$/i;
/** Hidden files, Excel's lock files and notes about the data. */
const NOT_DATA = /^(?:\.|~\$|(?:readme|licen[cs]e|notes?)\.txt$)/i;

/** Reads files, or folders of files, of any layout into one table without gaps. docs/prices.md has the rules. */
export async function readPrices(paths: string | string[], options: PriceOptions = {}): Promise<PriceTable> {
  checkOptions(options);
  const window = dayRange(options);
  const files = await listFiles(validate(z.array(z.string()), [paths].flat(), { path: 'paths' }));
  const lists = await readFiles(files, options);

  const names = [...lists.keys()];
  const chosen = locateAssets(names, options.assets).map((index) => names[index]);
  checkLimit(chosen.length, LIMITS.assets, 'assets', 'Choose fewer', { path: '--assets' });
  const blankDays = new Set<number>();
  const histories = chosen.map((asset) => {
    const parts = lists.get(asset) ?? [];
    const rows = parts.reduce((total, part) => total + part.length, 0);
    checkLimit(rows, 10 * LIMITS.days, `rows of ${asset}`, 'Leave out files that repeat it');
    const quotes = parts.flatMap((part) => part.unpack());
    for (const { day, price } of quotes) if (Number.isNaN(price)) blankDays.add(day);
    return checkedHistory(asset, quotes, window, options);
  });
  warnOfBlankDays(blankDays, histories, window, options);

  const source = listed(files.map((file) => basename(file)));
  try {
    return { ...align(histories, window, options), source, synthetic: false };
  } catch (error) {
    throw error instanceof InputError ? new InputError({ file: listed([paths].flat(), 3), ...error.fault }) : error;
  }
}

async function listFiles(paths: string[]): Promise<string[]> {
  if (paths.length === 0) throw new InputError({ cause: 'no price file is given', fix: 'Name a file or a folder' });
  const files = new Map<string, string>();
  for (const path of paths) {
    for (const file of (await isFolder(path)) ? await tablesIn(path) : [path]) files.set(resolve(file), file);
  }
  return [...files.values()];
}

async function tablesIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
    throw fileError(folder, 'read', error);
  });
  const tables = entries.filter(
    (entry) => !entry.isDirectory() && TABLE_FILE.test(entry.name) && !NOT_DATA.test(entry.name),
  );
  if (tables.length > 0) return tables.map(({ name }) => join(folder, name)).sort();
  throw new InputError({
    file: folder,
    cause: 'the folder holds no csv, tsv, txt or xlsx files',
    fix: 'Name the folder that holds the price files',
  });
}

/** Each asset's quotes, file by file, with the assets in order of first mention. */
async function readFiles(files: string[], options: PriceOptions): Promise<Map<string, QuoteList[]>> {
  const lists = new Map<string, QuoteList[]>();
  const fields = new Set<string>();
  let prices = 0;
  for (const file of files) {
    const layout = await openSheet(file, await readBytes(file), options, (sheet) => findLayout(sheet, options));
    for (const field of layout.fields) fields.add(field);
    for (const [asset, list] of readQuotes(layout, options)) {
      const parts = lists.get(asset) ?? [];
      parts.push(list);
      lists.set(asset, parts);
      prices += list.length;
    }
    checkAssetCount(lists.size, options, file);
    checkLimit(prices, LIMITS.prices, 'prices', 'Choose fewer files or --assets', { file });
  }
  if (fields.size > 0 && options.column === undefined)
    options.onWarning?.(`Took prices from ${listed([...fields].map(quoted))}. Choose another column with --column.`);
  return lists;
}

/** A row without any price is a holiday, not a day of zero returns. */
function warnOfBlankDays(days: Set<number>, histories: History[], window: DayRange, options: PriceOptions): void {
  for (const history of histories) for (const day of history.days) days.delete(day);
  const blank = [...days].filter((day) => day >= window.first && day <= window.last).sort((a, b) => a - b);
  if (blank.length > 0)
    options.onWarning?.(
      `Skipped ${counted(blank.length, 'date')} without any price: ${listed(blank.map(isoDate), 3)}.`,
    );
}
