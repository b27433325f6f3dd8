import type { Cell, Table } from '../document.js';

/** A spreadsheet would run text that starts like a formula, so such text gets a leading apostrophe. */
function field(cell: Cell): string {
  if (cell === null) return '';
  if (typeof cell !== 'string') return String(cell.value);
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Figures are written in full, as fractions where the table shows percentages. Each row names the data behind it. */
export function toCsv({ header, rows }: Table, data: string): string {
  return [[...header, 'data'], ...rows.map((row) => [...row, data])]
    .map((row) => `${row.map(field).join(',')}\n`)
    .join('');
}
