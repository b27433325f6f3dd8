import { contextOf, linesUnder, type Cell, type Document, type Figure, type Table } from '../document.js';

/** A spreadsheet would run text that starts like a formula, so such text gets a leading apostrophe. */
function field(cell: Cell): string {
  if (cell === null) return '';
  if (typeof cell !== 'string') return String(cell.value ?? '');
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const moreOf = (cell: Cell): NonNullable<Figure['more']> => (typeof cell === 'object' && cell?.more) || {};

const asCell = (value: number | string | null = null): Cell =>
  typeof value === 'number' ? { value, text: '' } : value;

/**
 * Figures are written in full, as fractions where the table shows percentages. Intervals and marks follow in columns of
 * their own. Each row then names its `data`. If `about` is given, it stands last, in the first row.
 */
export function toCsv({ header, rows }: Table, data: string, about?: string[]): string {
  const extras = header.flatMap((heading, c) =>
    [...new Set(rows.flatMap((row) => Object.keys(moreOf(row[c]))))].map((key) => ({
      c,
      key,
      name: `${heading} ${key}`,
    })),
  );
  const own = (name: string): string => (header.includes(name) ? `(${name})` : name);
  const lines = [
    [...header, ...extras.map(({ name }) => name), own('data'), ...(about ? [own('about')] : [])],
    ...rows.map((row, k) => [
      ...row,
      ...extras.map(({ c, key }) => asCell(moreOf(row[c])[key])),
      data,
      ...(about ? [k === 0 ? about.join(' ') : ''] : []),
    ]),
  ];
  return lines.map((row) => `${row.map(field).join(',')}\n`).join('');
}

/** One of a document's tables, with all that it needs to be read alone. Orders that go to a broker have only their data. */
export function standaloneCsv(table: Table, document: Document): string {
  const { data, provenance = [] } = document;
  const about = [`${table.title}.`, ...linesUnder(table), ...contextOf(document), ...provenance];
  return toCsv(table, data, table.isSent ? undefined : about);
}
