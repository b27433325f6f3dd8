import { cellText, isNumeric, linesUnder, type Document, type Table } from '../document.js';
import { printable } from './text.js';

function escape(text: string): string {
  const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };
  return printable(text)
    .replace(/[\\`*_[\]|~$]/g, '\\$&')
    .replace(/[&<>]/g, (character) => entities[character]);
}

function markdownTable(table: Table): string {
  const line = (cells: string[]): string => `| ${cells.join(' | ')} |`;
  return [
    `## ${escape(table.title)}\n`,
    line(table.header.map(escape)),
    line(table.header.map((_, c) => (isNumeric(table, c) ? '---:' : '---'))),
    ...table.rows.map((row) => line(row.map((cell) => escape(cellText(cell))))),
    ...linesUnder(table).map((text) => `\n${escape(text)}`),
  ].join('\n');
}

export function toMarkdown({ title, cautions = [], summary, tables, notes, provenance = [] }: Document): string {
  const list = (items: string[]): string => items.map((item) => `- ${escape(item)}`).join('\n');
  const warnings = cautions.map((caution) => `**Caution:** ${escape(caution)}`);
  return `${[`# ${escape(title)}`, ...warnings, list(summary), ...tables.map(markdownTable), list(notes), ...provenance.map(escape)].filter(Boolean).join('\n\n')}\n`;
}
