import { cellText, isNumeric, type Table } from './document.js';

export const escapeHtml = (text: string): string =>
  text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** Whether a table needs the full width of a page, and not half of it. */
export const isWide = ({ header }: Table): boolean => header.length > 6;

/** A table in a box that scrolls, by keyboard too. */
export function htmlTable(table: Table): string {
  const numeric = table.header.map((_, c) => (isNumeric(table, c) ? ' class="number"' : ''));
  const row = (tag: string, cells: string[]): string =>
    `<tr>${cells.map((text, c) => `<${tag}${numeric[c]}>${escapeHtml(text)}</${tag}>`).join('')}</tr>`;
  const rows = [row('th', table.header), ...table.rows.map((cells) => row('td', cells.map(cellText)))];
  const box = `class="scroll" tabindex="0" role="group" aria-label="${escapeHtml(table.title)}"`;
  return `<div ${box}><table>\n${rows.join('\n')}\n</table></div>`;
}
