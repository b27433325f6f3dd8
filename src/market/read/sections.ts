// A file may list one asset after another, each under a title that names it.
import { nameIn, rowAt, type Cell } from '../../table/sheet.js';
import type { Header } from './header.js';
import { isSameHeader, isTitle, looksLikeHeader } from './row-kinds.js';

export interface Section {
  asset: string;
  /** The line of its title. */
  line: number;
}

/** The sections of a table that seems to be one asset's, if they repeat dates. Titles such as years do not. */
export function findSections({ sheet, sample, names, dateColumn }: Header): Section[] | undefined {
  if (!sheet.head.some(({ line, cells }) => line < sample[0].line && isTitle(cells))) return undefined;
  const sections: Section[] = [];
  const firstDates = new Set<Cell>();
  let title: Section | undefined;
  let repeats = false;
  for (const cursor = sheet.open(); cursor.next();) {
    const date = cursor.cell(dateColumn);
    const cells =
      /\d/.test(String(date)) && cursor.cell(dateColumn === 0 ? 1 : 0) !== '' ? undefined : rowAt(cursor).cells;
    if (cells && isTitle(cells)) title = { asset: nameIn(cells.join('')).replace(/:$/, ''), line: cursor.line };
    else if (cursor.line < sample[0].line || (cells && isSameHeader(cells, names))) continue;
    else if (cells && looksLikeHeader(cells)) break;
    else if (date !== '') {
      if (title) sections.push(title);
      title = undefined;
      if (sections.length === 1) firstDates.add(date);
      else repeats ||= firstDates.has(date);
    }
  }
  return repeats ? sections : undefined;
}
