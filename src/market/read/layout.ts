import { InputError } from '../../core/errors.js';
import { quoted } from '../../core/wording.js';
import { checkWidth, filledWidth, type Sheet } from '../../table/sheet.js';
import { datesAcross } from './dates-across.js';
import { datesDown } from './dates-down.js';
import { findHeader } from './header.js';
import { DATE } from './headings.js';
import type { PriceOptions } from './options.js';
import type { Layout } from './quotes.js';

/** Tells from a sheet's first rows where its dates, assets and prices are. */
export function findLayout(sheet: Sheet, options: PriceOptions): Layout {
  const header = findHeader(sheet);
  const layout = header ? datesDown(header, options) : datesAcross(sheet);
  if (layout) return layout;
  const { file, head, delimiter } = sheet;
  // Dates such as Jan 19, 2018 fall apart if their comma is not in quotes.
  const names = head.findIndex(({ cells }) => filledWidth(cells) > 1 && cells.some((cell) => DATE.has(cell)));
  if (names >= 0 && head[names + 1]?.cells.length > head[names].cells.length)
    checkWidth(file, head[names + 1], head[names].cells);
  const opening = head.slice(0, 2).map(({ cells }) => quoted(cells.join(delimiter)));
  throw new InputError({
    file,
    line: head[0].line,
    cause: `there are no rows with a date and a price; the file begins ${opening.join(', then ')}`,
    fix: 'Give a header such as Date,AAA,BBB and then rows such as 2024-01-31,10.5,20',
  });
}
