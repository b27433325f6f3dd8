import { InputError } from '../../core/errors.js';
import { baseName, type InputFile } from '../../core/input-file.js';
import { checkLimit, LIMITS } from '../../core/size-limits.js';
import { counted, listed, quoted } from '../../core/wording.js';
import { isoDate } from '../../table/day-numbers.js';
import { openSheet } from '../../table/open-sheet.js';
import type { PriceTable } from '../prices.js';
import { dayRange, locateAssets, type DayRange } from '../window.js';
import { align } from './align.js';
import { checkedHistory, type History } from './checks.js';
import { findLayout } from './layout.js';
import type { PriceOptions } from './options.js';
import { checkAssetCount, readQuotes, type QuoteList } from './quotes.js';

/** Reads files of any layout into one table without gaps. `place` names them all in a message. docs/prices.md has the rules. */
export async function pricesIn(files: InputFile[], place: string, options: PriceOptions): Promise<PriceTable> {
  const window = dayRange(options);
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

  const source = listed(files.map(({ path }) => baseName(path)));
  try {
    return { ...align(histories, window, options), source, synthetic: false };
  } catch (error) {
    throw error instanceof InputError ? new InputError({ file: place, ...error.fault }) : error;
  }
}

/** Each asset's quotes, file by file, with the assets in order of first mention. */
async function readFiles(files: InputFile[], options: PriceOptions): Promise<Map<string, QuoteList[]>> {
  const lists = new Map<string, QuoteList[]>();
  const fields = new Set<string>();
  let prices = 0;
  for (const { path: file, bytes } of files) {
    const layout = await openSheet(file, await bytes(), options, (sheet) => findLayout(sheet, options));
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
