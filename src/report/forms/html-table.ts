import { escapeHtml } from '../../core/wording.js';
import { cellText, isNumeric, linesUnder, type Table } from '../document.js';

/** About how many characters wide a table is, if no cell wraps. */
export const widthOf = ({ header, rows }: Table): number =>
  header.reduce(
    (total, heading, c) =>
      total + 2 + rows.reduce((most, row) => Math.max(most, cellText(row[c]).length), heading.length),
    0,
  );

/** A table in a box that scrolls, by keyboard too. */
export function htmlTable(table: Table): string {
  const numeric = table.header.map((_, c) => (isNumeric(table, c) ? ' class="number"' : ''));
  const row = (tag: string, cells: string[]): string =>
    `<tr>${cells.map((text, c) => `<${tag}${numeric[c]}>${escapeHtml(text)}</${tag}>`).join('')}</tr>`;
  const rows = [row('th', table.header), ...table.rows.map((cells) => row('td', cells.map(cellText)))];
  const under = linesUnder(table).map((text) => `<p class="under">${escapeHtml(text)}</p>`);
  const box = `class="scroll" tabindex="0" role="group" aria-label="${escapeHtml(table.title)}"`;
  return `<div ${box}><table>\n${rows.join('\n')}\n</table></div>${under.join('')}`;
}
