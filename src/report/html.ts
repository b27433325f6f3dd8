import { cellText, isNumeric, type Document, type Table } from './document.js';

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #222; max-width: 64rem; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.5rem; } h2 { font-size: 1.1rem; margin: 2rem 0 0.5rem; }
.scroll { overflow: auto; max-height: 36rem; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.15rem 0.7rem; text-align: left; border-bottom: 1px solid #e5e5e5; }
th { position: sticky; top: 0; background: #f4f4f4; }
td:first-child, .number { white-space: nowrap; } .number { text-align: right; }
figure { margin: 2rem 0; } svg { max-width: 100%; height: auto; }
ul { padding-left: 1.2rem; overflow-wrap: anywhere; }`;

const escape = (text: string): string => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** Long tables come after the charts, which they would push out of sight. */
const isLong = ({ rows }: Table): boolean => rows.length > 40;

function htmlTable(table: Table): string {
  const numeric = table.header.map((_, c) => (isNumeric(table, c) ? ' class="number"' : ''));
  const row = (tag: string, cells: string[]): string =>
    `<tr>${cells.map((text, c) => `<${tag}${numeric[c]}>${escape(text)}</${tag}>`).join('')}</tr>`;
  const rows = [row('th', table.header), ...table.rows.map((cells) => row('td', cells.map(cellText)))];
  return `<h2>${escape(table.title)}</h2>\n<div class="scroll"><table>\n${rows.join('\n')}\n</table></div>`;
}

/** One page with its charts inside it. It runs no script and fetches nothing. */
export function toHtml({ title, summary, tables, notes }: Document, svgs: string[]): string {
  const list = (items: string[]): string => `<ul>${items.map((item) => `<li>${escape(item)}</li>`).join('')}</ul>`;
  return [
    '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    `<title>${escape(title)}</title>\n<style>${STYLE}\n</style>\n<h1>${escape(title)}</h1>`,
    list(summary),
    ...tables.filter((table) => !isLong(table)).map(htmlTable),
    ...(notes.length > 0 ? ['<h2>Notes</h2>', list(notes)] : []),
    ...svgs.map((svg) => `<figure>${svg}</figure>`),
    ...tables.filter(isLong).map(htmlTable),
    '</html>\n',
  ].join('\n');
}
